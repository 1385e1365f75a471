"""models/NAME.json. The classes here are the file format; SI units throughout."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, PositiveFloat

from aeropad.errors import InputError
from aeropad.files import write_text
from aeropad.lumped.corrections import QUANTITIES, Corrections
from aeropad.lumped.laws import LawKind, LawTable
from aeropad.lumped.network import Network
from aeropad.lumped.plateau import LawModel, PlateauPad, RatioKind
from aeropad.lumped.surrogate import Span, Surrogate, ValidRange
from aeropad.lumped.tables import Table
from aeropad.physics.arrays import Array
from aeropad.physics.cautions import gas_cautions
from aeropad.physics.gas import Gas
from aeropad.physics.nodes import Nodes
from aeropad.physics.points import OperatingPoints, check_points
from aeropad.physics.restrictors import PASSAGE_START
from aeropad.physics.shapes import Plateau
from aeropad.results.stored import GasPart, NodesPart, Part, array_of, checking, layout, read_stored

FORMAT = 2
Knots = Annotated[list[float], Field(min_length=1)]


class RangePart(Part):
    hole_diameter_m: Span
    supply_pressure_Pa_abs: Span
    gap_m: Span


class TablePart(Part):
    diameters: Knots
    gaps: Knots
    values: list[Any]

    def build(self, *shape: int) -> Table:
        diameters, gaps = _ascending(self.diameters), _ascending(self.gaps)
        return Table(diameters, gaps, array_of(self.values, len(diameters), len(gaps), *shape))


class CorrectionsPart(Part):
    supplies: Knots
    shares: TablePart
    suction: float

    def build(self) -> Corrections:
        shares = self.shares.build(len(self.supplies), len(QUANTITIES))
        return Corrections(_ascending(self.supplies), shares, self.suction)


class NetworkPart(Part):
    resistance_scale: TablePart
    resistance: TablePart
    load_scale: TablePart
    weights: TablePart
    field_scale: TablePart
    fractions: list[list[float]]
    contact_gap: float
    corrections: CorrectionsPart | None = None

    def build(self, gas: Gas, nodes: Nodes) -> Network:
        count, terms = nodes.size, len(self.fractions)
        return Network(
            gas,
            nodes,
            self.resistance_scale.build(),
            self.resistance.build(count, count),
            self.load_scale.build(),
            self.weights.build(terms),
            self.field_scale.build(),
            array_of(self.fractions, terms, count),
            self.contact_gap,
            self.corrections.build() if self.corrections else None,
        )


class LawPart(Part):
    kind: LawKind
    diameters: Knots
    supplies: Knots
    coefficients: list[Any]

    def build(self) -> LawTable:
        diameters, supplies = _ascending(self.diameters), _ascending(self.supplies)
        return LawTable(
            self.kind,
            diameters,
            supplies,
            array_of(self.coefficients, len(diameters), len(supplies), 3),
        )


class LawsPart(Part):
    ratio: RatioKind
    area: PositiveFloat
    effective_area: PositiveFloat
    leakage: PositiveFloat
    load_law: LawPart
    flow_law: LawPart

    def build(self, gas: Gas, nodes: Nodes) -> LawModel:
        if nodes.size != 1 or nodes.restrictor is None:
            raise ValueError("laws need one node with a restrictor")
        pad = PlateauPad(
            gas, nodes, Plateau(self.area, self.effective_area, self.leakage), self.ratio
        )
        return LawModel(pad, self.load_law.build(), self.flow_law.build())


class ModelFile(Part):
    format: Literal[1, 2]
    name: str
    study: str
    pad: str
    valid_range: RangePart
    gap_offset: float
    supply_offset: float
    cautions: tuple[str, ...] = ()
    gas: GasPart
    nodes: NodesPart
    laws: LawsPart | None = None
    network: NetworkPart | None = None

    def build(self) -> Surrogate:
        part = self.laws or self.network
        if part is None or (self.laws and self.network):
            raise ValueError("it needs either laws or a network")
        core = part.build(self.gas.build(), self.nodes.build())
        valid = ValidRange(*dict(self.valid_range).values())
        offsets = self.gap_offset, self.supply_offset
        model = Surrogate(self.name, core, valid, self.study, self.pad, *offsets, self.cautions)
        return _from_format_1(model) if self.format == 1 else model


def _from_format_1(model: Surrogate) -> Surrogate:
    """Such a model was made with an inherent law without end, and orifices blind to grooves."""
    nodes, cautions = model.core.nodes, gas_cautions(model.gas)
    if nodes.restrictor:
        diameter, gap = model.valid.hole_diameter[0], model.valid.gap[1] + model.gap_offset
        rises, sections = nodes.rim(diameter)
        is_past = gap + rises + sections / (np.pi * diameter) > PASSAGE_START * diameter
        if (is_past if nodes.restrictor.kind == "inherent" else sections).any():
            cautions.append(
                "this model was identified with a restrictor law that overlooked the bore or the "
                "groove. It now runs with the right law; run its study again to refit it."
            )
    return replace(model, cautions=tuple(cautions))


def write_model(path: Path, model: Surrogate) -> None:
    core = model.core
    content: dict[str, Any] = {
        "format": FORMAT,
        "name": model.name,
        "study": model.study,
        "pad": model.pad,
        "valid_range": dict(zip(RangePart.model_fields, vars(model.valid).values(), strict=True)),
        "gap_offset": model.gap_offset,
        "supply_offset": model.supply_offset,
        "cautions": model.cautions,
        "gas": core.gas,
        "nodes": core.nodes,
    }
    if isinstance(core, Network):
        content["network"] = {name: getattr(core, name) for name in NetworkPart.model_fields}
    else:
        laws = {"load_law": core.load_law, "flow_law": core.flow_law}
        content["laws"] = {"ratio": core.pad.ratio, **vars(core.pad.plateau), **laws}
    write_text(path, layout(content) + "\n")


def read_model(path: Path) -> Surrogate:
    cure = "Use a file from the models folder of a run, or run `aeropad identify` again."
    content = read_stored(path, cure)
    if "kind" in content:
        raise InputError(f"{path}: is no static model, but one for `aeropad simulate`. {cure}")
    with checking(path, content, FORMAT, cure):
        model = ModelFile.model_validate(content).build()
        _try_out(model)
    return model


def _try_out(model: Surrogate) -> None:
    """Numbers of the right shape can still be no model: a singular matrix, a negative base."""
    spans = vars(model.valid).values()
    if any(low > high for low, high in spans):
        raise ValueError("a valid range runs backward")
    check_points(corners := OperatingPoints.grid(*spans), model.gas, model.has_holes)
    with np.errstate(divide="raise", invalid="raise", over="raise"):
        model.evaluate(corners)


def _ascending(knots: list[float]) -> Array:
    if (np.diff(knots) <= 0).any():
        raise ValueError("the knots of a table do not ascend")
    return np.array(knots)
