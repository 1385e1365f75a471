import numpy as np
import pytest

from aeropad import load_model, load_study
from aeropad.analyses.dynamics import single_volume_at
from aeropad.lumped.excitation import Excitation, linear_step_response, respond, sine_response
from aeropad.pipeline.workers.solver import Solver

DEEP_POCKETS = ["feed.pocket.depth=200 um", "feed.pocket.diameter=8 mm", "mesh.quality=coarse"]


@pytest.fixture(scope="module")
def plain():
    return single_volume_at(Solver.of("rectangle"), 0.5e-3, 6e5, 10e-6)[0]


def swings(motion):
    """The range of the gap in the first and in the last fifth of a run."""
    share = motion.time / motion.time[-1]
    return np.ptp(motion.gap[share < 0.2]), np.ptp(motion.gap[share > 0.8])


def test_a_plain_pad_settles_on_its_static_curve(plain, results):
    responses = respond(plain, Excitation(step=40.0))
    early, late = swings(responses.step)
    assert responses.stability.is_stable and late < 0.02 * early
    static = load_model(results("run", "rectangle") / "models" / "gaussian.json")
    gaps = static.evaluate(0.5e-3, 6e5, load=plain.load + np.array([0, 40]))["gap"]
    assert gaps[0] == pytest.approx(10e-6, rel=1e-5)
    assert responses.step.gap[-1] - 10e-6 == pytest.approx(gaps[1] - 10e-6, rel=5e-3)


def test_deep_pockets_hammer():
    rest, _ = single_volume_at(Solver.of(load_study("circle", DEEP_POCKETS)), 0.2e-3, 6e5, 14e-6)
    responses = respond(rest, Excitation(step=0.5))
    early, late = swings(responses.step)
    assert not responses.stability.is_stable and late > 10 * early
    assert responses.sine is None


def test_a_small_step_follows_the_linear_model(plain):
    motion = respond(plain, Excitation(mass=30.0, step=0.05)).step
    linear = linear_step_response(plain.linearised(), 30.0, 0.05, motion.time)
    assert np.abs(motion.gap - plain.gap - linear).max() < 2e-3 * np.abs(linear).max()


def test_a_small_sine_shows_the_linear_stiffness_and_damping(plain):
    found, expected = (
        sine_response(plain, 30.0, 0.5, 60.0).response,
        plain.linearised().response(60.0)[0],
    )
    assert (found.real, found.imag) == pytest.approx((expected.real, expected.imag), rel=5e-3)


@pytest.mark.parametrize(("step", "ending"), [(2000.0, "contact"), (-700.0, "lift-off")])
def test_contact_and_lift_off_end_a_run_with_a_message(plain, step, ending):
    responses = respond(plain, Excitation(step=step))
    assert responses.step.ending == ending
    assert (responses.step.gap > 0).all()
    assert ending in responses.cautions[0]
