"""What only the torsion of container ships needs to know."""

from monitor.vocabulary.inputs import Input, Scope

CHECK = Input(
    "Check torsion",
    Scope.SHIP,
    "Whether to check a container ship's torsion. When blank, yes once an input for it is given.",
    bool,
)
CARGO_LENGTH = Input(
    "Collision to engine room bulkhead (m)",
    Scope.SHIP,
    "From the collision bulkhead to the engine room's forward bulkhead, for a container ship's "
    "torsion (l_C of ClassNK C32.3.1).",
    low=10.0,
    high=500.0,
)
STILL_TORQUE = Input(
    "Still-water torsional moment (kNm)",
    Scope.SHIP,
    "The most that a container ship's loading manual allows for uneven cargo. When blank, none.",
    low=0.0,
)


def _warping(label: str, symbol: str) -> Input:
    return Input(
        f"{label} (N/mm2)",
        Scope.GEOMETRY,
        f"{symbol} of ClassNK 32.3.7, from a finite-element model of the container ship as built. "
        "Tension is positive. For a P/S member, give the port side's.",
        low=-500.0,
        high=500.0,
    )


WARPING = (
    _warping("Wave warping stress 1", "Sigma_WT1"),
    _warping("Wave warping stress 2", "Sigma_WT2"),
    _warping("Still-water warping stress 1", "Sigma_ST1"),
    _warping("Still-water warping stress 2", "Sigma_ST2"),
)

INPUTS = (CHECK, CARGO_LENGTH, STILL_TORQUE, *WARPING)
