"""Scantlings that local loads require: hatch covers, coamings, and stiffeners at the ends.

They are engineering margins, and change no limit or status. `hatch_loads`, `hatch_formulae` and
`end_formulae` hold the formulae; `hatches` and `ends` say what they demand of a member; and
`margins` sets that against the gauged steel.
"""
