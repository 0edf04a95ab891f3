"""The rules as plain scalar Python, written from their texts without sight of the product's code.

Only the `test_` files import the product. Change a formula with the rule's text open, and never
just to match the product.
"""
