"""Buckling of plate panels and longitudinals under hull-girder loads.

`factors` and `plates` give a panel's capacity by UR S11A Annex 2 and UR S35; `stiffeners`,
`by_s11a` and `by_s35` a longitudinal's. `layout` finds a section's panels, `section` loads them,
`checks` judges them, and `working` shows their steps. `s11` is the older method, for ships that
are neither container ships nor under CSR.
"""
