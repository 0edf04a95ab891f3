"""What only the buckling of CSR ships and container ships needs to know."""

from monitor.vocabulary.inputs import Input, Scope

PLATE_SIDE_PRESSURE = Input(
    "Pressure on plate side (kN/m2)",
    Scope.GEOMETRY,
    "The greatest pressure on the side opposite to the longitudinal, for its buckling. On a plate, "
    "it holds for all its longitudinals. When blank, they pass only if they would bear a full "
    "tank or hold.",
    low=0.0,
    high=2000.0,
)
STIFFENER_SIDE_PRESSURE = Input(
    "Pressure on stiffener side (kN/m2)",
    Scope.GEOMETRY,
    "The greatest pressure on the longitudinal's own side, for its buckling. On a plate, it holds "
    "for all its longitudinals. When blank, they pass only if they would bear a full tank.",
    low=0.0,
    high=2000.0,
)
SAFETY = Input(
    "Buckling safety factor",
    Scope.GEOMETRY,
    "S of UR S35, for a CSR ship. On a plate, it holds for its longitudinals too. When blank, 1.",
    low=1.0,
    high=2.0,
)

INPUTS = (PLATE_SIDE_PRESSURE, STIFFENER_SIDE_PRESSURE, SAFETY)
