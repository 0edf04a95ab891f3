"""The parts of an .xlsx or .xlsb, found by their links. Their usual places are only a habit."""

import posixpath
import zipfile
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree import ElementTree

from importers.files import limits
from importers.files.refusals import damaged

_SMALL_PART_BYTES = 30 * limits.MB
_USUAL = ("xl/workbook.xml", "xl/workbook.bin")


class Link(NamedTuple):
    kind: str  # such as "worksheet"
    path: str  # "" if the part is not in the file


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self._paths = {it.lower().replace("\\", "/").lstrip("/"): it for it in archive.namelist()}
        usual = [self._paths[it] for it in _USUAL if it in self._paths]
        self.main = next(iter(self.linked("", "officeDocument") + usual), "")

    def size(self, path: str) -> int:
        return self.archive.getinfo(path).file_size

    def read(self, path: str) -> bytes:
        """A part that is small in any workbook."""
        if self.size(path) > _SMALL_PART_BYTES:
            raise damaged()
        return self.archive.read(path)

    def xml(self, path: str) -> ElementTree.Element:
        content = self.read(path)
        if b"<!ENTITY" in content:
            raise damaged()
        return ElementTree.fromstring(content)

    def links(self, path: str) -> dict[str, Link]:
        folder, name = posixpath.split(path.lower().replace("\\", "/").lstrip("/"))
        listed = self._paths.get(posixpath.join(folder, "_rels", f"{name}.rels"))
        return {
            it.get("Id", ""): Link(
                it.get("Type", "").rpartition("/")[2], self._find(folder, it.get("Target", ""))
            )
            for it in (self.xml(listed) if listed else ())
            if it.get("TargetMode") != "External"
        }

    def linked(self, path: str, kind: str) -> list[str]:
        return [it.path for it in self.links(path).values() if it.kind == kind and it.path]

    def beside_main(self, kind: str) -> str:
        """The styles or the shared strings, which some programs do not link."""
        folder, extension = posixpath.dirname(self.main.lower()), self.main[-4:]
        return next(iter(self.linked(self.main, kind)), self._find(folder, kind + extension))

    def _find(self, folder: str, target: str) -> str:
        target = unquote(target).lower().replace("\\", "/")
        meant = posixpath.normpath(posixpath.join("/", folder, target)).lstrip("/")
        slips = target.lstrip("/"), posixpath.join(folder, target.lstrip("/"))
        return next((self._paths[it] for it in (meant, *slips) if it in self._paths), "")

    def worksheets(self, named: list[tuple[str, str]]) -> dict[str, str]:
        """Each worksheet's path, from the name and link of every sheet. Charts are left out."""
        links = self.links(self.main)
        if not all(link in links for _, link in named):
            raise damaged()
        found = [(name, links[it].path) for name, it in named if links[it].kind == "worksheet"]
        paths = dict(found)
        if len({*paths.values()} - {""}) < len(found):
            raise damaged()
        return paths
