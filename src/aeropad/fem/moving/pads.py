"""A pad's film over a sliding guide, or with slip: one Newton solution for each point."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from aeropad.errors import ComputationError
from aeropad.fem.domain import Mirror
from aeropad.fem.moving import newton
from aeropad.fem.moving.bordered import film_solver
from aeropad.fem.moving.equation import Problem, State
from aeropad.fem.moving.layers import Layers
from aeropad.fem.moving.lines import GroovedSpace, Lines
from aeropad.fem.moving.space import Space
from aeropad.fem.quadrature import Quadrature
from aeropad.fem.system import System, local_rise
from aeropad.physics.arrays import Array
from aeropad.physics.balance import Balance
from aeropad.physics.form import tilt_arms
from aeropad.physics.gas import Gas
from aeropad.physics.points import OperatingPoints, Performance, describe_point, groups

# An opening has no face for the guide to shear the gas against.
OPENING_DEPTH = 1.0
MOMENTS = "moment_x", "moment_y"
STIFFNESSES = "stiffness", "angular_stiffness_x", "angular_stiffness_y"


@dataclass(frozen=True)
class MovingPad:
    """Gaps are the true ones. A `Space` has its feed last, so the held nodes go before it."""

    system: System
    diameter: float
    mirrors: tuple[Mirror, ...]
    still: Callable[[Gas, float, float], Array]
    """u of the still film, for a gas, a supply and a gap."""

    def problem(self, gas: Gas, supply: float, gap: float) -> Problem:
        motion, held = self.system.pad.motion, self.system.nodes.held
        return Problem(
            self.space,
            gas,
            gap + self.rises,
            supply,
            motion.velocity,
            motion.mean_free_path,
            self._conduction(gas, supply, gap),
            dict(enumerate(held, self.system.free)),
        )

    def conduction_slopes(self, gas: Gas, supply: float, gap: float) -> list[sparse.csr_array]:
        """Of the problem's further conduction, by each of `motions`; none if it is constant."""
        if not (self._layers and (slope := self._layers.conductivity(gas, supply, gap)[1]).any()):
            return []
        rule = self._layers.slopes
        return [rule.gram(slope * arm) for arm in (1, *tilt_arms(rule.places))[: len(self.motions)]]

    def solve(self, gas: Gas, supply: float, gap: float, guess: Array | None = None) -> State:
        """From a guess of u, or else from the still film by way of lower speeds."""
        problem = self.problem(gas, supply, gap)
        if guess is not None:
            with suppress(newton.NoSolutionError):
                return newton.solve(problem, guess)
        start = State(replace(problem, velocity=0j), self.from_system(self.still(gas, supply, gap)))
        try:
            return newton.continued(
                lambda share: replace(problem, velocity=share * problem.velocity), start
            )
        except newton.NoSolutionError as error:
            where = describe_point(self.diameter, supply, gap - self.system.pad.gap_offset)
            speed = abs(error.reached.problem.velocity) if error.reached else 0.0
            raise ComputationError(
                f"the film's equation has no solution at {where} past a sliding speed of "
                f"{speed:.3g} m/s. Use a finer mesh.quality, larger gaps or a lower speed."
            ) from None

    def evaluate(self, gas: Gas, points: OperatingPoints) -> Performance:
        parts = []
        for supply, rows in groups(points.supply_pressure):
            gaps = groups(points.gap[rows])[::-1]
            curve = self._curve(gas, supply, [gap for gap, _ in gaps])
            parts += [
                (rows[[row]], result)
                for (_, equal), result in zip(gaps, curve, strict=True)
                for row in equal
            ]
        return Performance.gather(parts)

    def balance(self, state: State) -> Balance:
        gas, nodes = state.problem.gas, self.system.nodes
        own = self._back[self.system.free :]
        square, flow = state.square[None, own], gas.film_permeance * state.outflow[None, own]
        pressure = np.sqrt(gas.ambient_pressure**2 + square[:, : len(nodes.counts)])
        choked = pressure <= gas.critical_ratio * state.problem.supply
        return Balance(nodes, pressure, square, flow, choked, None)

    def unknowns(self, state: State) -> Array:
        """u in the order of the system."""
        return state.square[self._back]

    def from_system(self, unknowns: Array) -> Array:
        return unknowns[self._order]

    @cached_property
    def space(self) -> Space:
        system, pad = self.system, self.system.pad
        plain = Space(
            system.mesh,
            system.spread[:, self._order],
            self._reordered(system.face),
            system.nodes,
            system.node_places,
            self.diameter,
            2 ** len(self.mirrors),
        )
        lines = [
            Lines.of(groove, self._reordered(volume), pad.depth(volume.places))
            for groove, volume in zip(system.grooves, system.groove_volumes, strict=True)
        ]
        return GroovedSpace.of(plain, Lines.join(lines)) if lines else plain

    @cached_property
    def rises(self) -> Array:
        """The local gap less the pad's, at the space's points."""
        space = self.space
        rises = local_rise(self.system.pad, space.points.places)
        if isinstance(space, GroovedSpace):
            rises[: len(space.lines.depths)] += space.lines.depths
        rises[space.flux_points.stop : space.node_points.start] += OPENING_DEPTH * self._in_opening
        rises[space.node_points] = self.system.nodes.rim(self.diameter)[0]
        return rises

    def _curve(self, gas: Gas, supply: float, gaps: list[float]) -> Iterator[Performance]:
        """Each solution and its slope by the gap give the next one's guess."""
        guess = None
        for gap, following in zip(gaps, [*gaps[1:], gaps[-1]], strict=True):
            state = self.solve(gas, supply, gap, guess)
            opening = state.by_gap @ self.motions.T
            for column, slope in enumerate(self.conduction_slopes(gas, supply, gap)):
                opening[:, column] += slope @ state.square
            changes = settled(state, opening)
            yield self._performance(state, gap, changes)
            step = changes[:, 0] * (following - gap)
            # A long step must not leave the pressures that exist.
            reach = np.abs(step / (state.square + gas.ambient_pressure**2)).max()
            guess = state.square + step / max(1.0, 2 * reach)

    def _performance(self, state: State, gap: float, changes: Array) -> Performance:
        pad, points = self.system.pad, self.space.points
        growth = (points.sampler @ changes).T / (2 * state.pressure)
        stiffnesses = -(self.motions * growth) @ points.weights
        more = dict(zip(STIFFNESSES, stiffnesses, strict=False))
        if pad.form or pad.motion.velocity:
            moments = state.force(self._arms)
            noise = newton.TOLERANCE * state.problem.supply * pad.shape.area * pad.shape.reach
            more |= zip(MOMENTS, np.where(np.abs(moments) > noise, moments, 0.0), strict=True)
        if pad.form:
            more["least_clearance"] = gap - pad.contact_gap
        if velocity := pad.motion.velocity:
            more["drag"] = (state.drag * velocity.conjugate()).real / abs(velocity)
        columns = {name: np.array([value]) for name, value in more.items()}
        return self.balance(state).performance(state.force(self.motions[:1]), **columns)

    def _conduction(self, gas: Gas, supply: float, gap: float) -> sparse.csr_array | None:
        if self._layers and (added := self._layers.conductivity(gas, supply, gap)[0]).any():
            matrix = self._layers.slopes.gram(added)
            return matrix if self._seepage is None else matrix + self._seepage
        return self._seepage

    @cached_property
    def _layers(self) -> Layers | None:
        plain = self.space.plain if isinstance(self.space, GroovedSpace) else self.space
        return Layers.of(self.system, plain) if self.system.pad.motion.velocity else None

    @cached_property
    def _arms(self) -> Array:
        """Of the moments, as a mean over the mirror images."""
        places = self.space.points.places
        for mirror in self.mirrors:
            places = (places + mirror.reflect(places)) / 2
        return np.array(tilt_arms(places))

    @cached_property
    def motions(self) -> Array:
        """A lift and, for a pad with a form, each tilt."""
        return np.array([np.ones(len(self.rises)), *(self._arms if self.system.pad.form else ())])

    @cached_property
    def _order(self) -> Array:
        free, nodes = self.system.free, self.system.nodes
        return np.append(np.arange(free), free + np.roll(np.arange(nodes.size), len(nodes.held)))

    @cached_property
    def _back(self) -> Array:
        return np.argsort(self._order)

    @cached_property
    def _in_opening(self) -> Array:
        """For each point of the face."""
        system = self.system
        held = system.face.sampler[:, system.free + len(system.nodes.counts) :]
        return np.isclose(held.sum(axis=1), 1.0, rtol=1e-12)

    @cached_property
    def _seepage(self) -> sparse.csr_array | None:
        if not (seepage := self.system.pad.feed.seepage):
            return None
        face = self.space.face
        porous = replace(face, weights=face.weights * ~self._in_opening)
        return replace(self.space, face=porous).seepage(seepage)

    def _reordered(self, rule: Quadrature) -> Quadrature:
        return replace(rule, sampler=rule.sampler[:, self._order])


def settled(state: State, imbalances: Array) -> Array:
    """The small changes of u that cancel these changes of the residual."""
    live, changes = np.flatnonzero(~state.is_fixed), np.zeros(imbalances.shape)
    matrix = state.by_square[live][:, live] if state.is_fixed.any() else state.by_square
    changes[live] = -film_solver(matrix)(imbalances[live])
    return changes
