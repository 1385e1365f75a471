"""The page of `aeropad tolerance`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from aeropad.physics.curves import describe
from aeropad.physics.points import describe_point
from aeropad.results.report.page import Page, Section, Table
from aeropad.sizing.cases import Outcome
from aeropad.sizing.design import without_numbers
from aeropad.sizing.figures import DAMPING, FIGURES, Figure, Limit, listed
from aeropad.sizing.pages import tolerance_charts as charts
from aeropad.sizing.pages.common import litres_note
from aeropad.sizing.tolerancing.blocking import Blocked
from aeropad.sizing.tolerancing.causes import EACH_HOLE, Cause
from aeropad.sizing.tolerancing.effects import WITHIN, Effects, Workshop
from aeropad.sizing.tolerancing.sampling import CONFIDENCE, DISTRIBUTIONS, MonteCarlo


@dataclass(frozen=True)
class ToleranceView:
    shop: Workshop
    causes: Sequence[Cause]
    nominal: Outcome
    effects: Effects
    limits: Sequence[Limit]
    draws: MonteCarlo
    blocked: Sequence[Blocked]

    @property
    def names(self) -> list[str]:
        """The figures that are reported: the usual ones, and all that have a limit."""
        given, free = ("gap", "load") if self.shop.design.load is None else ("load", "gap")
        usual = [free, "stiffness", "flow", "vacuum_flow", DAMPING.name]
        names = dict.fromkeys([*usual, *(limit.figure.name for limit in self.limits)])
        return [name for name in names if name in self.shop.nominal and name != given]

    @property
    def figures(self) -> list[Figure]:
        return [FIGURES[name] for name in self.names]

    @property
    def worst_case(self) -> pd.Series:
        return self._unless_unknown(self.effects.halves.abs().sum(min_count=1))

    @property
    def root_sum_of_squares(self) -> pd.Series:
        return self._unless_unknown(np.sqrt((self.effects.halves**2).sum(min_count=1)))

    def _unless_unknown(self, total: pd.Series) -> pd.Series:
        """A total means nothing if the pad has no answer at the end of some tolerance."""
        return total if self.effects.halves["gap"].notna().all() else total * math.nan

    def by_parameter(self, changes: pd.DataFrame) -> pd.DataFrame:
        """The holes' rows become one: their root sum of squares, with the sign of their sum."""
        names = [cause.name for cause in self.shop.causes]
        own, each = changes[: len(names)].set_axis(names), changes[len(names) :]
        together = np.copysign(np.sqrt((each**2).sum(skipna=False)), each.sum())
        rows = pd.concat([own, together.to_frame(EACH_HOLE).T])
        return rows.loc[[cause.name for cause in self.causes]]

    def ranked(self, name: str) -> list[str]:
        """The parameters by their largest effect on a figure; one with no answer comes first."""
        plus, minus = (self.by_parameter(side)[name].abs() for side in self.sides)
        unknown = 0.0 if FIGURES[name].is_dynamic else math.inf
        sizes = np.maximum(plus, minus).fillna(unknown)
        return list(sizes.sort_values(ascending=False, kind="stable").index)

    @property
    def sides(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        return self.effects.plus, self.effects.minus


def tolerance_page(view: ToleranceView) -> Page:
    design = view.shop.design
    facts = {"Nominal pad": describe_point(design.diameter, design.supply)}
    for figure in view.figures:
        spread = figure.show(view.worst_case[figure.name], 3)
        worst = "" if spread == "none" else f" ± {spread} at worst"
        facts[figure.label.capitalize()] = figure.show(view.shop.nominal[figure.name]) + worst
    sections = [_causes(view), _monte_carlo(view), *_checks(view), *_blocked(view)]
    return Page("tolerances", _verdict(view), facts, sections, _cautions(view))


def effects_table(view: ToleranceView) -> Table:
    halves = view.by_parameter(view.effects.halves)
    sizes = {cause.name: cause.show(view.shop.design) for cause in view.causes}
    rows = [[n, sizes[n], *_cells(view, halves.loc[n])] for n in view.ranked(view.names[0])]
    rows.append(["Worst case", "", *_cells(view, view.worst_case)])
    rows.append(["Root sum of squares", "", *_cells(view, view.root_sum_of_squares)])
    return Table(["Parameter", "Tolerance", *(figure.title for figure in view.figures)], rows)


def _cells(view: ToleranceView, values: "pd.Series | dict[str, float]") -> list[str]:
    shown = (values.get(figure.name, math.nan) / figure.unit.size for figure in view.figures)
    return ["" if math.isnan(value) else f"{value + 0.0:.4g}" for value in shown]


def _percent(share: float) -> str:
    """Only all of the samples is 100 %, and only none of them 0 %."""
    digits = 1 if 0.001 < share < 0.999 else 0 if share in (0, 1) else 3
    return f"{100 * share:.{digits}f} %"


def _verdict(view: ToleranceView) -> str:
    draws, (low, high), main = view.draws, view.draws.interval, view.figures[0]
    demands = listed([limit.describe() for limit in view.limits])
    met = f"meet the requirement ({demands})" if demands else "have an answer"
    return (
        f"{_percent(draws.share)} of {len(draws.figures):,} pads {met}; the "
        f"{100 * CONFIDENCE:.0f} % confidence interval is {_percent(low)} to {_percent(high)}. "
        f"Each cause is taken as {DISTRIBUTIONS[draws.distribution]}. "
        f"The {main.label} depends most on {view.ranked(main.name)[0]}."
    )


def _cautions(view: ToleranceView) -> list[str]:
    kinds: dict[str, str] = {}
    for text in (*view.nominal.cautions, *view.effects.cautions):
        kinds.setdefault(without_numbers(text.removeprefix(WITHIN)), text)
    cautions = list(kinds.values())
    if DAMPING.name not in view.shop.nominal:
        cautions.append("hammer is not checked, as the load is not positive. Give --mass.")
    elif view.shop.nominal[DAMPING.name] < 0:
        cautions.append("the nominal pad hammers.")
    if view.draws.checks is None:
        cautions.append(
            "the pad changes too much within these tolerances for a quadratic to follow, so "
            f"{len(view.draws.figures)} samples were solved by finite elements. The worst case "
            "and the root sum of squares are only rough."
        )
    if lost := int(view.draws.figures["gap"].isna().sum()):
        cautions.append(
            f"{lost} samples cannot be made or cannot carry the load. They count as failing, and "
            "are left out of the means."
        )
    return cautions


def _causes(view: ToleranceView) -> Section:
    notes = [
        "Each row is half the difference between plus and minus. The worst case adds their sizes. "
        "The bars show each side by itself, and so also an effect that has one sign on both, as "
        f"that of a tilt. {litres_note(view.shop.design.study.gas)}"
    ]
    if view.shop.hole_count:
        notes.append(
            f"The row of {EACH_HOLE} is the root sum of squares over the {view.shop.hole_count} "
            "holes. The worst case counts each hole in full."
        )
    plus, minus = map(view.by_parameter, view.sides)
    drawn = [charts.ranking(f, view.ranked(f.name), plus, minus) for f in view.figures]
    return Section("The causes, ranked", notes, [effects_table(view)], drawn)


def _monte_carlo(view: ToleranceView) -> Section:
    draws, figures = view.draws, view.draws.figures
    note = (
        f"{len(figures):,} samples, with seed {draws.seed}. The causes are independent, and each "
        f"is {DISTRIBUTIONS[draws.distribution]}. The interval is for the sampling alone."
    )
    statistics = {
        "Nominal": view.shop.nominal,
        "Mean": figures.mean(),
        "Standard deviation": figures.std(),
        "Lowest sample": figures.min(),
        "Highest sample": figures.max(),
    }
    rows = [[name, *_cells(view, values)] for name, values in statistics.items()]
    tables = [Table(["", *(figure.title for figure in view.figures)], rows)]
    if draws.limits:
        shares = [[x.describe(), _percent(draws.meets(x).mean())] for x in draws.limits]
        tables.append(Table(["Limit", "Share that meets it"], shares))
    known = [f for f in view.figures if f.name in figures and figures[f.name].notna().any()]
    drawn = [charts.histogram(f, figures[f.name].dropna(), draws.limits) for f in known]
    return Section("Monte Carlo", [note], tables, drawn)


def _checks(view: ToleranceView) -> list[Section]:
    draws = view.draws
    if draws.checks is None:
        return []
    note = (
        "The samples come from a quadratic in the causes, through finite-element solves. "
        f"{len(draws.checks)} of them, the most extreme included, were then meshed and solved as "
        "they are, each hole with its own diameter."
    )
    checked = [figure for figure in view.figures if figure.name in draws.errors]
    rows = [
        [
            figure.label.capitalize(),
            figure.show(draws.errors[figure.name], 2),
            figure.show(draws.figures[figure.name].std(), 2),
        ]
        for figure in checked
    ]
    table = Table(["Figure", "Largest difference", "Standard deviation of the samples"], rows)
    estimated = draws.figures.loc[draws.checks.index]
    drawn = [charts.agreement(f, draws.checks[f.name], estimated[f.name]) for f in checked]
    return [Section("Agreement with the finite elements", [note], [table], drawn)]


def _blocked(view: ToleranceView) -> list[Section]:
    if not view.blocked:
        return []
    note = (
        "The nominal pad with one hole shut, held parallel to its guide. A pad on a ball joint "
        "would lean toward that hole by about the tilt shown, and come nearer to touching."
    )
    rows = [
        [
            describe(own.place),
            str(own.count),
            *_cells(view, dict(own.figures)),
            *("" if math.isnan(v) else f"{v:.3g}" for v in (own.moment, own.tilt * 1e6)),
            ", ".join(own.failures(view.limits)),
        ]
        for own in view.blocked
    ]
    headers = ["Hole", "Holes like it", *(figure.title for figure in view.figures)]
    headers += ["Moment (N m)", "Tilt (µrad)", "Fails"]
    return [Section("One blocked hole", [note], [Table(headers, rows, (0, len(headers) - 1))])]
