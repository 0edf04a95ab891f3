"""Bytes in, sheets out. The kind of file is told by its content, never by its name."""

import io
import zipfile
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from pathlib import Path

from importers.files import limits
from importers.files.package import Package
from importers.files.refusals import BadFile, damaged, locked, of_another_kind
from importers.files.sheet import Sheet
from importers.files.text import read_text
from importers.files.xlsx import scan_xlsx
from importers.log import Log, Unreadable
from importers.options import OPTION_CHOICES, Options
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Problem, Refused

_ARCHIVE = b"PK\x03\x04"
_MOST_BYTES_AHEAD = 10 * limits.MB
_OTHER_FILES = {
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a packed archive; unpack it first",
    b"Rar!": "a packed archive; unpack it first",
    b"7z\xbc\xaf": "a packed archive; unpack it first",
    b"{\\rtf": "a text document",
}


def load(path: str | Path) -> Source:
    """Take a file from disk, or raise Refused."""
    path = Path(path)
    try:
        if path.is_dir():
            raise Unreadable("This is a folder. Give the files in it instead.")
        with path.open("rb") as file:
            content = file.read(limits.FILE_BYTES + 1)
        limits.check_bytes("The file is larger", len(content), limits.FILE_BYTES)
    except FileNotFoundError:
        message = "There is no such file. Check its name and folder."
    except OSError as error:
        message = f"The file cannot be opened ({error.strerror}). Close it in other programs."
    except Unreadable as error:
        message = str(error)
    else:
        return Source(path.name, content)
    raise Refused([Problem(message, str(path), code="file-not-opened")])


@dataclass(frozen=True)
class _Opening(Source):
    sheets: Future[list[Sheet]] = field(repr=False, compare=False)


def opening(source: Source) -> Source:
    """Scan a workbook, and have another thread parse it while the caller gets ready to read it.

    Calamine releases the interpreter's lock. For a large file, a thread would only use more memory.
    """
    if not source.content.startswith(_ARCHIVE) or len(source.content) > _MOST_BYTES_AHEAD:
        return source
    worker = ThreadPoolExecutor(1)
    scanned = worker.submit(_scan_archive, source.content)
    wait([scanned])  # a refusal is kept for `open_sheets`
    sheets = worker.submit(lambda: scanned.result()())
    worker.shutdown(wait=False)
    return _Opening(source.name, source.content, sheets)


def open_sheets(source: Source, options: Options, log: Log) -> list[Sheet]:
    """All the sheets of a file; or none, and an error in the log."""
    try:
        _check(options)
        begun = source.sheets if isinstance(source, _Opening) else None
        sheets = begun.result() if begun else _read(source.content, options, log)
        if not any(sheet.height for sheet in sheets) and not log.has_errors:
            raise BadFile(
                "file-empty", "The file is empty. Check that it is the right one, and was saved."
            )
    except Unreadable as error:
        log.add(str(error), option=error.option, code=error.code)
    except (KeyboardInterrupt, SystemExit, ImportError):
        raise
    except BaseException:  # parsers fail in every way on damage; calamine's panic is no Exception
        log.add(str(damaged()), code=damaged().code)
    else:
        return sheets
    return []


def _check(options: Options) -> None:
    for name, choices in OPTION_CHOICES.items():
        choice = getattr(options, name)
        if choice and choice not in choices and name != "encoding":
            flag = "--" + name.replace("_", "-")
            raise Unreadable(f"{flag} is '{choice}'. Give {' or '.join(choices)}.", name)


def _read(content: bytes, options: Options, log: Log) -> list[Sheet]:
    limits.check_bytes("The file is larger", len(content), limits.FILE_BYTES)
    if content.startswith(_ARCHIVE):
        return _scan_archive(content)()
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        from importers.files.xls import read_xls

        return read_xls(content)
    if b"%PDF-" in content[:1024]:
        from importers.files.pdf import read_pdf

        return read_pdf(content, options, log)
    for start, what in _OTHER_FILES.items():
        if content.startswith(start):
            raise of_another_kind(what)
    from importers.files.markup import is_markup, read_markup

    if is_markup(content):
        return read_markup(content, options.encoding, log)
    return [read_text(content, options.encoding, log)]


def _scan_archive(content: bytes) -> Callable[[], list[Sheet]]:
    """Gives the rest of the work. Only an .xlsx leaves any."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        entries = archive.infolist()
        if any(it.flag_bits & 1 or it.filename == "encrypted-package" for it in entries):
            raise locked()
        limits.check_unpacked(archive)
        package = Package(archive)
        if package.main.lower().endswith(".bin"):
            from importers.files.xlsb import read_xlsb

            return read_xlsb(package, content).copy
        if package.main and package.xml(package.main).tag.endswith("workbook"):
            return scan_xlsx(package)
        if "content.xml" in archive.namelist():
            from importers.files.ods import read_ods

            return read_ods(archive).copy
        raise of_another_kind("an archive or a document, not a workbook")
