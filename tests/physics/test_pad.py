import math

import numpy as np
import pytest

from aeropad import InputError, load_study
from aeropad.physics.curves import Segment
from aeropad.physics.form import Form
from aeropad.physics.grooves import Groove
from aeropad.physics.shapes.annulus import Annulus
from aeropad.physics.shapes.disc import Disc


def test_the_lumped_constants_of_the_default_pad():
    plateau = load_study().pad.plateau
    assert plateau.area == pytest.approx(65 * 40 * 1e-6)
    assert plateau.effective_area == pytest.approx(
        (65 * 40 + 75 * 50 + (75 * 40 + 65 * 50) / 2) / 3e6
    )
    assert plateau.leakage == pytest.approx(40 / 5 + 65 / 5)


def test_a_groove_sets_the_plateau_the_volume_and_the_inlet_area():
    pad = load_study("grooved").pad
    assert pad.plateau.effective_area == pytest.approx(3850e-6)
    assert pad.plateau.leakage == pytest.approx(30 / 15 + 80 / 10)
    assert pad.recess_volume == pytest.approx(2 * 0.3e-3 * 30e-6 * 0.110)
    assert pad.groove_sections(0.5e-3) == pytest.approx([2 * 0.3e-3 * 30e-6] * 4)


@pytest.mark.parametrize(
    ("shape", "fed"), [(Disc(0.06), [0.02]), (Annulus(0.08, 0.03), [0.022, 0.03])]
)
def test_a_round_plateau_has_the_area_of_its_linear_profile(shape, fed):
    radii = np.linspace(0, shape.reach, 200_001)
    inner = [(0.0, 1.0)] if len(fed) == 1 else [(shape.bore, 0.0), (fed[0], 1.0)]
    profile = np.interp(radii, *zip(*inner, (fed[-1], 1.0), (shape.reach, 0.0), strict=True))
    expected = np.trapezoid(2 * math.pi * radii * profile, radii)
    assert shape.plateau(np.array(fed, dtype=complex)).effective_area == pytest.approx(expected)


@pytest.mark.parametrize("section", ["triangular", "rectangular"])
def test_a_groove_conducts_the_integral_over_its_section(section):
    groove, gap = Groove((Segment(0j, 1),), 3e-4, 6e-5, section), 1e-5
    y = np.linspace(-1.5e-4, 1.5e-4, 20_001)
    depth = 6e-5 * (1 - np.abs(y) / 1.5e-4 * (section == "triangular"))
    expected = np.trapezoid((gap + depth) ** 3 - gap**3, y)
    assert np.polyval(groove.conductance[::-1], gap) / expected == pytest.approx(1)


def test_a_convex_tilted_face_is_lowest_away_from_its_centre():
    form, disc = Form(tilt_y=1e-4, convexity=3e-6), Disc(0.06)
    assert form.lowest_place(disc) == pytest.approx(1e-4 * 0.03**2 / 6e-6)


@pytest.mark.parametrize("form", ['{tilt_y="120 urad"}', '{flatness="4 um", profile="concave"}'])
def test_a_gap_that_closes_anywhere_is_refused(form):
    with pytest.raises(InputError, match=r"sweep.gap: at a gap of 4 µm the film closes at \("):
        load_study(overrides=[f"form={form}"])
