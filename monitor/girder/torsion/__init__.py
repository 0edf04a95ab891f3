"""Torsion: the properties of any section, and ClassNK's checks of container ships.

`properties`, `formula` (C32.3.1) and `supplied` (32.3) hold the calculations. `idealised` and
`section` apply the last two to a drawn section, `checks` judges them, and `working` shows their
steps.
"""
