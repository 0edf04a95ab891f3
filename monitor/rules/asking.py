"""How a rule asks for an input that is missing: its name, its sheet and its choices."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from monitor.rules.inputs import INPUTS
from monitor.vocabulary.inputs import Input, Scope
from monitor.vocabulary.ships import PARTICULAR_LABELS
from monitor.vocabulary.terms import CSR_RULE_SETS, ShipType, SpaceType

SHIP, SPACES, MEMBERS = "Ship", "Spaces", "Members"
_SHEETS = {
    Scope.SHIP: SHIP,
    Scope.SPACE: SPACES,
    Scope.MEMBER: MEMBERS,
    Scope.SECTION: "Sections",
    Scope.GEOMETRY: "Geometry",
}


@dataclass(frozen=True)
class Need:
    """Said as: On the `sheet` sheet, give `what` (`about`)."""

    what: str
    sheet: str = ""  # blank for what no one sheet holds
    about: str = ""

    def __str__(self) -> str:
        return f"{self.what} ({self.about})" if self.about else self.what

    def of(self, whose: str) -> "Need":
        """The same input, of another member or of a space."""
        return replace(self, what=f"{self.what} for {whose}")

    def otherwise(self, other: "Need") -> "Need":
        where = f" on the {other.sheet} sheet" if other.sheet not in ("", self.sheet) else ""
        return Need(f"{self} or {other.what}{where}", self.sheet, other.about)


Wanted = Need | Input | str


def listed(words: Iterable[str], last: str = "or") -> str:
    *first, final = words
    return f"{', '.join(first)} {last} {final}" if first else final


def column(label: str, sheet: str = MEMBERS, about: str = "") -> Need:
    return Need(f"'{label}'", sheet, about)


AS_BUILT = column("As-built (mm)")
ADDITION = column("Corrosion addition (mm)")
DIMINUTION = column("Max diminution", about="such as 20%, 3 mm or 20% + 1")
RENEWAL = column("Renewal thickness (mm)")
GRADE = column("Grade", about="such as A or AH32")
PROFILE = column("Profile", about="such as FB 200x18 or T 400x11+150x18")
SPACE_TYPE = Need("each space's 'Type'", SPACES, listed(SpaceType))
SHIP_TYPE = column("Ship type", SHIP, listed(ShipType))
CSR_RULE_SET = column("Rule set", SHIP, listed(sorted(CSR_RULE_SETS)))
NOTATION = column("Notation", SHIP, "BC-A, BC-B or BC-C")


def space(face: int) -> Need:
    return column(f"Space {face}", about=f"the space on {'one' if face == 1 else 'its other'} face")


def category(choices: Iterable[str]) -> Need:
    return column("Category", about=listed(choices))


def _declared(wanted: Input) -> Need:
    """A number's label has its unit and speaks for itself. A question needs its help."""
    about = ""
    if choices := ("yes", "no") if wanted.kind is bool else wanted.choices:
        gist = wanted.help.split(". ")[0].removesuffix(".")
        if not gist[1:2].isupper():  # an abbreviation keeps its capitals
            gist = gist[:1].lower() + gist[1:]
        about = f"{gist}: {listed(choices)}"
    return column(wanted.label, _SHEETS[wanted.scope], about)


_BY_LABEL = {
    need.what.strip("'"): need
    for need in (
        *(column(label, SHIP) for label in PARTICULAR_LABELS.values()),
        *(AS_BUILT, ADDITION, DIMINUTION, RENEWAL, GRADE, PROFILE, SHIP_TYPE, NOTATION),
        *map(_declared, INPUTS),
    )
}


def ask(wanted: Wanted) -> Need:
    """Text is the label of a column or a particular; or else it is said as it stands."""
    if isinstance(wanted, Input):
        return _declared(wanted)
    return wanted if isinstance(wanted, Need) else _BY_LABEL.get(wanted, Need(wanted))


def requests(needs: Sequence[Need]) -> str:
    """A sentence for each sheet."""
    sentences = []
    for sheet in dict.fromkeys(need.sheet for need in needs):
        wanted = listed((str(need) for need in needs if need.sheet == sheet), "and")
        sentences.append(f"On the {sheet} sheet, give {wanted}." if sheet else f"Give {wanted}.")
    return " ".join(sentences)
