from dataclasses import dataclass

import numpy as np
import pytest

from aeropad.errors import ComputationError
from aeropad.physics.stepping import integrate


@dataclass(frozen=True)
class Tank:
    """d(y³)/dt = 3 f² f' - rate (y - f), so that y = f = 2 + sin t at any rate."""

    time: float
    unknowns: np.ndarray
    rate: float
    floor: float = 0.0

    @property
    def stored(self):
        return self.unknowns**3

    @property
    def rates(self):
        exact = 2 + np.sin(self.time)
        return 3 * exact**2 * np.cos(self.time) - self.rate * (self.unknowns - exact)

    @property
    def room(self):
        return self.unknowns[0] - self.floor

    def solver(self, span):
        return lambda residual: residual / (3 * self.unknowns**2 + span * self.rate)

    def moved(self, change):
        return self.unknowns + change

    def size(self, change):
        return abs(change[0])

    correction = size


def states(times, rate, start=2.0, floor=0.0, **options):
    def evaluate(time, y):
        return Tank(time, y, rate, floor)

    return list(integrate(evaluate, evaluate(0.0, np.array([start])), np.array(times), **options))


def error(found):
    return max(abs(state.unknowns[0] - 2 - np.sin(state.time)) for state in found[1:])


def test_the_method_is_of_third_order():
    coarse, fine = (
        error(states(np.linspace(0, 4, steps + 1), 1.0, tolerance=1e-9, is_adaptive=False))
        for steps in (40, 80)
    )
    assert np.log2(coarse / fine) == pytest.approx(3, abs=0.2)


def test_one_long_step_kills_a_stiff_transient():
    assert error(states([0, 1], 1e12, start=3.0, tolerance=1e-8, is_adaptive=False)) < 1e-8


@pytest.mark.parametrize("rate", [0.1, 1e6])
@pytest.mark.parametrize("tolerance", [1e-3, 1e-6])
def test_the_error_follows_the_tolerance_and_each_time_is_met_exactly(rate, tolerance):
    found = states([0, 0.1, 3, 7], rate, tolerance=tolerance)
    assert [state.time for state in found] == [0, 0.1, 3, 7] and error(found) < 3 * tolerance


def test_two_times_may_differ_in_their_last_digit():
    assert error(states([0, 1e-15, 1, np.nextafter(1, 2), 2], 1.0)) < 1e-3


def test_a_run_ends_where_the_room_does():
    last = states([0, 6], 1.0, floor=1.5)[-1]
    assert last.time == pytest.approx(7 * np.pi / 6, abs=0.03) and -0.02 <= last.room <= 0


def test_equations_with_no_solution_say_when():
    start = Tank(0.0, np.array([2.0]), 1.0)
    with pytest.raises(ComputationError, match=r"after 0\.5 s"):
        list(
            integrate(lambda t, y: Tank(t, y, 1.0) if t <= 0.5 else None, start, np.array([0, 1.0]))
        )
