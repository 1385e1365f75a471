"""`stage move`."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from aeropad import units
from aeropad.analyses import arguments
from aeropad.analyses.arguments import Quantity
from aeropad.analyses.courses import Table
from aeropad.components.stage import files, inputs
from aeropad.components.stage.assembly import carriage_of, is_stable, require_dynamic
from aeropad.components.stage.equations.body import AXES, about
from aeropad.components.stage.equations.course import Course
from aeropad.components.stage.equations.guide import Guide, Profile
from aeropad.components.stage.equations.linear import Linear
from aeropad.components.stage.equations.transient import History, run
from aeropad.components.stage.move_cautions import move_cautions
from aeropad.components.stage.pages.move import move_page
from aeropad.components.stage.study import StageStudy
from aeropad.errors import AeropadError, blaming
from aeropad.physics.arrays import Array
from aeropad.pipeline.result import Content, Result
from aeropad.pipeline.study.base import Source, beside
from aeropad.pipeline.workers.parallel import Runner, one_thread
from aeropad.results.report.page import Page

# By default a run goes on until its slowest mode has decayed this much, but for few periods.
DECAY, MOST_PERIODS, LEAST_DWELL = 1e3, 30, 0.01
PROGRESS_MARKS = 100


@dataclass(frozen=True, eq=False, repr=False)
class StageMove(Result):
    """In SI units."""

    PAGE = "move.html"
    study: StageStudy
    frame: pd.DataFrame
    """A row for each step, with the columns of move.csv less their units."""
    straightness: pd.DataFrame | None
    """The same for straightness.csv, if a guide was given."""
    ending: str
    """One of completed, contact, lift-off and no solution."""
    least_clearance: float
    settling_time: float | None
    """From the end of the move, or the forces' last change. None if the run ends unsettled."""
    _course: Course
    _history: History
    _notes: list[str]

    def summary(self) -> dict[str, Any]:
        """The content of move.json."""
        history, errors = self._history, self.frame[[f"error_{axis}" for axis in AXES]].to_numpy()
        row, pad = np.unravel_index(history.clearances.argmin(), history.clearances.shape)
        labels, driven = [own.label for own in self._course.carriage.supports], self._course.move
        return {
            "format": files.FORMAT,
            "study": self.study.name,
            "ending": self.ending,
            "pads": labels,
            "least_clearance_um": files.rounded(self.least_clearance, 1e6),
            "least_clearance_pad": labels[pad],
            "least_clearance_time_s": files.rounded(history.times[row]),
            "tool": self.study.tool_name,
            "peak_error_um": files.rounded(np.abs(errors[:, :3]).max(axis=0), 1e6),
            "peak_rotation_urad": files.rounded(np.abs(errors[:, 3:]).max(axis=0), 1e6),
            "final_error_um": files.rounded(errors[-1, :3], 1e6),
            "settling_band_um": files.rounded(self.study.document.move.settling_band, 1e6),
            "settling_time_s": self.settling_time and files.rounded(self.settling_time),
            "peak_drive_force_N": driven and files.rounded(self.frame["drive_force"].abs().max()),
            "straightness": None if self.straightness is None else _ranges(self.straightness),
            "cautions": self._notes,
        }

    def _tables(self) -> dict[str, pd.DataFrame]:
        frames = {"move.csv": self.frame, "straightness.csv": self.straightness}
        return {
            name: files.in_units(frame, self.study.gas)
            for name, frame in frames.items()
            if frame is not None
        }

    def _files(self) -> dict[str, Content]:
        return {"move.json": self.summary(), **self._tables()}

    def _layout(self) -> Page:
        tables = self._tables()
        return move_page(
            self.summary(), tables["move.csv"], tables.get("straightness.csv"), self._course
        )


def move(
    study: StageStudy | Source = "table",
    *,
    distance: Quantity | None = None,
    time: Quantity | None = None,
    law: str | None = None,
    forces: Table | None = None,
    guide: Table | None = None,
    cache: bool = True,
    progress: bool = False,
) -> StageMove:
    """The nonlinear carriage from rest. The keywords take the place of those of [move].

    Given `forces` alone, the study's own move is left out.
    """
    study = _with_options(StageStudy.load(study), distance, time, law, forces, guide)
    section, runner = study.document.move, Runner(shows_progress=progress)
    require_dynamic(study)
    forces = beside(study.path, section.forces) if forces is None and section.forces else forces
    table = None if forces is None else inputs.read_forces(forces)
    profiles = _profiles(study, guide)
    with blaming(study.label):
        inputs.check_move(section, table is not None, guide is not None)
    carriage = carriage_of(study, cache, runner)
    with blaming(study.label), one_thread():
        travel, way = inputs.move_of(section, carriage), None
        if travel and any(profiles):
            ends = travel.start, travel.start + travel.distance
            way = Guide.of(carriage.supports, profiles, travel.direction, ends)
        course = Course(carriage, travel, table, way)
        linear = Linear.about(course.rest)
        history = _run(course, _end(course, linear, section.dwell), runner)
        settles = is_stable(course.rest, linear)
        settling = _settling_time(course, history, section.settling_band) if settles else None
    return StageMove(
        study=study,
        frame=_frame(course, history),
        straightness=_straightness(course, linear),
        ending=history.ending,
        least_clearance=float(history.clearances.min()),
        settling_time=settling,
        _course=course,
        _history=history,
        _notes=move_cautions(course, linear, history),
    ).warned()


def _with_options(
    study: StageStudy,
    distance: Quantity | None,
    time: Quantity | None,
    law: str | None,
    forces: Table | None,
    guide: Table | None,
) -> StageStudy:
    """They go into the study, so that the copy which is saved with the results holds them."""
    metres = arguments.optional("distance", distance, units.LENGTH, signed=True)
    seconds = arguments.optional("time", time, units.TIME)
    given = {"distance": None if metres is None else f"{metres!r} m", "law": law}
    given["time"] = seconds and f"{seconds!r} s"  # type: ignore[assignment]
    section = dict(study.table.get("move", {}))
    if forces is not None and guide is None and not any(given.values()):
        section = {key: section[key] for key in section.keys() - {"distance", "time", "guide"}}
    if law is not None and law != section.get("law"):
        section.pop("fractions", None)
    for key, table in (("forces", forces), ("guide", guide)):
        if isinstance(table, str | Path):
            given[key] = str(table)
        elif table is not None:
            section.pop(key, None)
    section |= {key: value for key, value in given.items() if value is not None}
    return study if section == study.table.get("move", {}) else study.replace({"move": section})


def _profiles(study: StageStudy, guide: Table | None) -> list[Profile | None]:
    names = [entry.guide for entry in study.document.pads]
    common = study.document.move.guide
    if guide is None and common:
        guide = beside(study.path, common)
    read = {name: inputs.read_profile(beside(study.path, name)) for name in {*names} if name}
    shared = None if guide is None else inputs.read_profile(guide)
    return [read[name] if name else shared for name in names]


def _end(course: Course, linear: Linear, dwell: float | None) -> float:
    listed = course.forces.times[-1] if course.forces else 0.0
    if dwell is None and not course.move:
        return float(listed)
    if dwell is None:
        periods = (
            min(np.log(DECAY) / (2 * np.pi * max(mode.damping_ratio, 1e-9)), MOST_PERIODS)
            / mode.frequency
            for mode in linear.modes
        )
        dwell = max(LEAST_DWELL, *periods, 0.0)
    return float(max(listed, course.last_change + dwell))


def _run(course: Course, end: float, runner: Runner) -> History:
    done = 0
    with runner.progress("Move", PROGRESS_MARKS) as advance:

        def on_time(time: float) -> None:
            nonlocal done
            while done + 1 <= PROGRESS_MARKS * time / end:
                done += 1
                advance()

        return run(course.rest, course, course.times(end), on_time=on_time)


def _settling_time(course: Course, history: History, band: float) -> float | None:
    """The tool point counts as settled within `band` of where it will come to rest."""
    if history.ending != "completed" or history.times[-1] <= course.last_change:
        return None
    with suppress(AeropadError):
        final, at_tool = course.final_motion(history.times[-1]), about(course.carriage.tool)[:3]
        after = history.times >= course.last_change * (1 - 1e-12)
        times = history.times[after] - course.last_change
        misses = np.linalg.norm((history.motions[after] - final) @ at_tool.T, axis=1)
        if not len(outside := np.flatnonzero(misses > band)):
            return 0.0
        # A run that ends just inside the band may have been about to leave it again.
        if (last := outside[-1]) + 1 < len(times) and times[last] < 0.9 * times[-1]:
            return float(np.interp(band, misses[[last + 1, last]], times[[last + 1, last]]))
    return None


def _errors(motions: Array, course: Course) -> dict[str, Array]:
    at_tool = about(course.carriage.tool) @ motions.T
    return {f"error_{axis}": values for axis, values in zip(AXES, at_tool, strict=True)}


def _frame(course: Course, history: History) -> pd.DataFrame:
    columns = {"time": history.times}
    if travel := course.move:
        columns["position"] = travel.start + travel.at(history.times).position
        columns["drive_force"] = course.drive_force(history.times, history.motions)
    columns |= _errors(history.motions - course.rest.motion, course)
    columns |= {"clearance": history.clearances.min(axis=1), "mass_flow": history.flows.sum(axis=1)}
    pads = list(enumerate(zip(course.carriage.supports, history.positions, strict=True), 1))
    columns |= {f"gap_{n}": rows[:, 0] - own.film.gap_offset for n, (own, rows) in pads}
    return pd.DataFrame(columns | {f"load_{n}": history.loads[:, n - 1] for n, _ in pads})


def _straightness(course: Course, linear: Linear) -> pd.DataFrame | None:
    if course.guide is None or course.move is None:
        return None
    errors = _errors(course.guide.error_motion(linear, course.move.start), course)
    guides = {f"guide_{n}": track.heights for n, track in enumerate(course.guide.tracks, 1)}
    return pd.DataFrame({"position": course.guide.stations} | errors | guides)


def _ranges(straightness: pd.DataFrame) -> dict[str, Any]:
    """From peak to valley."""
    ranges = straightness.max() - straightness.min()
    errors = ranges.filter(like="error_").to_numpy()
    return {
        "guide_um": files.rounded(ranges.filter(like="guide_").to_numpy(), 1e6),
        "error_um": files.rounded(errors[:3], 1e6),
        "rotation_urad": files.rounded(errors[3:], 1e6),
    }
