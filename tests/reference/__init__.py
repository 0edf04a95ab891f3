"""The rules as plain scalar Python, written from their texts without sight of the product's code.

Nothing here imports hullmargin. Change a formula only with the rule's text open, never to match the product.
"""
