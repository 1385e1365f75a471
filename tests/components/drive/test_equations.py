from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy import pi
from numpy.testing import assert_allclose
from scipy.integrate import cumulative_trapezoid, solve_ivp

from aeropad.components.drive.equations.cam import Cam, Limits, Programme
from aeropad.components.drive.equations.crank import SliderCrank
from aeropad.components.drive.equations.follower import Follower
from aeropad.components.drive.equations.indexer import Indexer
from aeropad.components.drive.equations.laws import NAMES, motion_law
from aeropad.components.drive.equations.linkage import FourBar, mobility, straightness
from aeropad.components.drive.equations.suspension import Leverage, Suspension
from aeropad.errors import InputError
from aeropad.physics.gas import GRAVITY

TURN = np.linspace(0.01, 6.2, 200)
STEP = 1e-6


def programme(law="cycloidal"):
    return Programme(motion_law(law), 0.015, 1.3, 0.3, 1.0)


def slope(function, at):
    return (np.array(function(at + STEP)) - np.array(function(at - STEP))) / (2 * STEP)


@pytest.mark.parametrize("law", NAMES)
def test_a_cams_rates_and_curvature_agree_with_differences(law):
    cam = Cam(programme(law), 0.03, 0.008)
    lift = cam.programme.at(TURN)
    assert_allclose(slope(cam.programme.at, TURN)[:3], lift[1:], atol=1e-8)

    def outline(angle):
        return cam.outline(angle, cam.programme.at(angle))

    own, tangent = outline(TURN), slope(lambda angle: outline(angle).pitch, TURN)
    assert_allclose(np.angle(1j * own.pitch / tangent), own.pressure_angle, atol=1e-8)
    turning = 1 - slope(lambda angle: outline(angle).pressure_angle, TURN)
    assert_allclose(turning / abs(tangent), own.curvature, rtol=1e-6)


def test_the_roller_touches_the_profile_everywhere_and_cuts_it_nowhere():
    cam, angle = Cam(programme(), 0.04, 0.008), np.linspace(0, 2 * pi, 1000)
    outline = cam.outline(angle, cam.programme.at(angle))
    assert not cam.undercuts
    assert_allclose(abs(outline.pitch[:, None] - outline.profile).min(axis=1), 0.008, rtol=1e-12)
    cut = replace(cam, roller_radius=0.03)
    outline = cut.outline(angle, cut.programme.at(angle))
    assert cut.undercuts
    assert abs(outline.pitch[:, None] - outline.profile).min() < 0.03 - 1e-6


@pytest.mark.parametrize("law", NAMES)
def test_the_least_pitch_radii_just_meet_their_limits(law):
    cam, limits = Cam(programme(law), 0.03, 0.02), Limits(0.5, 0.55, 0.002)
    small = replace(cam, pitch_radius=cam.pitch_radius_for_angles(limits))
    spare = 0.5 - small.rise_pressure_angle.value, 0.55 - small.return_pressure_angle.value
    assert min(spare) == pytest.approx(0, abs=1e-12)
    sharp = replace(cam, pitch_radius=cam.pitch_radius_for_curvature(0.002))
    assert sharp.least_curvature_radius.value == pytest.approx(0.002)


FOLLOWER = Follower(0.1, 616.0, 0.013, 1e5)


@pytest.mark.parametrize("law", ["cycloidal", "constant-acceleration"])
def test_the_undamped_follower_conserves_energy(law):
    run = FOLLOWER.run(own := programme(law), 60.0)
    lift = own.at(run.angle).position
    energy = 0.1 * run.velocity**2 + 1e5 * (lift - run.position) ** 2
    energy = (energy + 616 * (0.013 + run.position) ** 2) / 2
    work = cumulative_trapezoid(run.contact_force, lift, initial=0)
    assert_allclose(energy - energy[0], work, atol=1e-4 * work.max())
    assert np.ptp(energy[run.angle > 2.61]) < 1e-12 * energy.max()


def test_the_vibration_after_a_cycloidal_rise_is_the_classical_one():
    long_dwell = Programme(motion_law("cycloidal"), 0.01, 1.0, 3.0, 1.0)
    periods = FOLLOWER.natural_rate / 60 / (2 * pi)
    exact = 0.01 * 1e5 / 100_616 * abs(np.sin(pi * periods) / (pi * periods * (periods**2 - 1)))
    run = FOLLOWER.run(long_dwell, 60.0)
    assert abs(run.error[(run.angle > 1) & (run.angle < 4)]).max() == pytest.approx(exact, rel=1e-4)


@pytest.mark.parametrize("damping", [2.0, 2 * np.sqrt(10_061.6) - 0.6, 500.0])
def test_a_damped_follower_repeats_and_obeys_its_equation(damping):
    own, speed = programme("polynomial-345"), 150.0
    run = replace(FOLLOWER, damping=damping, guide_damping=0.6).run(own, speed)
    lift = own.at(run.angle)

    def rates(time, state):
        y, rate = (np.interp(time * speed, run.angle, each) for each in lift[:2])
        force = 1e5 * (y - state[0]) + damping * (rate * speed - state[1])
        return state[1], (force - 0.6 * state[1] - 616 * (0.013 + state[0])) / 0.1

    time, start = run.angle / speed, (run.position[0], run.velocity[0])
    found = solve_ivp(rates, time[[0, -1]], start, t_eval=time, rtol=1e-7, atol=1e-11).y[0]
    assert_allclose(run.position, found, atol=1e-3 * abs(run.error).max())
    assert (run.position[-1], run.velocity[-1]) == pytest.approx(start, abs=1e-10)


def test_the_speed_of_separation():
    own, rigid = programme("constant-acceleration"), replace(FOLLOWER, stiffness=None)
    # The spring is weakest against the braking at half lift, on the shorter stroke.
    exact = np.sqrt(616 * (0.013 + 0.0075) / (0.1 * 4 * 0.015))
    assert rigid.rigid_separation_speed(own) == pytest.approx(exact)
    assert rigid.separation_speed(own) == pytest.approx(exact, rel=1e-3)
    elastic = replace(FOLLOWER, damping=2.0)
    speed = elastic.separation_speed(own)
    forces = [elastic.run(own, share * speed).contact_force.min() for share in (0.9, 0.99, 1.001)]
    assert speed < 0.8 * exact
    assert list(np.sign(forces)) == [1, 1, -1]


@given(st.floats(0.02, 0.2), st.floats(-0.15, 0.15))
def test_a_cranks_rates_agree_with_differences(radius, offset):
    crank = SliderCrank(radius, 0.4, offset, 10.0)
    found, rates = np.array(crank.at(TURN)), 10 * slope(crank.at, TURN)
    assert_allclose(rates[[0, 1, 3, 4]], found[[1, 2, 4, 5]], atol=1e-6)
    ends = crank.at(np.array(crank.dead_centres))
    assert_allclose([ends.travel, ends.velocity], [[0, crank.stroke], [0, 0]], atol=1e-13)


@given(st.tuples(*[st.floats(0.2, 2.0)] * 3), st.floats(-3, 3), st.sampled_from([1, -1]))
def test_a_four_bar_closes_exactly_where_it_is_let_through(lengths, first, side):
    bars, angle = FourBar(0.1j, 0.8 + 0.7j, *lengths, side), np.linspace(first, first + 0.7, 2000)
    span = abs(bars.rocker_pivot - bars.crank_pivot - bars.crank * np.exp(1j * angle))
    room = min(
        span.min() - abs(bars.coupler - bars.rocker), bars.coupler + bars.rocker - span.max()
    )
    assume(abs(room) > 0.01)
    if room < 0:
        with pytest.raises(InputError, match="cannot close"):
            bars.check_closes(first, first + 0.7)
        return
    bars.check_closes(first, first + 0.7)
    pose = bars.at(angle)
    joint = pose.coupler.carry(bars.coupler)
    assert_allclose(joint, pose.rocker.carry(bars.rocker), atol=1e-10)
    assert_allclose(abs(pose.rocker.direction), 1)
    moved = slope(lambda at: bars.at(at).coupler.carry(0.3 - 0.4j).place, angle)
    assert_allclose(moved, pose.coupler.carry(0.3 - 0.4j).rate, atol=1e-6)


def test_straightness_is_the_narrowest_band():
    arc = 3 + 2 * np.exp(1j * np.linspace(0.3, 0.5, 501))
    zone = straightness(arc)
    assert zone.width == pytest.approx(2 * (1 - np.cos(0.1)), rel=1e-7)
    assert np.ptp(zone.along) == pytest.approx(4 * np.sin(0.1))


def test_chebyshevs_linkage_passes_through_its_exact_points():
    bars = FourBar(0j, 4 + 0j, 5.0, 2.0, 5.0, -1)
    middle = bars.at(np.arctan2([4, 1], [3, 0])).coupler.carry(1.0).place
    assert_allclose(middle, [2 + 4j, 4j], atol=1e-7)
    assert bars.kind == "double rocker"
    assert (mobility(6, 7), mobility(9, 13)) == (1, -2)


RISE = np.linspace(-0.05, 0.05, 401)
PROGRESSIVE = Leverage(RISE, 0.4 * RISE + RISE**2, 0.4 + 2 * RISE)


def test_a_constant_ratio_gives_the_textbook_step():
    own = Suspension(Leverage(RISE, 0.5 * RISE, 0.5 + 0 * RISE), 50.0, 2e4, 1400.0)
    assert (own.natural_rate, own.damping_ratio) == pytest.approx((10, 0.35))
    run, damped = own.after_step(0.01), 10 * np.sqrt(1 - 0.35**2)
    swing = np.cos(damped * run.time) - 3.5 / damped * np.sin(damped * run.time)
    assert_allclose(run.height, 0.01 * (1 - np.exp(-3.5 * run.time) * swing), atol=1e-8)


def test_a_changing_ratio_counts_in_the_natural_frequency():
    own = Suspension(PROGRESSIVE, 50.0, 2e4, 1400.0)
    assert own.natural_rate**2 == pytest.approx(2e4 * 0.16 / 50 + GRAVITY * 2 / 0.4)
    run = own.under_sine(1e-5, 12.0)
    amplitude = np.ptp(run.height[run.time > run.time[-1] - 2 * pi / 12]) / 2
    assert amplitude / 1e-5 == pytest.approx(own.transmissibility(12.0), rel=2e-3)


def test_an_undamped_suspension_swings_between_equal_energies():
    own = Suspension(PROGRESSIVE, 50.0, 2e4)
    run = own.after_step(0.02)
    stored = own.rest_force * run.compression + 1e4 * run.compression**2 + 50 * GRAVITY * run.height
    assert stored[run.height.argmax()] == pytest.approx(stored[0], rel=1e-4)
    assert stored.max() == pytest.approx(stored[0], rel=1e-5)


def indexer(law="cycloidal", torques=(0.0, 0.0), **more):
    curve = np.array([0.0, 300.0]), np.array(torques)
    return Indexer(motion_law(law), pi / 2, 2.0, 0.1, *curve, 0.01, 0.5, **more)


@pytest.mark.parametrize("law", NAMES)
def test_the_undamped_indexer_conserves_energy(law):
    run = indexer(law).run(100.0, turns=2).whole
    energy = 0.01 * run.motor_speed**2 + 0.5 * run.table_speed**2
    assert run.motor_speed.min() < 70
    assert_allclose(energy, 100, rtol=1e-7)
    assert run.table_angle[-1] == pytest.approx(pi)


def test_the_motors_work_goes_into_the_load_and_rates_are_differences():
    found = indexer(torques=(8.0, 0.0), load_damping=1.0, load_torque=3.0).run(0.0)
    turn = found.last_turn
    lost = np.trapezoid(turn.table_speed**2, turn.time) + 3 * pi / 2
    assert found.is_settled
    assert np.trapezoid(turn.motor_power, turn.time) == pytest.approx(lost, rel=1e-3)
    time = turn.time[:401]
    for value, rate in (turn[5:7], turn[6:8]):
        found = np.gradient(value[:401], time, edge_order=2)
        assert_allclose(found, rate[:401], atol=1e-3 * abs(rate).max())


def test_a_heavy_flywheel_gives_the_sizing_power():
    own = replace(indexer(), shaft_inertia=1e4)
    peak = own.run(100.0, turns=1).last_turn.table_power.max()
    assert peak == pytest.approx(own.sizing_power(100.0), rel=1e-4)


def test_a_start_that_is_cut_short_ends_in_steady_running():
    own = replace(indexer(torques=(8.0, 0.0), load_damping=0.2), shaft_inertia=0.2)
    leap = own.run(0.0)
    again = own.run(leap.last_turn.motor_speed[0], turns=2)
    assert (leap.skips_start, again.skips_start, again.is_settled) == (True, False, True)
    assert_allclose(leap.last_turn.motor_speed, again.last_turn.motor_speed, rtol=1e-7)
