import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from aeropad.lumped.tables import Table, stencil

KNOTS = np.array([0.0, 0.7, 1.0, 2.5, 3.0, 4.0])
CUBIC = np.polynomial.Polynomial([1, -2, 0.5, 0.3])


def interpolate(x):
    near = stencil(KNOTS, np.array([x]))
    values = CUBIC(KNOTS)[near.index[0]]
    return near.weights[0] @ values, near.slopes[0] @ values


@given(st.floats(0, 4))
def test_a_cubic_and_its_slope_are_exact(x):
    assert interpolate(x) == pytest.approx((CUBIC(x), CUBIC.deriv()(x)), abs=1e-12)


def test_outside_the_knots_the_tangent_continues():
    slope = CUBIC.deriv()(4.0)
    assert interpolate(6.0) == pytest.approx((CUBIC(4.0) + 2 * slope, slope))


def test_a_held_table_is_constant_beyond_its_gaps():
    table = Table(np.ones(1), np.array([1.0, np.e]), np.array([[3.0, 5.0]]))
    where = np.zeros(2), np.array([np.sqrt(np.e), np.e**2])
    assert table.at(*where)[0] == pytest.approx([4, 7])
    values, slopes = table.held_at(*where)
    assert values == pytest.approx([4, 5])
    assert slopes == pytest.approx([2 / np.sqrt(np.e), 0])
