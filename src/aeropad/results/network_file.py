"""dynamic-network.json. The classes here are the file format; SI units throughout."""

from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, NonNegativeFloat, PositiveFloat

from aeropad.errors import InputError
from aeropad.lumped.dynamic.network import NAME, DynamicNetwork, Scope
from aeropad.lumped.surrogate import Span
from aeropad.physics.arrays import Array
from aeropad.physics.dynamic_film import DynamicFilm, Points
from aeropad.physics.matrices import MatrixPolynomial
from aeropad.physics.points import OperatingPoints, check_points
from aeropad.results.stored import GasPart, NodesPart, Part, array_of, checking, layout, read_stored

FORMAT = 1
Places = Annotated[list[tuple[float, float]], Field(min_length=1)]
Power = Annotated[int, Field(ge=0, le=3)]


class RangePart(Part):
    supply_pressure_Pa_abs: Span
    gap_m: Span
    top_frequency_Hz: PositiveFloat
    tilt_share: NonNegativeFloat


class ConductionPart(Part):
    powers: Annotated[list[tuple[Power]] | list[tuple[Power, Power, Power]], Field(min_length=1)]
    upper_triangles: list[Any]

    def build(self, size: int) -> MatrixPolynomial:
        rows, columns = np.triu_indices(size)
        values = array_of(self.upper_triangles, len(self.powers), len(rows))
        terms = np.zeros((len(values), size, size))
        terms[:, rows, columns] = terms[:, columns, rows] = values
        return MatrixPolynomial(np.array(self.powers), terms)


class PointsPart(Part):
    sampler: list[Any]
    areas: list[NonNegativeFloat]
    volumes: list[float]
    places: Places

    def build(self, size: int) -> Points:
        count = len(self.places)
        areas, volumes = array_of(self.areas, count), array_of(self.volumes, count)
        return Points(array_of(self.sampler, count, size), areas, volumes, _complex(self.places))


class NetworkFile(Part):
    format: Literal[1]
    kind: Literal["dynamic-network"]
    study: str
    pad: str
    valid_range: RangePart
    cautions: tuple[str, ...]
    errors: dict[str, float]
    hole_diameter: NonNegativeFloat
    gap_offset: float
    gas: GasPart
    nodes: NodesPart
    node_places: Places
    lookouts: Places
    lookout_rises: list[float]
    intake: list[float]
    conduction: ConductionPart
    points: PointsPart

    def build(self) -> DynamicNetwork:
        size, nodes, valid = len(self.intake), self.nodes.build(), self.valid_range
        if size <= nodes.size or len(self.node_places) != len(nodes.counts):
            raise ValueError("its nodes do not match its fields")
        film = DynamicFilm(
            gas=self.gas.build(),
            diameter=self.hole_diameter,
            nodes=nodes,
            node_places=_complex(self.node_places),
            conduction=self.conduction.build(size),
            points=self.points.build(size),
            intake=np.array(self.intake),
            lookouts=_complex(self.lookouts),
            lookout_rises=array_of(self.lookout_rises, len(self.lookouts)),
        )
        low, high = (gap + self.gap_offset for gap in valid.gap_m)
        scope = Scope(
            (low, high), valid.supply_pressure_Pa_abs, valid.top_frequency_Hz, valid.tilt_share
        )
        return DynamicNetwork(
            film, scope, self.gap_offset, self.study, self.pad, self.cautions, self.errors
        )


def network_text(network: DynamicNetwork) -> str:
    film, scope = network.film, network.scope
    rows, columns = np.triu_indices(len(film.intake))
    content = {
        "format": FORMAT,
        "kind": NAME,
        "study": network.study,
        "pad": network.pad,
        "valid_range": {
            "supply_pressure_Pa_abs": scope.supplies,
            "gap_m": network.valid.gap,
            "top_frequency_Hz": scope.top_frequency,
            "tilt_share": scope.tilt_share if film.motions > 1 else 0.0,
        },
        "cautions": network.cautions,
        "errors": dict(network.errors),
        "hole_diameter": film.diameter,
        "gap_offset": network.gap_offset,
        "gas": film.gas,
        "nodes": film.nodes,
        "node_places": _pairs(film.node_places),
        "lookouts": _pairs(film.lookouts),
        "lookout_rises": film.lookout_rises,
        "intake": film.intake,
        "conduction": {
            "powers": film.conduction.powers,
            "upper_triangles": film.conduction.terms[:, rows, columns],
        },
        "points": vars(film.points) | {"places": _pairs(film.points.places)},
    }
    return layout(content) + "\n"


def is_network_file(path: Path) -> bool:
    """Whether a model's file holds a dynamic network, and not a static model."""
    return read_stored(path, "Use a file that aeropad wrote.").get("kind") == NAME


def read_network(path: Path) -> DynamicNetwork:
    cure = "Make one with `aeropad reduce`."
    content = read_stored(path, cure)
    if content.get("kind") != NAME:
        raise InputError(f"{path}: is no dynamic network, so it knows nothing of time. {cure}")
    with checking(path, content, FORMAT, cure):
        network = NetworkFile.model_validate(content).build()
        _try_out(network)
    return network


def _try_out(network: DynamicNetwork) -> None:
    film, spans = network.film, vars(network.valid).values()
    if any(low > high for low, high in spans):
        raise ValueError("a valid range runs backward")
    check_points(OperatingPoints.grid(*spans), film.gas, film.nodes.restrictor is not None)
    with np.errstate(divide="raise", invalid="raise", over="raise"):
        for gap in network.scope.gaps:
            frame = film.placed(np.pad([gap], (0, film.motions - 1)))
            np.linalg.cholesky(frame.conduction[: film.size, : film.size])
            frame.rest(network.scope.supplies[1])


def _pairs(places: Array) -> Array:
    return np.column_stack([places.real, places.imag])


def _complex(pairs: list[tuple[float, float]]) -> Array:
    return np.array(pairs) @ np.array([1, 1j])
