"""The one colour scale of pages and reports.

Blue to vermilion stays apart for colour-blind readers; each status also has a sign.
"""

from monitor.vocabulary.terms import Status

STATUS_COLOURS: dict[str, str] = {
    Status.RENEW: "#B2280A",
    Status.SUBSTANTIAL: "#E69F00",
    Status.NO_LIMIT: "#6B5B95",
    Status.NOT_GAUGED: "#B8BEC6",
    Status.ACCEPTABLE: "#0F6FA8",
}
STATUS_SIGNS: dict[str, str] = {
    Status.RENEW: "R",
    Status.SUBSTANTIAL: "S",
    Status.NO_LIMIT: "?",
    Status.NOT_GAUGED: "-",
    Status.ACCEPTABLE: "",
}
FINDING_SIGN = "!"  # on the colour of NO_LIMIT
# By share of the allowance used: 1 is the renewal limit.
USE_SCALE: tuple[tuple[float, str], ...] = (
    (0.0, STATUS_COLOURS[Status.ACCEPTABLE]),
    (0.4, "#7DBBE0"),
    (0.65, "#F3E3A0"),
    (0.8, STATUS_COLOURS[Status.SUBSTANTIAL]),
    (1.0, STATUS_COLOURS[Status.RENEW]),
)
INK = "#14293D"
INSERT = "#009E73"  # new steel
