"""Wastage ahead, and how well it was foretold."""
