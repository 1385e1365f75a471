"""A journal's film against reference solutions, exact limits and itself."""

import cmath
import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support import AIR, DATA

from aeropad.components.journal.equations.bearing import RPM, Holes, Journal
from aeropad.components.journal.equations.capacity import at_least_film
from aeropad.components.journal.equations.film import OverloadError, film_of
from aeropad.components.journal.equations.foil import Foil
from aeropad.components.journal.equations.whirl import top_frequency, whirl_limit
from aeropad.physics.feeds import Pocket
from aeropad.physics.feeds.porous import PorousFeed
from aeropad.physics.restrictors import Restrictor

AMBIENT = AIR.ambient_pressure
PLAIN = Journal(0.04, 0.04, 20e-6, AIR, AMBIENT)
FEEDS = {
    "none": None,
    "porous": PorousFeed(2e-15, 5e-3),
    "holes": Holes(8, (-0.01, 0.01), 0.2e-3, Restrictor()),
}
POROUS = replace(PLAIN, clearance=12e-6, supply=6e5, feed=FEEDS["porous"])
POCKETS = Holes(4, (0.0,), 0.3e-3, Restrictor("orifice"), Pocket(2e-3, 30e-6))
POCKETED = replace(PLAIN, clearance=15e-6, supply=6e5, feed=POCKETS)


def speed_for(journal, bearing_number):
    return bearing_number / journal.bearing_number(1.0)


def assert_near(found, expected, share):
    assert_allclose(found, expected, rtol=0, atol=share * np.abs(expected).max())


@pytest.mark.parametrize(
    "row", list(pd.read_csv(DATA / "journal.csv").itertuples()), ids=lambda r: r.feed
)
def test_the_reference_forces_and_coefficients(row):
    supply = AMBIENT if row.feed == "none" else 1e5 * row.supply_pressure_bar_abs
    sizes = row.diameter_mm / 1e3, row.length_mm / 1e3, row.clearance_um / 1e6
    film = film_of(Journal(*sizes, AIR, supply, FEEDS[row.feed]), 1)
    running = film.at_offset(row.speed_rpm * RPM, complex(row.x_um, row.y_um) / 1e6)
    point = running.point(row.frequency_Hz, running.response_to(row.frequency_Hz))
    assert_near(point.force, complex(row.force_x_N, row.force_y_N), 2e-3)
    assert_near(point.mass_flow / AIR.litres_per_minute, row.flow_l_min, 2e-3)
    assert_near(point.stiffness.ravel() / 1e6, row[13:17], 2e-3)
    assert_near(point.damping.ravel(), row[17:21], 2e-3)


def test_the_reference_eccentricities_and_attitudes():
    table = pd.read_csv(DATA / "journal-loads.csv").fillna({"stiffness_per_area_N_per_m3": 1e20})
    for row in table.itertuples():
        foil = Foil(row.stiffness_per_area_N_per_m3, "local") if row.kind == "foil" else None
        running = film_of(replace(PLAIN, foil=foil), 0).under_load(row.speed_rpm * RPM, row.load_N)
        assert abs(running.offset) / 20e-6 == pytest.approx(row.eccentricity_ratio, abs=0.005)
        attitude = math.degrees(cmath.phase(1j * running.offset))
        assert attitude == pytest.approx(row.attitude_deg, abs=0.5)


@pytest.mark.parametrize("bearing_number", [0.5, 6])
def test_a_slight_offset_converges_to_ausmans_solution_at_fourth_order(bearing_number):
    root = cmath.sqrt(1 + 1j * bearing_number)
    exact = 1j * bearing_number / root**2 * (1 - cmath.tanh(root) / root)
    stiffness = (
        math.pi * AMBIENT * PLAIN.radius * PLAIN.length / PLAIN.clearance * exact.conjugate()
    )
    speed = speed_for(PLAIN, bearing_number)
    found = [film_of(PLAIN, level).at_offset(speed, 0j).linear.response(0.0)[0] for level in (0, 1)]
    errors = [abs(complex(*own[:, 0].real) / stiffness - 1) for own in found]
    assert errors[1] < 5e-5
    assert math.log2(errors[0] / errors[1]) > 3.5


@pytest.mark.parametrize("journal", [PLAIN, POROUS, POCKETED, replace(PLAIN, foil=Foil(5e9))])
def test_every_solve_converges_up_to_a_bearing_number_of_200_and_a_ratio_of_095(journal):
    film = film_of(journal, 0)
    for bearing_number in (0, 2, 20, 200):
        offset = cmath.rect(0.95 * journal.clearance, -1.2)
        running = film.at_offset(speed_for(journal, bearing_number), offset)
        assert (-running.force / offset).real > 0 or not (bearing_number or journal.feed)
        state = running.state
        left = np.abs(state.residual[~state.is_fixed]).max(initial=0.0)
        assert left <= 1e-7 * journal.clearance**3 * np.abs(state.square).max()


def test_in_the_smoothed_wake_of_a_pocket_the_stiffness_still_is_the_slope_of_the_force():
    film, speed = film_of(POCKETED, 0), speed_for(POCKETED, 30)
    running = film.at_offset(speed, -12e-6j)
    moved = film.at_offset(speed, running.offset - 1e-11j, running)
    assert running.state.smoothing
    slope = (moved.force - running.force) / 1e-11
    assert complex(*running.linear.response(0.0)[0, :, 1].real) == pytest.approx(slope, rel=1e-3)


def test_a_centred_shaft_has_petroffs_torque_and_slip_lowers_it():
    speed, path = 3000.0, 66e-9
    petroff = math.tau * AIR.viscosity * speed * PLAIN.radius**3 * PLAIN.length / PLAIN.clearance
    assert film_of(PLAIN, 0).at_offset(speed, 0j).torque == pytest.approx(petroff)
    slipping = film_of(replace(PLAIN, mean_free_path=path), 0).at_offset(speed, 0j)
    assert slipping.torque == pytest.approx(petroff / (1 + 2 * path / PLAIN.clearance))


def test_the_pressure_adds_half_the_offset_times_the_force_to_the_torque():
    speed, offset = 2000.0, 5e-6 - 11e-6j
    running = film_of(PLAIN, 0).at_offset(speed, offset)
    couette = math.tau * AIR.viscosity * speed * PLAIN.radius**3 * PLAIN.length
    couette /= math.sqrt(PLAIN.clearance**2 - abs(offset) ** 2)
    lever = (offset.conjugate() * running.force).imag
    assert running.torque - couette == pytest.approx(lever / 2, rel=2e-3)


def test_turning_the_holes_and_the_offset_turns_the_force():
    turn, offset = cmath.rect(1, 0.3), 3e-6 - 5e-6j
    turned = replace(POCKETED, feed=replace(POCKETS, first_angle=0.3))
    one, other = (
        film_of(j, 0).at_offset(3000.0, e) for j, e in ((POCKETED, offset), (turned, turn * offset))
    )
    assert other.force == pytest.approx(turn * one.force, rel=1e-6)
    assert other.mass_flow == pytest.approx(one.mass_flow, rel=1e-6)


def test_a_row_off_the_middle_mirrors_with_its_moment():
    sides = (replace(POCKETED, feed=replace(POCKETS, rows=(z,))) for z in (5e-3, -5e-3))
    one, other = (film_of(journal, 0).at_offset(1000.0, -4e-6j) for journal in sides)
    assert other.force == pytest.approx(one.force, rel=1e-3)
    assert other.moment == pytest.approx(-one.moment, rel=2e-3)
    # The film lifts the side that has the holes, which turns the shaft about -x.
    assert one.moment.real < -0.05


def test_a_misaligned_shaft_is_turned_back_and_a_slight_tilt_changes_no_force():
    aligned = film_of(POROUS, 0).at_offset(0.0, -3e-6j)
    tilted = film_of(replace(POROUS, skew=1e-6 + 0j), 0).at_offset(0.0, -3e-6j)
    assert tilted.force == pytest.approx(aligned.force, rel=1e-4)
    assert tilted.moment.imag < -1e3 * abs(tilted.moment.real)
    assert tilted.least_film == pytest.approx(12e-6 - abs(2e-8 - 3e-6j))


def test_a_centred_plain_bearing_whirls_at_half_speed_under_any_mass():
    running = film_of(PLAIN, 0).at_offset(3000.0, 0j)
    whirl = running.point(0.0, running.response_to()).whirl
    assert whirl.frequency == pytest.approx(1500 / math.tau, rel=1e-4)
    assert whirl.mass < 1e-4


@pytest.mark.parametrize(("journal", "speed", "load"), [(PLAIN, 2000.0, 40.0), (POROUS, 5e3, 0.0)])
def test_the_rotors_poles_cross_at_the_critical_mass(journal, speed, load):
    linear = film_of(journal, 0).under_load(speed, load).linear
    model = linear.reduced(10.0, top_frequency(journal.rate, speed))
    critical = whirl_limit(model.response, journal.rate, speed).mass

    def growth(mass):
        none, size = np.zeros((2, 2)), len(model.a)
        matrix = np.block(
            [
                [model.a, model.b, np.zeros((size, 2))],
                [np.zeros((2, size)), none, np.eye(2)],
                [-model.c / mass, -model.d / mass, none],
            ]
        )
        return np.linalg.eigvals(matrix).real.max()

    assert growth(0.1 * critical) < 0
    assert growth(0.99 * critical) < 0 < growth(1.01 * critical)


def test_gas_in_the_pores_leaves_the_static_stiffness_and_takes_damping_away():
    porous = replace(POROUS, feed=replace(FEEDS["porous"], porosity=0.15))
    dry, wet = (film_of(journal, 0).at_offset(0.0, -2e-6j) for journal in (POROUS, porous))
    responses = wet.response_to()([1e-6, 30.0])
    assert_near(responses[0], dry.linear.response(0.0)[0], 1e-4)
    assert_near(responses[1], wet.linear.response(30.0)[0], 1e-4)
    assert responses[1, 1, 1].imag < 0 < dry.linear.response(30.0)[0, 1, 1].imag


def test_the_load_at_a_least_film_leaves_that_film_and_an_overload_says_what_was_carried():
    film = film_of(POROUS, 0)
    load = abs(at_least_film(film, 1000.0, 3e-6).force)
    assert film.under_load(1000.0, load).least_film == pytest.approx(3e-6, rel=2e-4)
    with pytest.raises(OverloadError, match=r"carries 5000 N. The last was .* under 5\d\d"):
        film.under_load(0.0, 5000.0)


def test_a_film_whose_force_peaks_first_gives_that_peak_as_its_capacity():
    film = film_of(replace(POCKETED, feed=replace(POCKETS, count=3, first_angle=-math.pi / 2)), 0)
    peak = at_least_film(film, 0.0, 0.1e-6)
    assert peak.least_film > 0.5e-6
    beside = (film.at_offset(0.0, share * peak.offset, peak).force.imag for share in (0.9, 1.1))
    assert max(beside) < 1.002 * peak.force.imag
