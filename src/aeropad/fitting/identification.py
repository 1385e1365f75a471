"""From a map to lumped models."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import pandas as pd

from aeropad.fitting import published
from aeropad.fitting.law_pairs import SOURCES, CurveTask, Pair, fit_curve
from aeropad.fitting.mapper import Mapper
from aeropad.fitting.samples import Samples
from aeropad.fitting.single_node import fit_single_node
from aeropad.lumped.laws import FEWEST_GAPS, LAW_KINDS, LawKind, LawTable
from aeropad.lumped.network import Network
from aeropad.lumped.plateau import LawModel, PlateauPad, RatioKind
from aeropad.lumped.surrogate import Surrogate, ValidRange
from aeropad.physics.gas import Gas
from aeropad.physics.pad import Pad
from aeropad.physics.points import OperatingPoints

Fits = dict[tuple[float, float], dict[LawKind, Pair]]
# A model's name, and which law of a pair gives its force and which its mass balance.
LAW_MODELS = {
    kind + suffix: (kind, uses)
    for suffix, uses in (("", (0, 1)), ("-load", (0, 0)), ("-flow", (1, 1)))
    for kind in LAW_KINDS
}
COEFFICIENT_COLUMNS = [
    "hole_diameter",
    "supply_pressure",
    "law",
    "source",
    "a",
    "b",
    "c",
    "a_error",
    "b_error",
    "c_error",
    "worst_residual",
    "status",
]
GUIDE_GAPS = 16
ONE_NODE_IS_TOO_FEW = "an opening at a pressure of its own needs a second node"


@dataclass(frozen=True)
class Procedure:
    pad: Pad
    gas: Gas
    ratio: RatioKind = "gauge"
    is_published: bool = False
    study: str = ""
    cautions: tuple[str, ...] = ()
    """Those of the pad, the gas and the data, which travel with each model."""

    @property
    def supply_offset(self) -> float:
        """The supply that labels the laws, less the true one."""
        return published.LABEL_OVER_SUPPLY if self.is_published else 0.0

    def plateau_pad(self, samples: Samples) -> PlateauPad:
        holes = self.pad.equal_holes(samples.points.hole_diameter)
        pad = PlateauPad(self.gas, holes, self.pad.plateau, self.ratio)
        return published.with_total_flow_reynolds(pad) if self.is_published else pad

    def at_true_gaps(self, samples: Samples) -> Samples:
        points = samples.points
        return replace(samples, points=replace(points, gap=points.gap + self.pad.gap_offset))

    def as_laws_see(self, samples: Samples) -> Samples:
        """The samples with the gaps, supplies and hole pressures that the laws are fitted to."""
        samples = self.at_true_gaps(samples)
        if not self.is_published:
            return samples
        labels = samples.curve_supply + self.supply_offset
        points = replace(samples.points, supply_pressure=labels)
        hole = published.inverted_hole_pressure(
            self.plateau_pad(samples), points, samples.mass_flow
        )
        return replace(samples, points=points, curve_supply=labels, hole_pressure=hole)

    def surrogate(self, name: str, core: LawModel | Network, valid: ValidRange) -> Surrogate:
        offset = self.supply_offset if isinstance(core, LawModel) else 0.0
        pad, offsets = self.pad.describe(), (self.pad.gap_offset, offset)
        return Surrogate(name, core, valid, self.study, pad, *offsets, self.cautions)


@dataclass(frozen=True)
class Identification:
    models: dict[str, Surrogate]
    coefficients: pd.DataFrame
    left_out: dict[str, str]
    """The reason for each model that does not apply."""


def without_models(reason: str) -> Identification:
    return Identification(
        {}, _coefficients({}), dict.fromkeys(["single-node", *LAW_MODELS], reason)
    )


def identify(procedure: Procedure, samples: Samples, mapper: Mapper = map) -> Identification:
    """Every model that a table of loads and flows gives, which is all but the network."""
    if procedure.pad.held:
        left_out = {"single-node": ONE_NODE_IS_TOO_FEW}
        left_out |= dict.fromkeys(LAW_MODELS, str(procedure.pad.why_no_plateau))
        return Identification({}, _coefficients({}), left_out)
    valid = ValidRange.of(samples.points)
    single_node = fit_single_node(procedure.pad, procedure.gas, procedure.at_true_gaps(samples))
    models = {"single-node": procedure.surrogate("single-node", single_node, valid)}
    fits: Fits = {}
    if (reason := procedure.pad.why_no_plateau) is None:
        pad = procedure.plateau_pad(samples)
        fits = _fit_curves(pad, procedure.as_laws_see(samples), single_node, mapper)
        reason = f"no supply pressure has the {FEWEST_GAPS} gaps that a law needs"
    if not fits:
        return Identification(models, _coefficients(fits), dict.fromkeys(LAW_MODELS, reason))
    for name, (kind, uses) in LAW_MODELS.items():
        core = LawModel(pad, *(_law_table(fits, kind, use) for use in uses))
        models[name] = procedure.surrogate(name, core, valid)
    return Identification(models, _coefficients(fits), {})


def _fit_curves(pad: PlateauPad, samples: Samples, guide: Network, mapper: Mapper) -> Fits:
    """Laws on a whole grid of diameters and supplies, though the samples may not fill it."""
    curves = samples.curves()
    supplies = {
        key[1] for key, rows in curves.items() if samples[rows].distinct_gaps() >= FEWEST_GAPS
    }
    keys = list(product(sorted({diameter for diameter, _ in curves}), sorted(supplies)))
    gaps = np.linspace(samples.points.gap.min(), samples.points.gap.max(), GUIDE_GAPS)
    nothing = np.zeros(0, dtype=int)
    tasks = [
        CurveTask(pad, samples[curves.get(key, nothing)], guide, OperatingPoints.of(*key, gaps))
        for key in keys
    ]
    return dict(zip(keys, mapper(fit_curve, tasks), strict=True))


def _law_table(fits: Fits, kind: LawKind, use: int) -> LawTable:
    diameters, supplies = (np.unique(axis) for axis in zip(*fits, strict=True))
    laws = [pairs[kind][use].law for pairs in fits.values()]
    coefficients = np.array([[law.a, law.b, law.c] for law in laws])
    return LawTable(kind, diameters, supplies, coefficients.reshape(len(diameters), -1, 3))


def _coefficients(fits: Fits) -> pd.DataFrame:
    rows = [
        (*key, kind, source, f.law.a, f.law.b, f.law.c, *f.errors, f.worst_residual, f.status)
        for key, pairs in fits.items()
        for kind, pair in pairs.items()
        for source, f in zip(SOURCES, pair, strict=True)
    ]
    return pd.DataFrame(rows, columns=COEFFICIENT_COLUMNS)
