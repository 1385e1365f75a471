"""From a study's [valve] section to a circuit and a design target."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from aeropad.components.valve.equations import design
from aeropad.components.valve.equations.circuit import Circuit, CompensatedPad, Diaphragm
from aeropad.components.valve.equations.design import Design, Target
from aeropad.components.valve.equations.identified import IdentifiedRatios
from aeropad.components.valve.equations.statics import static_curve
from aeropad.components.valve.keys import ValveSection
from aeropad.errors import InputError
from aeropad.lumped.laws import GROOVED_PAD_LAW
from aeropad.lumped.plateau import PlateauPad
from aeropad.lumped.single_volume import LawPair, Ratios, SingleVolume
from aeropad.lumped.surrogate import Surrogate
from aeropad.physics.points import OperatingPoints, check_diameters, check_gaps, check_supplies
from aeropad.pipeline.study.base import Source, at_key, beside
from aeropad.pipeline.study.study import Study, load_study
from aeropad.results.model_file import read_model


@dataclass(frozen=True)
class Setup:
    study: Study
    section: ValveSection
    circuit: Circuit
    target: Target
    model: Surrogate | None
    model_path: Path | None

    @classmethod
    def of(
        cls, source: Study | Source, optimise: bool = False, model_file: str | Path | None = None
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
        pad = PlateauPad(gas, study.pad.equal_holes(diameter), study.pad.plateau)
        path = _model_path(study, section.pad_model)
        model = _model_of(study, path) if path else None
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
        )

    @property
    def law(self) -> str:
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
        """Whether the pad's law is used where it was not made for, between these loads."""
        if self.model is None:
            if self.study.pad.grooves:
                return []
            return [
                "the empirical law is for grooved pads, and this one has no groove. Use --model."
            ]
        curve = static_curve(pad, np.array(loads))
        points = OperatingPoints.of(self.circuit.film.diameter, curve.inlet_pressure, curve.gap)
        return self.model.valid.complaints(points)


def _check(study: Study, section: ValveSection, supply: float) -> None:
    pad = study.pad
    check_supplies(np.array([supply]), study.gas)
    check_gaps(np.array([section.design_gap]))
    if not pad.feed.centres or pad.form:
        raise InputError("a valve needs a pad with holes, and with no [form]. Remove that section.")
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
    if written is None or written.lower() == "empirical":
        return None
    return beside(study.path, written)


def _model_of(study: Study, path: Path) -> Surrogate:
    model = read_model(path)
    if model.pad != study.pad.describe() or model.supply_offset:
        raise InputError(
            f"{path}: is a model of another pad than the valve's ({study.pad.describe()}). "
            "Run `aeropad run` on the valve's study, and use one of its models."
        )
    # A valve's gaps are true ones.
    low, high = (gap + model.gap_offset for gap in model.valid.gap)
    return replace(model, gap_offset=0.0, valid=replace(model.valid, gap=(low, high)))
