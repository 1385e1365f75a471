"""How much more load the carriage takes before a pad's clearance falls to a least one."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from aeropad.components.stage.equations.body import AXES, about
from aeropad.components.stage.equations.statics import MOST_ITERATIONS, Pose
from aeropad.components.stage.equations.supports import Support
from aeropad.errors import ComputationError
from aeropad.physics.arrays import Array

Limit = Literal["least gap", "lift-off", "loss of stiffness", "free", "no pad"]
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
    if rest.least_clearances.min() <= least_gap:
        return Capacity(name, "least gap", 0.0, supports[rest.least_clearances.argmin()], rest)
    pushed = np.pad(rest.carriage.freedom.holding @ wrench, (0, len(rest.coordinates) - 6))
    owners = np.repeat(range(len(supports)), [len(own) for own in rest.clearances])
    tops = np.array([max(own.film.lift_off, 2 * at[0]) for own, at in rest.placed])[owners]
    pose, load, stride = rest, 0.0, STRIDE
    for _ in range(MOST_ITERATIONS):
        settling, loading = pose.yielded(pose.imbalance), pose.yielded(pushed)
        now = np.concatenate(pose.clearances)
        settled = now + np.concatenate(pose.openings(settling))
        rates = np.concatenate(pose.openings(loading))
        if np.abs(rates).max() <= 1e-9 * np.abs(loading).max():
            return Capacity(name, "no pad")
        goals = np.where(
            rates < 0, np.maximum(now / stride, least_gap), np.minimum(now * stride, tops)
        )
        moves = np.abs(rates) > 1e-6 * np.abs(rates).max()
        room = np.where(moves, (goals - settled) / np.where(moves, rates, 1.0), np.inf)
        first, more = room.argmin(), room.min()
        changes = (settled + more * rates) / now
        # Where the films are far from linear, the other pads may be asked for more than a stride.
        share = 1 / max(
            1.0, (changes.max() - 1) / (stride - 1), (1 - changes.min()) / (1 - 1 / stride)
        )
        after = replace(
            pose.moved(share * (settling + more * loading)), wrench=(load + share * more) * wrench
        )
        support = supports[owners[first]]
        if np.abs(changes - 1).max() < SETTLED:
            limit: Limit = "least gap" if rates[first] < 0 else "lift-off"
            return Capacity(name, limit, float(load + more), support, after)
        if after.firmness[0] > 0:
            pose, load = after, load + share * more
        elif (stride := stride**0.5) < SHORTEST_STRIDE:
            return Capacity(name, "loss of stiffness", float(load + more), support, pose)
    raise ComputationError(f"the search for the capacity along {name} did not converge.")
