"""Non-CSR bulk carriers with a flooded hold: UR S18, S19, S20 and S22.

`flooding`, `corrugation` and `double_bottom` hold the formulae. `hold`, `bulkheads` and `loading`
read a ship's inputs and apply them.
"""
