import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy import pi
from numpy.testing import assert_allclose

from aeropad.components.drive.equations.laws import NAMES, motion_law
from aeropad.errors import InputError

TIME = np.linspace(0, 1, 1001)
CLOSED_FORMS = {
    ("cycloidal", None): TIME - np.sin(2 * pi * TIME) / (2 * pi),
    ("biharmonic", None): np.sin(pi * TIME / 2) ** 4,
    ("polynomial-345", None): 10 * TIME**3 - 15 * TIME**4 + 6 * TIME**5,
    ("constant-acceleration", "0.25,0.75"): np.where(
        TIME < 0.25, 4 * TIME**2, 1 - 4 * (1 - TIME) ** 2 / 3
    ),
}


@pytest.mark.parametrize("case", CLOSED_FORMS)
def test_positions_match_their_closed_forms(case):
    assert_allclose(motion_law(*case).at(TIME).position, CLOSED_FORMS[case], atol=1e-14)


@pytest.mark.parametrize(
    ("name", "fractions", "peaks"),
    [
        ("constant-acceleration", None, (2, 4, 8, np.inf)),
        ("constant-acceleration", (0.75, 0.25), (2, 8, 16, np.inf)),
        ("constant-acceleration", (0.2, 0.6, 0.2), (1.25, 6.25, 7.8125, np.inf)),
        ("cycloidal", None, (2, 2 * pi, 1.5 * 3**0.5 * pi, 4 * pi**2)),
        ("modified-trapezoid", (0.5, 0, 0.5), (2, 2 * pi, 1.5 * 3**0.5 * pi, 4 * pi**2)),
    ],
)
def test_peaks_match_exact_values(name, fractions, peaks):
    law = motion_law(name, fractions)
    assert (law.cv, law.ca, law.ck, law.cj) == pytest.approx(peaks, rel=1e-7)


def test_peaks_match_published_values():
    law = motion_law("Modified Trapezoid", "0.2,0.5,0.3")
    assert (round(law.cv, 4), round(law.ca, 4), round(law.ck, 3)) == (1.9364, 4.7327, 7.321)
    assert motion_law("biharmonic").ca == pytest.approx(pi**2)
    assert [motion_law(name).has_jumps for name in NAMES] == [True, False, True, False, False]


@given(st.sampled_from(NAMES), st.floats(0.05, 0.45), st.floats(0.05, 0.45))
def test_a_law_goes_from_rest_to_rest_and_its_rates_are_differences(name, first, last):
    has_fractions = motion_law(name).fractions
    law = motion_law(name, (first, 1 - first - last, last) if has_fractions else None)
    ends = law.at([-1, 0, 1, 2])
    assert_allclose(ends[:2], [[0, 0, 1, 1], [0, 0, 0, 0]], atol=1e-13)
    assert_allclose(law.at(law.breaks - 1e-12)[:2], law.at(law.breaks + 1e-12)[:2], atol=1e-9)
    time = TIME[np.abs(TIME[:, None] - law.breaks).min(axis=1) > 1e-5]
    differences = (np.array(law.at(time + 1e-6)) - law.at(time - 1e-6)) / 2e-6
    assert_allclose(differences[:3], law.at(time)[1:], atol=1e-5)
    assert law.at(0.3).position == law.at([0.3]).position[0]


@pytest.mark.parametrize(
    ("name", "fractions", "words"),
    [
        ("cycloid", None, "Did you mean 'cycloidal'"),
        ("cycloidal", "0.5,0.5", "takes no fractions"),
        ("modified-trapezoid", "0.5,0.5", "cannot take 2"),
        ("modified-trapezoid", "0.2,0.5,0.4", "add up to 1.1"),
        ("modified-trapezoid", "nan,0.5,0.4", "add up to nan"),
        ("modified-trapezoid", "0,0.5,0.5", "at least"),
        ("modified-trapezoid", "a,b,c", "not plain numbers"),
    ],
)
def test_a_wrong_law_is_refused(name, fractions, words):
    with pytest.raises(InputError, match=words):
        motion_law(name, fractions)
