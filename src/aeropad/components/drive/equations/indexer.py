"""Motor, flywheel, reducer, indexer and table, rigid and without losses.

With a the indexer's input angle, n the reducer's ratio and B(a) the table's angle:

    (J + I n² B'²) w' = motor torque(w) - n B' (load + I B'' n² w²)
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from aeropad.components.drive.equations.laws import Law, Motion
from aeropad.errors import ComputationError, InputError
from aeropad.physics.arrays import Array

SETTLED, MOST_TURNS = 1e-5, 30
# Below this share of its speed, the motor has stalled.
STALL = 1e-4


class History(NamedTuple):
    time: Array
    input_angle: Array
    motor_speed: Array
    motor_torque: Array
    input_torque: Array
    table_angle: Array
    table_speed: Array
    table_acceleration: Array
    table_torque: Array

    @property
    def table_power(self) -> Array:
        return self.table_torque * self.table_speed

    @property
    def motor_power(self) -> Array:
        return self.motor_torque * self.motor_speed


class Run(NamedTuple):
    whole: History
    last_turn: History
    turns: int
    is_settled: bool
    skips_start: bool


@dataclass(frozen=True)
class Indexer:
    law: Law
    step: float
    indexing_angle: float
    ratio: float
    curve_speeds: Array
    curve_torques: Array
    shaft_inertia: float
    """Motor and flywheel."""
    table_inertia: float
    load_damping: float = 0.0
    load_torque: float = 0.0

    def sizing_power(self, motor_speed: float) -> float:
        """The peak that the table's inertia alone takes at a constant speed."""
        duration = self.indexing_angle / (self.ratio * motor_speed)
        return self.table_inertia * self.law.ck * self.step**2 / duration**3

    def run(self, speed: float, turns: int | None = None) -> Run:
        """From this motor speed, for so many turns of the input or else until they repeat.

        A start that outlasts `MOST_TURNS` is cut short, and the turn that repeats is solved for.
        """
        time, parts, change = 0.0, [], math.inf
        for number in range(turns or MOST_TURNS):
            start = (number, time, speed)
            parts.append(self._turn(*start, samples=33))
            time, last = parts[-1].time[-1], parts[-1].motor_speed[-1]
            change, before, speed = abs(1 - speed / last), change, last
            # Under a heavy flywheel the speed creeps, so all the change to come is what counts.
            is_settled = change < 1e-8 or (number > 0 and change < SETTLED * (1 - change / before))
            if is_settled and not turns:
                break
        steady = None if is_settled or turns else self._steady_speed(speed)
        if steady:
            start = (number, start[1], steady)
        parts[-1] = self._turn(*start, samples=401)
        whole = History(*np.hstack(parts))
        return Run(whole, parts[-1], len(parts), bool(is_settled or steady), bool(steady))

    def _steady_speed(self, speed: float) -> float | None:
        """The first, on from `speed`, at which a turn ends as it began; None if there is none."""

        def gain(first: float) -> float:
            return float(self._turn(0, 0.0, first, samples=2).motor_speed[-1] - first)

        sense = np.sign(gain(speed))
        end = max(self.curve_speeds[-1], speed) if sense > 0 else 0.0
        for near, far in pairwise(np.linspace(speed, end, 17)):
            if sense * gain(far) <= 0:
                return float(brentq(gain, near, far, rtol=1e-9))
        return None

    def _turn(self, number: int, time: float, speed: float, samples: int) -> History:
        edges = np.append(self.law.breaks * self.indexing_angle, 2 * math.pi)
        parts = []
        for piece, (first, last) in enumerate(pairwise(edges)):
            if last - first > 1e-9:
                parts.append(self._piece(piece, (first, last), speed, samples))
                parts[-1].time[:] += time
                time, speed = parts[-1].time[-1], parts[-1].motor_speed[-1]
        turn = History(*np.hstack(parts))
        return turn._replace(
            input_angle=turn.input_angle + 2 * math.pi * number,
            table_angle=turn.table_angle + self.step * number,
        )

    def _piece(self, piece: int, span: tuple[float, float], speed: float, samples: int) -> History:
        """One smooth stretch of the law, or the dwell that follows the last."""
        slowest = STALL * self.curve_speeds[-1]

        def rates(time: Array, state: Array) -> tuple[Array, Array]:
            return self.ratio * state[1], self._balance(piece, time, *state)[0]

        def arrives(_: float, state: Array) -> float:
            return float(state[0] - span[1])

        def stalls(_: float, state: Array) -> float:
            return float(state[1] - slowest)

        for event, direction in ((arrives, 1), (stalls, -1)):
            event.__dict__.update(terminal=True, direction=direction)
        solution = solve_ivp(
            rates,
            (0, 2 * math.pi / (self.ratio * slowest)),
            [span[0], speed],
            method="LSODA",
            events=(arrives, stalls),
            dense_output=True,
            rtol=1e-10,
            atol=1e-11,
        )
        if not solution.success:
            raise ComputationError(f"the indexer's simulation failed: {solution.message}")
        if not len(solution.t_events[0]):
            raise InputError(
                f"the motor stalls at an input angle of {math.degrees(solution.y[0, -1]):.1f}°. "
                "Give it more torque, a smaller ratio or a smaller load."
            )
        time = np.linspace(0, solution.t[-1], samples)
        return self._balance(piece, time, *solution.sol(time))[1]

    def _table(self, piece: int, angle: Array) -> Motion:
        if piece == len(self.law.pieces):
            return Motion(self.step + 0 * angle, 0 * angle, 0 * angle, 0 * angle)
        own = self.law.within(piece, angle / self.indexing_angle)
        return own.scaled(self.step, self.indexing_angle)

    def _balance(
        self, piece: int, time: Array, angle: Array, speed: Array
    ) -> tuple[Array, History]:
        """The motor's acceleration, and the state of all the parts."""
        table = self._table(piece, angle)
        gearing, steady = (
            self.ratio * table.velocity,
            table.acceleration * (self.ratio * speed) ** 2,
        )
        motor = np.interp(speed, self.curve_speeds, self.curve_torques)
        is_moving = piece < len(self.law.pieces)
        load = self.load_torque * is_moving + self.load_damping * gearing * speed
        gain = (motor - gearing * (load + self.table_inertia * steady)) / (
            self.shaft_inertia + self.table_inertia * gearing**2
        )
        acceleration = steady + gearing * gain
        torque = load + self.table_inertia * acceleration
        return gain, History(
            time=time,
            input_angle=angle,
            motor_speed=speed,
            motor_torque=motor,
            input_torque=torque * table.velocity,
            table_angle=table.position,
            table_speed=gearing * speed,
            table_acceleration=acceleration,
            table_torque=torque,
        )
