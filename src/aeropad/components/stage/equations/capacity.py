"""How much more load the carriage takes before a pad's clearance falls to a least one."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from aeropad.components.stage.equations.body import AXES, about
from aeropad.components.stage.equations.statics import MOST_ITERATIONS, Pose
from aeropad.components.stage.equations.supports import Support
from aeropad.physics.arrays import Array

Limit = Literal["least gap", "lift-off", "loss of stiffness", "free", "no pad", "not found"]
STRIDE, SHORTEST_STRIDE = 2.5, 1.01
# Newton's error goes with the square of its last step, which is taken without a new solution.
SETTLED = 2e-3


@dataclass(frozen=True)
class Capacity:
    direction: str
    """As in +x or -rz."""
    limit: Limit
    load: float | None = None
    """A force at the tool point, or a moment."""
    support: Support | None = None
    pose: Pose | None = None


@dataclass(frozen=True)
class _Step:
    change: Array
    load: float
    lookout: int
    """Which of all the pads' clearances limits it."""
    closes: bool
    size: float
    """The greatest relative change of a clearance."""


def capacities(rest: Pose, least_gap: float) -> list[Capacity]:
    found, carriage = [], rest.carriage
    for number, wrench in enumerate(about(carriage.tool)):
        is_free = carriage.guided.includes(np.eye(3)[number % 3], is_rotation=number >= 3)
        for sign, factor in (("+", 1), ("-", -1)):
            name = sign + AXES[number]
            found.append(
                Capacity(name, "free")
                if is_free
                else _loaded(rest, name, factor * wrench, least_gap)
            )
    return found


def _loaded(rest: Pose, name: str, wrench: Array, least_gap: float) -> Capacity:
    """Each step of Newton's method adds as much load as brings the first pad to its limit."""
    supports = rest.carriage.supports
    nearest = supports[rest.least_clearances.argmin()]
    if rest.least_clearances.min() <= least_gap:
        return Capacity(name, "least gap", 0.0, nearest, rest)
    if rest.firmness[0] <= 0:
        return Capacity(name, "loss of stiffness", 0.0, nearest, rest)
    pushed = np.pad(rest.carriage.freedom.holding @ wrench, (0, len(rest.coordinates) - 6))
    owners = np.repeat(range(len(supports)), [len(own) for own in rest.clearances])
    tops = np.array([max(own.film.lift_off, 2 * at[0]) for own, at in rest.placed])[owners]
    pose, load, stride = rest, 0.0, STRIDE
    for _ in range(MOST_ITERATIONS):
        if (step := _step(pose, pushed, (least_gap, tops), stride)) is None:
            return Capacity(name, "no pad")
        after = replace(pose.moved(step.change), wrench=(load + step.load) * wrench, is_rough=True)
        reached = float(load + step.load), supports[owners[step.lookout]]
        if step.size < SETTLED:
            return Capacity(name, "least gap" if step.closes else "lift-off", *reached, after)
        if after.firmness[0] > 0:
            pose, load = after, load + step.load
        elif (stride := stride**0.5) < SHORTEST_STRIDE:
            return Capacity(name, "loss of stiffness", *reached, pose)
    return Capacity(name, "not found")


def _step(pose: Pose, pushed: Array, limits: tuple[float, Array], stride: float) -> _Step | None:
    """None if the load moves no pad."""
    settling, loading = pose.yielded(pose.imbalance), pose.yielded(pushed)
    now, rates = np.concatenate(pose.clearances), np.concatenate(pose.openings(loading))
    if np.abs(rates).max() <= 1e-9 * np.abs(loading).max():
        return None
    settled = now + np.concatenate(pose.openings(settling))
    goals = np.clip(np.where(rates < 0, now / stride, now * stride), *limits)
    moves = np.abs(rates) > 1e-6 * np.abs(rates).max()
    room = np.where(moves, (goals - settled) / np.where(moves, rates, 1.0), np.inf)
    first, more = int(room.argmin()), room.min()
    growths = (settled + more * rates) / now - 1
    # Where the films are far from linear, the other pads may be asked for more than a stride.
    share = 1 / max(1.0, growths.max() / (stride - 1), -growths.min() / (1 - 1 / stride))
    change = share * (settling + more * loading)
    return _Step(change, share * more, first, rates[first] < 0, np.abs(growths).max())
