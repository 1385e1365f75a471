"""Any key of a study in a calibration. It may need a new mesh, so it enters to first order."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from aeropad.errors import InputError
from aeropad.fitting.samples import Samples
from aeropad.physics.arrays import Array
from aeropad.physics.gas import Gas
from aeropad.physics.pad import Pad
from aeropad.physics.points import Performance

# A step should change the results by this much: far above a mesh's noise, and still nearly linear.
WANTED_CHANGE = 0.005
FIRST_SHARE, LARGEST_SHARE = 0.02, 0.2
# A key at zero has no size of its own, so its step starts here, in SI units, and grows.
FIRST_FROM_ZERO, MOST_GROWTH, MOST_TRIES = 1e-7, 30.0, 8
MOST_HALVINGS = 12


@dataclass(frozen=True)
class Hardware:
    pad: Pad
    gas: Gas


@dataclass(frozen=True)
class OtherKeys:
    names: Sequence[str]
    starts: Sequence[float]
    hardware: Callable[[Sequence[float]], Hardware]
    """Raises InputError for values that make no pad."""


# The results at the data's points, by the shifts of the parameters that need no new mesh.
Smooth = Callable[[Array], Performance]


@dataclass(frozen=True)
class Linearised:
    """A smooth model at some values of the keys, and what a step of each key adds to it."""

    model_of: Callable[[Hardware], Smooth]
    keys: OtherKeys
    samples: Samples
    values: Array
    smooth: Smooth
    steps: Array
    changes: Array
    """For each key, a row of changes in load and a row of changes in flow."""

    @classmethod
    def about(
        cls,
        keys: OtherKeys,
        samples: Samples,
        model_of: Callable[[Hardware], Smooth],
        shifts: Array,
        values: Array,
        steps: Array | None,
    ) -> "Linearised":
        """`steps` are those of the pass before, if there was one."""
        smooth = model_of(keys.hardware(values.tolist()))
        bare = cls(model_of, keys, samples, values, smooth, np.zeros(0), np.zeros(0))
        first = np.where(values == 0, FIRST_FROM_ZERO, FIRST_SHARE * values)
        guesses = first if steps is None else steps
        found = [bare._sized_step(number, step, shifts) for number, step in enumerate(guesses)]
        changes = np.reshape([change for _, change in found], (len(found), 2, len(samples)))
        return replace(bare, steps=np.array([step for step, _ in found]), changes=changes)

    def at(self, shifts: Array, moves: Array) -> Performance:
        """`moves` count in steps."""
        own, (load, flow) = self.smooth(shifts), np.tensordot(moves, self.changes, 1)
        return replace(own, load=own.load + load, mass_flow=own.mass_flow + flow)

    def reachable(self, moves: Array) -> Array:
        """The values after these moves, or after as large a part of them as still makes a pad."""
        for halvings in range(MOST_HALVINGS):
            if self._is_pad(values := self.values + moves * self.steps / 2**halvings):
                return values
        return self.values

    def _is_pad(self, values: Array) -> bool:
        try:
            self.keys.hardware(values.tolist()).pad.check_gap(self.samples.points.gap.min())
        except InputError:
            return False
        return True

    def _sized_step(self, number: int, step: float, shifts: Array) -> tuple[float, Array]:
        """A step of one key that changes the results about as much as is wanted, and its change."""
        name, unit = self.keys.names[number], np.eye(len(self.values))[number]
        start, here, found = self.keys.starts[number], self.smooth(shifts), None
        largest = LARGEST_SHARE * max(abs(start), abs(self.values[number])) if start else np.inf
        for _ in range(MOST_TRIES):
            possible = [own for own in (step, -step) if self._is_pad(self.values + own * unit)]
            if not possible:
                break
            step = possible[0]
            there = self.model_of(self.keys.hardware((self.values + step * unit).tolist()))(shifts)
            found = step, np.array([there.load - here.load, there.mass_flow - here.mass_flow])
            errors = self.samples.residuals(there) - self.samples.residuals(here)
            growth = WANTED_CHANGE / max(np.sqrt(np.mean(errors**2)), WANTED_CHANGE / MOST_GROWTH)
            if 0.1 < (growth := min(growth, largest / abs(step))) < 3:
                break
            step *= growth
        if found is None:
            raise InputError(f"--fit: the pad cannot take another {name}. Fit another key.")
        if np.abs(found[1]).max() == 0:
            raise InputError(f"--fit: {name} changes neither load nor mass flow. Fit another key.")
        return found
