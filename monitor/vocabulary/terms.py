"""The closed lists of words. Tables and the database hold their string values."""

from enum import StrEnum


class Side(StrEnum):
    PORT = "P"
    STARBOARD = "S"
    CENTRE = "C"


class Part(StrEnum):
    PLATE = "plate"
    WEB = "web"
    FLANGE = "flange"


class Status(StrEnum):
    """Listed worst first."""

    RENEW = "renew"
    SUBSTANTIAL = "substantial"
    NO_LIMIT = "no_limit"
    NOT_GAUGED = "not_gauged"
    ACCEPTABLE = "acceptable"


STATUS_RANK = {status.value: at for at, status in enumerate(Status)}
STATUS_WORDS: dict[str, str] = {
    Status.RENEW: "Renew",
    Status.SUBSTANTIAL: "Substantial corrosion",
    Status.NO_LIMIT: "No limit known",
    Status.NOT_GAUGED: "Not gauged",
    Status.ACCEPTABLE: "Acceptable",
}


class LimitSource(StrEnum):
    DRAWINGS = "drawings"
    REPORT = "gauging report"
    TABLE = "rule table"
    UNCHECKED = "rule table, unchecked"


class ShipType(StrEnum):
    BULK_CARRIER = "bulk carrier"
    OIL_TANKER = "oil tanker"
    CONTAINER_SHIP = "container ship"
    OTHER = "other"


class RuleSet(StrEnum):
    CSR = "csr"
    CSR_BC = "csr-bc"
    CSR_OT = "csr-ot"
    GROSS = "gross"


CSR_RULE_SETS = frozenset({RuleSet.CSR, RuleSet.CSR_BC, RuleSet.CSR_OT})


class Zone(StrEnum):
    DECK = "deck"
    NEUTRAL_AXIS = "neutral axis"
    BOTTOM = "bottom"


class ReadingKind(StrEnum):
    GENERAL = "general"
    PITTING = "pitting"
    EDGE = "edge"
    GROOVING = "grooving"


class Mark(StrEnum):
    """What the gauging firm wrote beside a figure."""

    RENEWED = "renewed"
    TO_RENEW = "to renew"
    SUBSTANTIAL = "substantial"
    DOUBLER = "doubler"
    HOLED = "holed"


class RepairKind(StrEnum):
    RENEWAL = "renewal"
    DOUBLER = "doubler"


class DecisionKind(StrEnum):
    """What a surveyor may record about steel that a report left in question."""

    SET_ASIDE = "set aside"  # a reading no longer counts, for a reason that she gives
    WHOLE_GAUGING = "whole gauging"  # a day's gauging was of the whole part
    CORRECTED = "corrected"  # a reading is this thickness; the same one confirms it
    AS_BUILT = "as built"  # the part's as-built thickness is this
    LIMIT = "limit"  # its renewal thickness is this
    ACCEPTED = "accepted"  # what no rule judges
    CONDEMNED = "condemned"  # whatever it reads
    DEFERRED = "deferred"  # its repair is a condition of class, with a due date
    LIFTED = "lifted"  # ends those three at a location


class Coating(StrEnum):
    GOOD = "good"
    FAIR = "fair"
    POOR = "poor"
    NONE = "none"


class SurveyType(StrEnum):
    ANNUAL = "annual"
    INTERMEDIATE = "intermediate"
    SPECIAL = "special"
    OTHER = "other"


class FindingKind(StrEnum):
    REMARK = "remark"
    CRACK = "crack"
    BUCKLE = "buckle"
    PITTING = "pitting"
    HOLE = "hole"
    DAMAGE = "damage"  # of any other kind


class Role(StrEnum):
    ADMINISTRATOR = "administrator"
    SURVEYOR = "surveyor"
    OWNER = "owner"


class SpaceType(StrEnum):
    BALLAST_TANK = "ballast tank"
    BILGE_TANK = "bilge tank"
    CHAIN_LOCKER = "chain locker"
    CARGO_OIL_TANK = "cargo oil tank"
    SLOP_TANK = "slop tank"
    DRY_BULK_HOLD = "dry bulk hold"
    CONTAINER_HOLD = "container hold"
    CARGO_HOLD = "cargo hold"
    FUEL_OIL_TANK = "fuel oil tank"
    LUBE_OIL_TANK = "lube oil tank"
    FRESH_WATER_TANK = "fresh water tank"
    VOID = "void"
    PIPE_TUNNEL = "pipe tunnel"
    DRY_SPACE = "dry space"
    MACHINERY_SPACE = "machinery space"
    PUMP_ROOM = "pump room"
    ACCOMMODATION = "accommodation"
    SEA = "sea"
    ATMOSPHERE = "atmosphere"


class Category(StrEnum):
    """The categories that rule tables know. A user's own category is kept as text."""

    KEEL = "keel plating"
    BOTTOM = "bottom plating"
    BILGE = "bilge plating"
    SIDE_SHELL = "side shell"
    SHEER_STRAKE = "sheer strake"
    DECK = "deck plating"
    CROSS_DECK = "cross deck"
    TWEEN_DECK = "tween deck"
    SUPERSTRUCTURE_DECK = "superstructure deck"
    SUPERSTRUCTURE_BULKHEAD = "superstructure bulkhead"
    INNER_BOTTOM = "inner bottom"
    INNER_HULL = "inner hull"
    HOPPER = "hopper plating"
    TOPSIDE = "topside plating"
    LONGITUDINAL_BULKHEAD = "longitudinal bulkhead"
    LONGITUDINAL_GIRDER = "longitudinal girder"
    STRINGER = "stringer"
    LONGITUDINAL = "longitudinal"
    TRANSVERSE_BULKHEAD = "transverse bulkhead"
    CORRUGATED_BULKHEAD = "corrugated bulkhead"
    LOWER_STOOL = "lower stool"
    UPPER_STOOL = "upper stool"
    FLOOR = "floor"
    WEB_FRAME = "web frame"
    HOLD_FRAME = "hold frame"
    BRACKET = "bracket"
    STIFFENER = "stiffener"
    HATCH_COVER = "hatch cover plating"
    HATCH_COVER_STIFFENER = "hatch cover stiffener"
    HATCH_COAMING = "hatch coaming"
    COAMING_STAY = "coaming stay"
    OTHER = "other"


SECTION_FORMS = ("TM2(i)", "TM2(ii)", "TM3")  # the forms that gauge a transverse section
# Days this close are of one survey: for a reissued report, a rate, and a section's age alike.
ONE_SURVEY_DAYS = 90
