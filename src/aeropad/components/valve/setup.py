"""From a study's [valve] section to a circuit and a design target."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from aeropad.components.valve.equations import design
from aeropad.components.valve.equations.checks import LOADS, worst_load
from aeropad.components.valve.equations.circuit import Circuit, CompensatedPad, Diaphragm
from aeropad.components.valve.equations.design import Design, Target
from aeropad.components.valve.equations.identified import IdentifiedRatios
from aeropad.components.valve.equations.statics import static_curve
from aeropad.components.valve.equations.true_film import TrueFilm
from aeropad.components.valve.feedback import true_film
from aeropad.components.valve.keys import ValveSection
from aeropad.errors import InputError
from aeropad.lumped.laws import GROOVED_PAD_LAW
from aeropad.lumped.plateau import PlateauPad
from aeropad.lumped.single_volume import LawPair, Ratios, SingleVolume
from aeropad.lumped.surrogate import Surrogate
from aeropad.physics.points import (
    OperatingPoints,
    check_diameters,
    check_gaps,
    check_supplies,
    describe_point,
)
from aeropad.pipeline.study.base import Source, at_key, beside
from aeropad.pipeline.study.study import Study, load_study
from aeropad.results.model_file import read_model
from aeropad.results.network_file import is_network_file, read_network

TRUE_FILM = ("film", "fem", "dynamic-network")
# A law whose load is farther than this from the true film's gets a warning.
FAR_OFF = 0.05


@dataclass(frozen=True)
class Setup:
    study: Study
    section: ValveSection
    circuit: Circuit
    target: Target
    model: Surrogate | None
    model_path: Path | None
    true_film: TrueFilm

    @classmethod
    def of(
        cls,
        source: Study | Source,
        optimise: bool = False,
        model_file: str | Path | None = None,
        cache: bool = True,
    ) -> "Setup":
        study = load_study(source)
        changes = {"valve.design": "widest"} if optimise else {}
        changes |= {"valve.pad_model": str(model_file)} if model_file else {}
        if changes and "valve" in study.sections:
            study = study.replace(changes)
        section, gas = study.sections.get("valve"), study.gas
        if section is None:
            raise InputError(
                f"{study.label}: has no [valve] section. `aeropad init valve` shows one."
            )
        supply = section.supply_pressure.absolute(gas.ambient_pressure)
        with at_key(study.label, "valve"):
            _check(study, section, supply)
            diameter = section.hole_diameter or float(study.diameters[0])
            check_diameters(np.array([diameter]))
            study.pad.check_layout(diameter)
            truth = true_film(study, section, diameter, (section.design_gap,) * 2, supply, cache)
        pad = PlateauPad(gas, study.pad.equal_holes(diameter), study.pad.plateau)
        path = _model_path(study, section.pad_model)
        is_true = (section.pad_model or "").lower() in TRUE_FILM or bool(
            path and is_network_file(path)
        )
        if is_true and path:
            _check_pad(study, path, read_network(path).pad == study.describe())
        model = _model_of(study, path) if path and not is_true else None
        ratios: Ratios = (
            IdentifiedRatios.of(model, pad, diameter)
            if model
            else LawPair(GROOVED_PAD_LAW, GROOVED_PAD_LAW)
        )
        large, small = section.diaphragm_diameters
        circuit = Circuit(
            film=SingleVolume(pad, diameter, ratios, study.pad.recess_volume),
            supply_pressure=supply,
            nozzle_diameter=section.nozzle_diameter,
            bypass_opening=section.bypass_opening,
            diaphragm_area=math.pi / 4 * abs(large**2 - small**2),
            feedback_diameter=section.feedback_diameter,
            supply_volume=section.supply_volume,
            feedback_volume=section.feedback_volume,
            laminar_ratio=section.laminar_ratio,
            true_film=truth if is_true else None,
        )
        given = section.reference_pressure
        reference = given.absolute(gas.ambient_pressure) if given else None
        return cls(
            study,
            section,
            circuit,
            Target(section.design_gap, section.rest_opening or 0.0, reference),
            model,
            path,
            truth,
        )

    @property
    def law(self) -> str:
        if self.circuit.true_film:
            return "the true film"
        if self.model:
            return f"the identified {self.model.name} model"
        return "the empirical law 1 − 0.02^(5/h)"

    def given(self) -> Design | None:
        """The diaphragm that the study fixes, if it does."""
        stiffness, target = self.section.diaphragm_stiffness, self.target
        if stiffness is None:
            return None
        if target.reference_pressure is None:
            return design.two_point(self.circuit, target, stiffness)
        diaphragm = Diaphragm(stiffness, target.reference_pressure, target.rest_opening)
        return design.assess(CompensatedPad(self.circuit, diaphragm), target.gap)

    def chosen(self) -> tuple[str, Design]:
        if given := self.given():
            return "given", given
        return self.section.design, design.design(self.circuit, self.target, self.section.design)

    def cautions(self, pad: CompensatedPad, loads: tuple[float, float]) -> list[str]:
        """The pad's own between these loads, and where its law is not to be trusted there."""
        some = np.linspace(*loads, LOADS)
        curve = static_curve(pad, some)
        ends = curve.inlet_pressure[[0, -1]], curve.gap[[0, -1]]
        points = OperatingPoints.of(self.circuit.film.diameter, *ends)
        cautions = self.study.cautions_at(points)
        if self.circuit.true_film:
            return cautions
        if self.model:
            cautions += self.model.cautions_at(points) + self.model.valid.complaints(points)
        elif not self.study.pad.grooves:
            cautions.append(
                "the empirical law is for grooved pads, and this one has no groove. Use --model."
            )
        if (worst := worst_load(pad, some, self.true_film)).share > FAR_OFF:
            cautions.append(
                f"{self.law} is {100 * worst.share:.0f} % from the finite elements: at "
                f"{describe_point(0.0, worst.inlet, worst.gap)} it gives {worst.load:.0f} N, where "
                f"they give {worst.true_load:.0f} N. Use --model film."
            )
        return list(dict.fromkeys(cautions))


def _check(study: Study, section: ValveSection, supply: float) -> None:
    pad = study.pad
    check_supplies(np.array([supply]), study.gas)
    check_gaps(np.array([section.design_gap]))
    if not pad.feed.centres or pad.form:
        raise InputError("a valve needs a pad with holes, and with no [form]. Remove that section.")
    pad.motion.refuse("its pad")
    if reason := pad.why_no_plateau:
        raise InputError(f"a valve cannot feed this pad, as {reason}. Remove the openings.")
    if section.hole_diameter is None and len(study.diameters) > 1:
        raise InputError(
            'the sweep has several hole diameters. Choose one, as in hole_diameter = "0.5 mm".'
        )
    if len(set(section.diaphragm_diameters)) == 1:
        raise InputError("equal diaphragm_diameters give no force. Make them differ.")
    if (
        section.reference_pressure
        and section.reference_pressure.absolute(study.gas.ambient_pressure) <= 0
    ):
        raise InputError("reference_pressure is not above vacuum. Raise it.")
    if (
        section.reference_pressure
        and section.rest_opening is not None
        and not section.diaphragm_stiffness
    ):
        raise InputError("a design finds either reference_pressure or rest_opening. Remove one.")


def _model_path(study: Study, written: str | None) -> Path | None:
    if written is None or written.lower() in ("empirical", *TRUE_FILM):
        return None
    return beside(study.path, written)


def _check_pad(study: Study, path: Path, is_its_own: bool) -> None:
    if not is_its_own:
        raise InputError(
            f"{path}: is a model of another pad than the valve's ({study.pad.describe()}). "
            "Run `aeropad run` on the valve's study, and use one of its models."
        )


def _model_of(study: Study, path: Path) -> Surrogate:
    model = read_model(path)
    _check_pad(study, path, model.pad == study.pad.describe() and not model.supply_offset)
    # A valve's gaps are true ones.
    low, high = (gap + model.gap_offset for gap in model.valid.gap)
    return replace(model, gap_offset=0.0, valid=replace(model.valid, gap=(low, high)))
