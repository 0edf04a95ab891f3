"""Why a whole file is not read."""

from importers.log import Unreadable

KINDS = "Give a workbook (.xlsx, .xlsm, .xlsb, .xls, .ods), a CSV or TSV file, or a PDF."


class BadFile(Unreadable):
    """`code` names the cause, and never changes."""

    def __init__(self, code: str, message: str, option: str = "") -> None:
        super().__init__(message, option, code)


def damaged() -> BadFile:
    return BadFile(
        "file-damaged",
        "The file is damaged or cut short. Ask for it again, or open it in the program that made "
        "it and save a new copy.",
    )


def locked() -> BadFile:
    return BadFile(
        "file-locked",
        "The file is protected by a password. Open it, and save a copy with no password.",
    )


def of_another_kind(what: str) -> BadFile:
    return BadFile("file-kind", f"This is {what}. {KINDS}")


def too_large(what: str) -> BadFile:
    return BadFile(
        "file-too-large",
        f"{what}. Split it into several files; they can be imported together as one survey.",
    )
