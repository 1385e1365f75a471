"""`simulate`: a pad in time, by its dynamic network or by the finite elements."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from aeropad import units
from aeropad.analyses import arguments
from aeropad.analyses.arguments import Quantity
from aeropad.analyses.courses import Course, Table
from aeropad.analyses.dynamic_model import DynamicModel
from aeropad.errors import InputError, blaming
from aeropad.invocation import Display
from aeropad.lumped.dynamic.network import NAME, TOP_FREQUENCY, DynamicNetwork
from aeropad.lumped.dynamic.running import History, Inputs, ending_cautions, gap_at, quickness, run
from aeropad.lumped.dynamic.signals import smooth
from aeropad.physics.arrays import Array
from aeropad.physics.dynamic_film import DynamicFilm
from aeropad.physics.gas import Gas
from aeropad.physics.points import GAP_LIMITS, OperatingPoints
from aeropad.pipeline.fingerprint import versions
from aeropad.pipeline.result import BaseResult, Content, origin_of
from aeropad.pipeline.study.base import Source
from aeropad.pipeline.workers.parallel import Runner, one_thread
from aeropad.results.network_file import read_network
from aeropad.results.report.page import Origin, Page
from aeropad.results.report.transient_page import transient_page, transient_table

if TYPE_CHECKING:
    from aeropad.pipeline.study.study import Study
    from aeropad.pipeline.workers.solver import Solver

# Output rows that miss more than this share of a swing get a warning.
MOST_MISSED = 0.02


@dataclass(frozen=True, eq=False, repr=False)
class Transient(BaseResult):
    PAGE = "transient.html"
    steps: pd.DataFrame
    """As `frame`, at every step of the integrator, with `is_row` for the input's own times."""
    ending: str
    """One of completed, contact, lift-off and no solution."""
    _model: str
    _gas: Gas
    _notes: list[str]
    _made_from: Origin

    @property
    def frame(self) -> pd.DataFrame:
        """time, gap, force, mass_flow and supply_pressure; with tilt, the tilts and moments too."""
        return self.steps[self.steps["is_row"]].drop(columns="is_row").reset_index(drop=True)

    def _origin(self) -> Origin:
        return self._made_from

    def _files(self) -> dict[str, Content]:
        about = {
            "format": 1,
            "model": self._model,
            "ending": self.ending,
            "cautions": self.cautions,
        }
        return {"transient.csv": transient_table(self.frame, self._gas), "transient.json": about}

    def _layout(self) -> Page:
        table = transient_table(self.steps, self._gas)
        return transient_page(
            table,
            self._model,
            self.ending,
            self._gas,
            self._notes + _missed(self.steps, self.frame),
        )


def simulate(
    source: "DynamicModel | Study | Source",
    inputs: Table,
    *,
    supply_pressure: Quantity | None = None,
    mass: Quantity | None = None,
    hole_diameter: Quantity | None = None,
    fem: bool = False,
    cache: bool = True,
    progress: bool = False,
) -> Transient:
    """From rest, along the gaps of `inputs`; or, with a `mass`, under its loads.

    A study is reduced first, unless `fem` asks for the finite elements.
    """
    kilograms, runner = (
        arguments.optional("mass", mass, units.MASS),
        Runner(shows_progress=progress),
    )
    source, named = (
        getattr(source, "model", source),
        source if isinstance(source, str | Path) else NAME,
    )
    if isinstance(source, str | Path) and str(source).lower().endswith(".json"):
        source = DynamicModel(read_network(Path(source)))
    if isinstance(source, DynamicModel):
        network = source._network
        if fem or hole_diameter is not None:
            raise InputError("--fem and --diameter are for a study. A model has its own diameter.")
        own = np.array(network.scope.supplies)
        course = Course.of(inputs, network.film.gas, supply_pressure, own, bool(kilograms))
        listing = f"Model: {named}\nInput: {course.source}\n"
        display = Display(ambient=network.film.gas.ambient_pressure)
        origin = Origin(network.study, network.pad, listing, versions(), display)
        return _by_network(network, course, kilograms, runner, origin)

    from aeropad.analyses.networks import measured_network, scope_of
    from aeropad.analyses.solving import checked_point
    from aeropad.pipeline.workers.solver import Solver

    solver = Solver.of(source, cache, runner)
    study = solver.study
    course = Course.of(inputs, study.gas, supply_pressure, study.supplies, bool(kilograms))
    diameter = arguments.diameter(hole_diameter, study.diameters)
    checked_point(study, diameter, course.supplies[0], study.gaps[0])
    if fem:
        return _by_elements(solver, diameter, course, kilograms)
    network, _ = measured_network(solver, diameter, scope_of(study), bool(course.tilts.size))
    return _by_network(network, course, kilograms, runner, origin_of(study))


def _by_network(
    network: DynamicNetwork, course: Course, mass: float | None, runner: Runner, origin: Origin
) -> Transient:
    film = network.film
    if film.motions == 1 and course.tilts.any():
        raise InputError(
            f"{course.source}: has tilts, which this model does not feel. "
            "Make one with `aeropad reduce --tilt`."
        )
    inside = np.geomspace(*network.scope.gaps, 5)
    history, frame = _run(film, course, mass, network.gap_offset, inside, runner)
    cautions = [*ending_cautions(history), *network.cautions, *network.complaints(history)]
    return Transient(frame, history.ending, NAME, film.gas, cautions, origin).warned()


def _by_elements(
    solver: "Solver", diameter: float, course: Course, mass: float | None
) -> Transient:
    from aeropad.analyses.networks import cautions_in_time, film_in_time, scope_of

    study, scope = solver.study, scope_of(solver.study)
    offset, least, frequency = study.pad.gap_offset, scope.gaps[0], TOP_FREQUENCY
    if not mass:
        least = min(
            least,
            max(
                course.lead.min() + offset,
                study.pad.contact_gap + (least - study.pad.contact_gap) / 4,
            ),
        )
        frequency = max(frequency, quickness(course.times, course.lead))
    film = film_in_time(solver, diameter, least, bool(course.tilts.size), frequency)
    history, frame = _run(film, course, mass, offset, np.geomspace(*scope.gaps, 3), solver.runner)
    reached = OperatingPoints.of(diameter, history.supplies.max(), frame["gap"].agg(["min", "max"]))
    cautions = ending_cautions(history) + cautions_in_time(study, reached)
    if history.positions[:, 0].min() < least / 2:
        cautions.append(
            f"the mesh suits gaps from {(least - offset) * 1e6:.3g} µm, and the run goes well "
            "below that. Start the study's sweep at a smaller gap."
        )
    return Transient(frame, history.ending, "fem", study.gas, cautions, origin_of(study)).warned()


def _run(
    film: DynamicFilm,
    course: Course,
    mass: float | None,
    offset: float,
    usual_gaps: Array,
    runner: Runner,
) -> tuple[History, pd.DataFrame]:
    tilts = course.tilts if course.tilts.size else np.zeros((len(course.times), 2))
    tilts, gaps, loads = tilts[:, : film.motions - 1], course.lead + offset, np.zeros(len(tilts))
    with blaming(course.source), one_thread():
        if mass:
            anywhere = np.geomspace(5 * GAP_LIMITS[0], GAP_LIMITS[1], 14)
            first = gap_at(film, tilts[0], course.supplies[0], course.lead[0], usual_gaps, anywhere)
            gaps, loads = np.full(len(tilts), first), course.lead
        elif film.clearance(np.append(gaps[0], tilts[0])) < GAP_LIMITS[0]:
            raise InputError("the film is closed at the first time. Start from an open gap.")
        # Counting from the first time keeps the digits of a clock that started long ago.
        times = course.times - course.times[0]
        signal = smooth(times, np.column_stack([gaps, tilts, course.supplies, loads]))

        def drive(time: float) -> Inputs:
            values = signal(time)
            return Inputs(values[:-2], values[-2], values[-1])

        with runner.progress("Simulation", len(times)) as advance:
            history = run(
                film, drive, times, mass, gives_every_step=True, on_row=lambda _: advance()
            )
    row = times.searchsorted(history.times).clip(max=len(times) - 1)
    is_row = times[row] == history.times
    loads = signal(history.times)[:, -1]
    history = replace(
        history, times=np.where(is_row, course.times[row], course.times[0] + history.times)
    )
    is_row[-1] = True
    return history, _frame(history, loads if mass else None, offset).assign(is_row=is_row)


def _missed(steps: pd.DataFrame, rows: pd.DataFrame) -> list[str]:
    for name in ("gap", "force"):
        swing = np.ptp(steps[name])
        if swing - np.ptp(rows[name]) > MOST_MISSED * swing > 1e-6 * steps[name].abs().max():
            return [
                f"the input's rows miss {100 - 100 * np.ptp(rows[name]) / swing:.0f} % of the "
                f"swing of the {name}, and so does transient.csv. The ranges and the page show all "
                "of it. For more rows, give the input more."
            ]
    return []


def _frame(history: History, loads: Array | None, offset: float) -> pd.DataFrame:
    columns = {
        "time": history.times,
        "gap": history.positions[:, 0] - offset,
        "force": history.forces[:, 0],
        "mass_flow": history.flows,
        "supply_pressure": history.supplies,
    }
    if loads is not None:
        columns["load"] = loads
    for motion, axis in enumerate("xy"[: history.forces.shape[1] - 1], 1):
        columns[f"moment_{axis}"] = history.forces[:, motion]
        columns[f"tilt_{axis}"] = history.positions[:, motion]
    return pd.DataFrame(columns)
