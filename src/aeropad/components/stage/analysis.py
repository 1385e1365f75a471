"""`stage analyse`."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from aeropad.analyses import arguments
from aeropad.components.stage import files
from aeropad.components.stage.assembly import (
    carriage_of,
    cautions_of,
    is_stable,
    static_pads,
    too_quick,
    top_frequency,
)
from aeropad.components.stage.equations.body import about
from aeropad.components.stage.equations.capacity import Capacity, capacities
from aeropad.components.stage.equations.linear import Linear, System
from aeropad.components.stage.equations.statics import Pose, equilibrium
from aeropad.components.stage.equations.supports import named
from aeropad.components.stage.pages.analysis import analysis_page
from aeropad.components.stage.study import StageStudy
from aeropad.errors import blaming
from aeropad.lumped.dynamic.network import TOP_FREQUENCY
from aeropad.physics.arrays import Array
from aeropad.pipeline.result import Content, Result
from aeropad.pipeline.study.base import Source
from aeropad.pipeline.workers.parallel import Runner, one_thread
from aeropad.results.report.page import Page

SHOWN_FREQUENCIES, DECADES = 240, 2.5
# A pad past its range matters to a capacity while it bears this share of the greatest pad load.
TELLING_SHARE = 0.1


@dataclass(frozen=True, eq=False, repr=False)
class StageAnalysis(Result):
    """In SI units. Six-vectors and matrices run over x, y, z, rx, ry and rz."""

    PAGE = "stage.html"
    study: StageStudy
    displacement: Array
    rotation: Array
    gaps: Array
    loads: Array
    mass_flow: float
    stiffness: Array
    """About the origin."""
    frequencies: Array
    damping_ratios: Array | None
    stable: bool | None
    """This and the damping are None if a pad has a static model."""
    compliance_frequencies: Array
    compliance: Array
    """At the tool point, a matrix for each frequency."""
    _rest: Pose
    _linear: Linear
    _least_gap: float
    _limits: list[Capacity]
    _notes: list[str]

    @property
    def capacities(self) -> dict[str, float | None]:
        """By direction, as in "-z" or "+rx". None where no pad sets a limit."""
        return {limit.direction: limit.load for limit in self._limits}

    @cached_property
    def state_space(self) -> System:
        """Its inputs and outputs are those of state_space.json."""
        return files.at_ports(self._linear)

    def summary(self) -> dict[str, Any]:
        """The content of stage.json."""
        return (
            {"format": files.FORMAT, "study": self.study.name}
            | files.rest_json(self._rest, self._linear)
            | files.linear_json(self._linear, self.study.tool_name, self.stable)
            | files.capacity_json(self._least_gap, self._limits)
            | {"cautions": self._notes}
        )

    def _files(self) -> dict[str, Content]:
        written: dict[str, Content] = {
            "stage.json": self.summary(),
            "compliance.csv": files.compliance_table(self.compliance_frequencies, self.compliance),
        }
        if self.damping_ratios is not None:
            written["state_space.json"] = files.state_space_text(self.state_space, self._notes)
        return written

    def _layout(self) -> Page:
        table = files.compliance_table(self.compliance_frequencies, self.compliance)
        return analysis_page(self.summary(), table, self._linear, self.study.gas.litres)


def analyse(
    study: StageStudy | Source = "table",
    *,
    frequencies: ArrayLike | None = None,
    cache: bool = True,
    progress: bool = False,
) -> StageAnalysis:
    """The equilibrium, stiffness, modes and capacity. `frequencies` are the compliance's, in Hz."""
    study = StageStudy.load(study)
    asked = None if frequencies is None else arguments.frequencies(frequencies, (1.0, 1.0))
    carriage = carriage_of(study, cache, Runner(shows_progress=progress))
    least_gap = study.document.stage.least_gap or max(
        own.film.gaps[0] + own.film.rises.min() for own in carriage.supports
    )
    with blaming(study.label), one_thread():
        rest = equilibrium(carriage)
        linear, limits = Linear.about(rest), capacities(rest, least_gap)
        modes, shown = linear.modes, _usual_frequencies(linear) if asked is None else asked
        at_tool = about(carriage.tool) @ linear.compliance(shown) @ about(carriage.tool).T
    notes = cautions_of(rest, linear) + _capacity_cautions(rest, least_gap, limits)
    if lost := [limit.direction for limit in limits if limit.limit == "not found"]:
        notes.append(f"the search for the capacity along {', '.join(lost)} did not converge.")
    motion, ratios = carriage.freedom.at_origin(rest.motion), [m.damping_ratio for m in modes]
    return StageAnalysis(
        study=study,
        displacement=motion[:3],
        rotation=motion[3:],
        gaps=np.array([at[0] - own.film.gap_offset for own, at in rest.placed]),
        loads=np.array([film.forces[0] for film in rest.films]),
        mass_flow=sum(film.flow for film in rest.films),
        stiffness=linear.stiffness,
        frequencies=np.array([mode.frequency for mode in modes]),
        damping_ratios=None if static_pads(carriage) else np.array(ratios),
        stable=is_stable(rest, linear),
        compliance_frequencies=shown,
        compliance=at_tool,
        _rest=rest,
        _linear=linear,
        _least_gap=least_gap,
        _limits=limits,
        _notes=notes + too_quick(carriage, "the compliance is asked for at", shown),
    ).warned()


def _usual_frequencies(linear: Linear) -> Array:
    """Up to the models' limit, with each damped resonance among them."""
    top = top_frequency(linear.carriage)
    top = top if np.isfinite(top) else TOP_FREQUENCY
    peaks = [m.frequency for m in linear.modes if m.frequency < top and abs(m.damping_ratio) > 1e-6]
    return np.union1d(np.geomspace(top / 10**DECADES, top, SHOWN_FREQUENCIES), peaks)


def _capacity_cautions(rest: Pose, least_gap: float, limits: list[Capacity]) -> list[str]:
    if len(tight := np.flatnonzero(rest.least_clearances <= least_gap)):
        return [
            f"{named([rest.carriage.supports[number] for number in tight])}: the clearance at rest "
            f"is already under the least gap of {least_gap * 1e6:.4g} µm, so the carriage takes no "
            "further load. Lessen the load, or lower stage.least_gap."
        ]
    beyond = {limit.direction: _out_of_range(limit.pose) for limit in limits if limit.pose}
    if not (numbers := sorted({number for own in beyond.values() for number in own})):
        return []
    return [
        f"{named([rest.carriage.supports[number] for number in numbers])}: the capacity along "
        f"{', '.join(name for name, own in beyond.items() if own)} takes the gap or the tilt past "
        "the model's range, so it is an extrapolation. Raise stage.least_gap, or widen the gaps "
        "of the pad's study."
    ]


def _out_of_range(pose: Pose) -> list[int]:
    loads = np.abs([film.forces[0] for film in pose.films])
    # The search ends within its tolerance of a gap that may be the very end of the range.
    return [
        number
        for number, (own, at) in enumerate(pose.placed)
        if loads[number] > TELLING_SHARE * loads.max()
        and own.film.complaints(at[None])
        and own.film.complaints(at[None] + own.film.level(1e-4 * at[0]))
    ]
