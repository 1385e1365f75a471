"""What each cause does by itself, by finite elements."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from aeropad.errors import InputError
from aeropad.physics.arrays import Array
from aeropad.sizing.bench import Bench
from aeropad.sizing.cases import Case, Outcome
from aeropad.sizing.design import Design
from aeropad.sizing.figures import DAMPING, FIGURES, Limit
from aeropad.sizing.tolerancing import holes
from aeropad.sizing.tolerancing.causes import EACH_HOLE, Cause, displaced, each_side

# One hole changes a pad so little that a smaller step of its diameter would drown in mesh noise.
LEAST_HOLE_STEP = 0.05
# A pad is far from hammer if twice the causes' whole effect still leaves it this damping ratio.
SAFE_DAMPING = 0.03
WITHIN = "within the tolerances, "


@dataclass(frozen=True)
class Workshop:
    """Makes pads that are off their nominal design, and solves them."""

    bench: Bench
    design: Design
    causes: Sequence[Cause]
    """Without `each_hole_diameter`."""
    hole_tolerance: float
    nominal: pd.Series
    """The figures that the pad has, on the study's mesh."""
    gap: float
    with_dynamics: bool = True

    @property
    def hole_count(self) -> int:
        """Of the holes that scatter one by one."""
        return len(self.design.study.pad.centres) if self.hole_tolerance else 0

    def made(self, shares: Array) -> Design:
        """`shares` has an entry for each cause, then one for each hole."""
        own, each = np.split(np.asarray(shares, dtype=float), [len(self.causes)])
        offsets = self.hole_tolerance * each if each.any() else None
        return displaced(self.design, self.causes, own.tolist(), offsets)

    def case(self, design: Design, is_quick: bool) -> Case:
        return Case(design, is_quick, "quick" if self.with_dynamics else None, self.gap)

    def outcomes(self, designs: Sequence[Design], label: str) -> list[Outcome]:
        """On the quick mesh."""
        return self.bench.answers([self.case(design, True) for design in designs], label)

    def table(self, outcomes: Sequence[Outcome]) -> pd.DataFrame:
        """A row of NaN is a pad with no answer."""
        rows = [{} if outcome.reason else outcome.figures for outcome in outcomes]
        return pd.DataFrame(rows, columns=self.nominal.index, dtype=float)

    def quickly(self, designs: Sequence[Design], label: str) -> pd.DataFrame:
        """On the quick mesh, less that mesh's own error at the nominal design."""
        table = self.table(self.outcomes([self.design, *designs], label))
        return (table[1:] - table.iloc[0] + self.nominal).reset_index(drop=True)

    def samples(self, shares: Array, label: str) -> pd.DataFrame:
        designs = {}
        for number, row in enumerate(shares):
            try:
                designs[number] = self.made(row)
            except InputError:
                continue
        solved = self.quickly(list(designs.values()), label).set_axis(list(designs))
        return solved.reindex(range(len(shares)))


@dataclass(frozen=True)
class Effects:
    """The change of each figure, with a row for each cause and then one for each hole."""

    plus: pd.DataFrame
    minus: pd.DataFrame
    cautions: list[str]

    @property
    def halves(self) -> pd.DataFrame:
        return (self.plus - self.minus) / 2

    @property
    def lowest(self) -> pd.Series:
        return np.minimum(self.plus, self.minus).clip(upper=0).sum()

    @property
    def highest(self) -> pd.Series:
        return np.maximum(self.plus, self.minus).clip(lower=0).sum()


def workshop_for(bench: Bench, design: Design, causes: Sequence[Cause]) -> tuple[Workshop, Outcome]:
    (nominal,) = bench.answers([Case(design, dynamics="quick")], "Nominal pad")
    if nominal.reason:
        raise InputError(nominal.reason)
    figures = pd.Series(
        {name: nominal.figures[name] for name in FIGURES if name in nominal.figures}
    )
    each = sum(cause.size(design) for cause in causes if cause.name == EACH_HOLE)
    shared = [cause for cause in causes if cause.name != EACH_HOLE]
    return Workshop(bench, design, shared, each, figures, figures["gap"]), nominal


def effects_of(shop: Workshop, limits: Sequence[Limit]) -> tuple[Effects, Workshop]:
    """Also the workshop for further solves, which leave the damping out where it cannot matter."""
    count, shares = len(shop.causes), each_side(len(shop.causes))
    names = [(cause, side) for side in ("plus", "minus") for cause in shop.causes]
    designs = [_at_side(shop, *name, own) for name, own in zip(names, shares, strict=True)]
    # A form takes a mesh of the whole pad, but moves none of its nodes, so the quick one will do.
    is_quick = [cause.variable.key.startswith("form.") for cause, _ in names]
    cases = list(map(shop.case, [shop.design, *designs], [True, *is_quick]))
    quick, *outcomes = shop.bench.answers(cases, "Each tolerance")
    bases = np.where(np.c_[is_quick], shop.table([quick]), shop.nominal)
    changes = shop.table(outcomes) - bases
    plus, minus = changes[:count], changes[count:].reset_index(drop=True)
    cautions = [
        f"with {cause.name} at {side}, {outcome.reason}"
        for (cause, side), outcome in zip(names, outcomes, strict=True)
        if outcome.reason
    ] + [
        f"{WITHIN}{text}" for outcome in outcomes if not outcome.reason for text in outcome.cautions
    ]
    effects = Effects(plus, minus, cautions)
    shop = replace(shop, with_dynamics=_damping_matters(shop.nominal, effects, limits))
    if shop.hole_count:
        both = zip((plus, minus), _each_hole(shop), strict=True)
        plus, minus = (pd.concat(tables, ignore_index=True) for tables in both)
    return Effects(plus, minus, cautions), shop


def _at_side(shop: Workshop, cause: Cause, side: str, shares: Sequence[float]) -> Design:
    try:
        return shop.made(np.array(shares))
    except InputError as error:
        raise InputError(
            f"{shop.design.study.label}: tolerances.{cause.name}: at {side} "
            f"{cause.show(shop.design)[1:]} there is no pad: {shop.design.reason(error)}"
        ) from error


def _damping_matters(nominal: pd.Series, effects: Effects, limits: Sequence[Limit]) -> bool:
    if DAMPING.name not in nominal:
        return False
    least = nominal[DAMPING.name] + 2 * effects.lowest[DAMPING.name]
    is_limited = any(limit.figure.is_dynamic and not limit.is_hammer for limit in limits)
    return bool(is_limited or least < SAFE_DAMPING or effects.halves.isna().any(axis=None))


def _each_hole(shop: Workshop) -> tuple[pd.DataFrame, pd.DataFrame]:
    """From a parabola through a wider and a narrower hole, for one of each set of equal holes."""
    own = holes.diameters(shop.design)
    if shop.hole_tolerance >= own.min():
        raise InputError(f"tolerances.{EACH_HOLE}: is as large as a hole. Check its unit.")
    first, which = np.unique(holes.twins(shop.design, shop.gap), return_inverse=True)
    steps = np.maximum(shop.hole_tolerance, LEAST_HOLE_STEP * own[first])
    designs = [
        holes.with_diameters(shop.design, own + sign * step * (np.arange(len(own)) == hole))
        for sign in (1, -1)
        for hole, step in zip(first, steps, strict=True)
    ]
    wider, narrower = np.split((shop.quickly(designs, "Each hole") - shop.nominal).to_numpy(), 2)
    share = (shop.hole_tolerance / steps)[:, None]
    odd, even = (wider - narrower) / 2 * share, (wider + narrower) / 2 * share**2
    plus, minus = (
        pd.DataFrame(v[which], columns=shop.nominal.index) for v in (even + odd, even - odd)
    )
    return plus, minus
