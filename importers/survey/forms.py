"""Which TM form a table is, and where its header says that its members are."""

import re
from dataclasses import dataclass, field

from importers import values, words
from importers.labels import Labelled
from importers.survey.layout import Layout
from importers.survey.rows import is_furniture
from monitor.vocabulary.names import name_key

_FORM_NAME = re.compile(r"\btm ?-?([1-7])(?!\d)(.{0,20})")
_FORM_LABEL = re.compile(r"structural|position|frame|description", re.IGNORECASE)
_ACRONYM = re.compile(r"[^AEIOUY]+|COT|APT|FOT|[IVX]+")
_STRUCTURE = re.compile(
    r"\b(?:tank|hold|hatch|strake|bulkhead|bhd|coaming|peak|c/h|t\.s\.t|f\.p\.t|a\.p\.t)\b",
    re.IGNORECASE,
)
_SIDE_IN_NAME = re.compile(r"\((p|s|c|port|stbd|starboard)\)", re.IGNORECASE)
_PLATING = re.compile(r"(?:strength deck (?:and|&) sheer ?strake|shell) plating", re.IGNORECASE)
_NTH_STRAKE = re.compile(
    r"\d+ ?(?:st|nd|rd|th)\.?(?: strake)?(?: (?:inboard|below).*)?", re.IGNORECASE
)
_SHELL = re.compile(r"below|keel|bottom|bilge|side shell", re.IGNORECASE)
_DECK = re.compile(r"stringer plate|inboard|strake|deck plat", re.IGNORECASE)


def tidy(name: str) -> str:
    """Headers are typed in capitals; names read better without. Abbreviations stay."""
    if not name.isupper():
        return name

    def soften(word: re.Match[str]) -> str:
        if re.fullmatch(r"ST|ND|RD|TH", word[0]) and name[: word.start()][-1:].isdigit():
            return word[0].lower()
        keep = _ACRONYM.fullmatch(word[0]) and word[0] != "FR"
        return word[0] if keep else word[0].capitalize()

    return re.sub(r"[^\W\d_]{2,}", soften, name)


def without_repeats(pieces: list[str]) -> list[str]:
    """`Solid Floor` adds nothing before `Solid Floor Fr.92`."""
    keys = [f" {name_key(piece)} " for piece in pieces]
    return [
        piece
        for at, piece in enumerate(pieces)
        if piece
        and not any(keys[at] in later for later in keys[at + 1 :])
        and not any(keys[at] in earlier and keys[at] != earlier for earlier in keys[:at])
    ]


def _names_place(caption: str) -> bool:
    named = _STRUCTURE.search(caption) or values.frames_named(caption)
    return bool(named) and not is_furniture(caption) and not _PLATING.fullmatch(caption)


@dataclass
class Header:
    """The lines above a form's table. They hold until others take their place."""

    fields: dict[str, str] = field(default_factory=dict)
    title: str = ""  # the form's own name, such as TM4
    used: bool = False
    captioned: bool = False  # its only field is a bare line above the table

    def take(self, line: Labelled) -> None:
        value = "" if values.is_nothing(line.value) else values.text(line.value)
        if line.name == "hold" and value[:1].isdigit():
            value = f"Cargo Hold No. {value}"
        elif line.name == "frame" and value[:1] in set("-0123456789"):
            value = f"Fr.{value}"
        name = "space" if line.name == "hold" else line.name
        if (
            self.used
            and name in ("space", "strake", "structure")
            and self.fields.get(name) != tidy(value)
        ):
            self.fields = {key: it for key, it in self.fields.items() if key == "space"}
        self.fields[name] = "" if _PLATING.fullmatch(value) else tidy(value)
        self.used = self.captioned = False

    def take_caption(self, caption: str, *, last: bool) -> bool:
        """True if it says where the members are."""
        if found := _FORM_NAME.search(values.plain(caption)):
            half = re.search(r"^(ii|i)\b|\((ii|i)\)", found[2])
            suffix = f"({half[1] or half[2]})" if half and found[1] == "2" else ""
            self.title = f"TM{found[1]}{suffix}"
        elif last and (self.captioned or not self.fields) and _names_place(caption):
            self.fields, self.captioned = {"location": tidy(caption)}, True
            return True
        return False

    @property
    def pieces(self) -> list[str]:
        order = ("space", "location", "structure", "strake", "frame", "component")
        return [self.fields[name] for name in order if self.fields.get(name)]

    @property
    def side(self) -> str:
        named = _SIDE_IN_NAME.search(" ".join(self.pieces))
        side = words.SIDES.find(self.fields.get("side") or (named[1] if named else ""))
        return "" if side == words.BOTH_SIDES else side


def is_form(layout: Layout, header: Header) -> bool:
    """A plain list names each member in full; a form leaves part of the name to its context."""
    if layout.blocks[0].kind:
        return True
    if layout.is_grid or layout.label.title.casefold() == "member":
        return False
    printed = layout.get("diminution") or layout.get("remaining")
    sided = any(column.side for column in layout.gauged)
    placed = any(value for name, value in header.fields.items() if name not in ("location", "side"))
    if layout.get("point"):
        return placed and sided
    return placed or bool(
        (printed or sided) and (header.pieces or _FORM_LABEL.search(layout.label.title))
    )


def form_of(layout: Layout, header: Header, labels: list[str]) -> str:
    """By the columns first: a title may be left over from another form."""
    kind, label = layout.blocks[0].kind, layout.label.title.casefold()
    by_blocks = {"end": "TM1", "height": "TM7", "zone": "TM7 S31"}
    if kind in by_blocks:
        return by_blocks[kind]
    if kind == "section":
        counted = sum(bool(_NTH_STRAKE.fullmatch(it)) for it in labels) > 1
        if "strake" not in label and not header.title.startswith("TM2") and not counted:
            return "TM3"
        shell = sum(bool(_SHELL.search(it)) for it in labels)
        deck = sum(bool(_DECK.search(it)) and not _SHELL.search(it) for it in labels)
        if shell == deck and header.title.startswith("TM2("):
            return header.title
        return "TM2(ii)" if shell > deck else "TM2(i)"
    if "component" in label or header.fields.get("frame") or "component" in header.fields:
        return "TM5"
    if "description" in label or "structure" in header.fields:
        return "TM6"
    if "plate position" in label:
        return "TM1"
    return "TM7" if label.startswith("fr") else header.title or "TM4"
