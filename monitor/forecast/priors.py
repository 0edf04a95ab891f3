"""What the forecast believes before it has seen a reading. The ship's own readings overrule it."""

from dataclasses import dataclass

from monitor.vocabulary.inputs import Input, Inputs, Scope

RATE = Input(
    "Typical corrosion rate (mm/year)",
    Scope.SHIP,
    "Diminution from both faces once the coating has failed. A weak first guess, which gaugings "
    "overrule. The default is unchecked.",
    low=0.005,
    high=1,
    default=0.07,
)
COATING_LIFE = Input(
    "Coating life (years)",
    Scope.SHIP,
    "Age at which steel typically starts to waste. A weak first guess, which gaugings overrule. "
    "The default is unchecked.",
    low=0,
    high=30,
    default=5.0,
)
SPACE_COATING_LIFE = Input(
    "Space coating life (years)",
    Scope.SPACE,
    "This space's own coating life, where it differs from the ship's; 0 for bare steel.",
    low=0,
    high=30,
)
GAUGE_ERROR = Input(
    "Gauge error (mm)",
    Scope.SHIP,
    "Standard deviation of one reading. Repeated surveys refine it. The default is unchecked.",
    low=0.02,
    high=2,
    default=0.2,
)
SURVEY_SHIFT = Input(
    "Survey calibration error (mm)",
    Scope.SHIP,
    "Standard deviation of an error that all readings of one survey share. "
    "The default is unchecked.",
    low=0,
    high=1,
    default=0.05,
)
MILL_EXCESS = Input(
    "Mill over-thickness (mm)",
    Scope.SHIP,
    "How much thicker than the drawings new steel is, on average. Gaugings refine it. "
    "The default is unchecked.",
    low=-0.3,
    high=2,
    default=0.05,
)
INPUTS = (RATE, COATING_LIFE, SPACE_COATING_LIFE, GAUGE_ERROR, SURVEY_SHIFT, MILL_EXCESS)


@dataclass(frozen=True)
class Priors:
    rate_mm_per_year: float
    coating_years: float
    gauge_error_mm: float
    survey_shift_mm: float
    mill_excess_mm: float

    @classmethod
    def of(cls, inputs: Inputs | None) -> "Priors":
        settings = (RATE, COATING_LIFE, GAUGE_ERROR, SURVEY_SHIFT, MILL_EXCESS)
        return cls(*(setting.number(inputs) for setting in settings))
