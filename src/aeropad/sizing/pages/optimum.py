"""The page of `aeropad optimise`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from aeropad.physics.gas import Gas
from aeropad.results.report.charts import (
    BLUE,
    GAP_AXIS,
    SKY,
    VERMILION,
    Chart,
    Trace,
    axis,
    chart,
    dots,
    line,
)
from aeropad.results.report.pad_charts import mesh_chart, pressure_chart
from aeropad.results.report.page import Page, Section, Table
from aeropad.results.report.view import PadView
from aeropad.sizing.figures import DAMPING, FIGURES, Figure, listed
from aeropad.sizing.optimising.confirming import Answer
from aeropad.sizing.optimising.easing import Binding
from aeropad.sizing.optimising.problem import Trial
from aeropad.sizing.optimising.trade_off import FLOW, STIFFNESS, TradeOff
from aeropad.sizing.optimising.verdict import cautions_on, standings, verdict_on
from aeropad.sizing.pages.common import figure_facts, limit_line, litres_note


@dataclass(frozen=True)
class OptimumView:
    answer: Answer
    picture: PadView
    curves: pd.DataFrame
    gas: Gas
    bindings: Sequence[Binding]
    trade_off: TradeOff | None


def optimum_page(view: OptimumView) -> Page:
    answer = view.answer
    facts = answer.problem.shown(answer.winner.point) | figure_facts(answer.winner.figures)
    pictures = [pressure_chart(view.picture), mesh_chart(view.picture)]
    curves = [_curve(view, FIGURES[name]) for name in ("load", "stiffness", "flow")]
    sections = [
        _limits(view),
        *([_bindings(view)] if answer.is_met else []),
        *([_trade_off(view, view.trade_off)] if view.trade_off else []),
        Section("The pad", [view.picture.mesh_note], charts=pictures),
        Section("Its curves", [litres_note(view.gas)], charts=curves, columns=3),
    ]
    verdict = verdict_on(answer, view.bindings)
    return Page(
        "optimum" if answer.is_met else "nearest design",
        verdict,
        facts,
        sections,
        cautions_on(answer),
    )


def _limits(view: OptimumView) -> Section:
    answer, problem = view.answer, view.answer.problem
    quality = problem.design.study.document.mesh.quality
    notes = [
        f"The search tried {len(answer.trials):,} designs. The figures of this one are from finite "
        f"elements on the {quality} mesh. The damping is that of the mass on one pad, moving up "
        "and down."
    ]
    if problem.causes:
        design = problem.nominal(answer.winner.point)
        causes = listed([f"{cause.name} {cause.show(design)}" for cause in problem.causes])
        notes.append(f"Each limit is shown at its own worst corner of {causes}.")
    shown = problem.shown(answer.winner.point)
    ranges = {s.name: f"{s.unit.show(s.low)} to {s.unit.show(s.high)}" for s in problem.spans}
    ranges |= {own.name: ", ".join(map(own.show, own.values)) for own in problem.choices}
    tables = [Table(["Key", "Value", "Allowed"], [[n, shown[n], ranges[n]] for n in shown], (0, 2))]
    rows = [
        [own.limit.describe(), own.show(), "met" if own.is_met else "fails"]
        for own in standings(answer)
    ]
    tables += [Table(["Limit", "Reached", ""], rows, (0, 2))] if rows else []
    return Section("The design and its limits", notes, tables)


def bindings_table(view: OptimumView) -> Table:
    figure = view.answer.problem.goal.figure
    rows = [
        [
            own.limit,
            own.eased,
            "" if math.isnan(own.change) else f"{own.change / figure.unit.size:+.3g}",
        ]
        for own in view.bindings
    ]
    return Table(
        ["Binds", "If eased to", figure.unit.title(f"Change in {figure.label}")], rows, (0, 1)
    )


def _bindings(view: OptimumView) -> Section:
    if not view.bindings:
        return Section("What binds", ["The optimum lies inside every limit and every range."])
    note = (
        "Each change is to first order, for one easing alone, with the other keys adjusted to it."
        if view.answer.problem.spans
        else "Each change is that of the nearest better design, which fails only this limit."
    )
    return Section("What binds, and what easing it would buy", [note], [bindings_table(view)])


def _marks(name: str, trials: Sequence[Trial], colour: str, symbol: str, size: float) -> Trace:
    x, y = ([t.figures[f.name] / f.unit.size for t in trials] for f in (FLOW, STIFFNESS))
    return dots(name, x, y, colour, symbol, size)


def _trade_off(view: OptimumView, trade: TradeOff) -> Section:
    problem = view.answer.problem
    hammering = [trial for trial in trade.front if trial.figures.get(DAMPING.name, 0) < 0]
    traces = [
        _marks("fails another limit", trade.others, "#B8BFC7", "x-thin", 5),
        _marks("tried", trade.allowed, SKY, "circle-open", 5),
        _marks("stiffest for its air", trade.front, BLUE, "circle", 8)
        | {"mode": "lines+markers", "line": {"color": BLUE}},
        _marks("hammers", hammering, VERMILION, "x-thin", 14),
        _marks("this design", [view.answer.winner], VERMILION, "star", 14),
    ]
    lines = [limit_line(x, "x") for x in problem.limits if x.figure == FLOW and x.bound > 0]
    lines += [limit_line(x, "y") for x in problem.limits if x.figure == STIFFNESS]
    drawn = chart(
        "Stiffness against air",
        axis(FLOW.title, log=True),
        STIFFNESS.title,
        [trace for trace in traces if trace["x"]],
        shapes=lines,
        height=460,
    )
    figures = [FLOW, STIFFNESS, FIGURES["load" if problem.design.load is None else "gap"], DAMPING]
    rows = [
        [
            f"{trial.figures.get(f.name, math.nan) / f.unit.size:.4g}".replace("nan", "")
            for f in figures
        ]
        + list(problem.shown(trial.point).values())
        for trial in trade.front
    ]
    headers = [*(f.title for f in figures), *problem.shown(view.answer.winner.point)]
    note = (
        "The line joins the stiffest designs that were found for each flow, under the limits on "
        "all other figures. They are solved on the mesh of the search, and not confirmed."
    )
    tables = [Table(headers, rows, ())] if rows else []
    return Section("What more air would buy", [note], tables, [drawn], columns=1)


def _curve(view: OptimumView, figure: Figure) -> Chart:
    curves, reached = view.curves, view.answer.winner.figures
    values = curves.assign(flow=curves["mass_flow"] / view.gas.standard_density)[figure.name]
    traces = [
        line("curve", curves["gap"] * 1e6, values / figure.unit.size, BLUE),
        dots(
            "design",
            [reached["gap"] * 1e6],
            [reached[figure.name] / figure.unit.size],
            VERMILION,
            "star",
            13,
        ),
    ]
    limits = view.answer.problem.limits
    lines = [limit_line(x, "x") for x in limits if x.figure.name == "gap"]
    lines += [limit_line(x, "y") for x in limits if x.figure == figure]
    title = figure.label.capitalize()
    return chart(title, GAP_AXIS, figure.title, traces, shapes=lines, showlegend=False, height=340)
