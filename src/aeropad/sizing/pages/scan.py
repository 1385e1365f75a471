"""The page of `aeropad scan`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle, product
from typing import Any

from aeropad.physics.gas import Gas
from aeropad.results.report.charts import PALETTE, Chart, Trace, axis, chart, line
from aeropad.results.report.page import Page, Section, Selector, Table
from aeropad.sizing.cases import Outcome
from aeropad.sizing.choices import Choices
from aeropad.sizing.design import Design, without_numbers
from aeropad.sizing.figures import FIGURES, Figure
from aeropad.sizing.pages.common import HEADLINE, label, litres_note

MOST_ROWS = 500


@dataclass(frozen=True)
class ScanView:
    design: Design
    axes: Sequence[Choices]
    settings: Sequence[tuple[Any, ...]]
    """For each case, a value of each axis; the last axis changes fastest."""
    outcomes: Sequence[Outcome]
    gases: Sequence[Gas]

    @property
    def solved(self) -> list[int]:
        return [number for number, outcome in enumerate(self.outcomes) if not outcome.reason]

    @property
    def figures(self) -> list[Figure]:
        """The results that some case has."""
        given = "load" if self.design.gap is None else "gap"
        known = {name for number in self.solved for name in self.outcomes[number].figures}
        return [FIGURES[name] for name in HEADLINE if name in known and name != given]

    def value(self, number: int, figure: Figure) -> float:
        outcome = self.outcomes[number]
        return math.nan if outcome.reason else outcome.figures.get(figure.name, math.nan)

    def describe(self, number: int) -> str:
        chosen = zip(self.axes, self.settings[number], strict=True)
        return ", ".join(f"{own.name} = {own.show(value)}" for own, value in chosen)


def scan_page(view: ScanView) -> Page:
    count, solved = len(view.outcomes), view.solved
    facts = {"Cases": f"{count:,}", "Impossible": f"{count - len(solved):,}"}
    verdict = f"No case is possible. The first: {view.outcomes[0].reason}"
    note = [f"These are the first {MOST_ROWS}; scan.csv has them all."] * (count > MOST_ROWS)
    sections = [Section("Cases", note, [cases_table(view)])]
    if solved:
        stiffest = max(solved, key=lambda number: view.value(number, FIGURES["stiffness"]))
        stiffness = FIGURES["stiffness"].show(view.value(stiffest, FIGURES["stiffness"]))
        hammers = ", but it hammers" * (view.value(stiffest, FIGURES["damping_ratio"]) < 0)
        verdict = f"The stiffest case has {view.describe(stiffest)}: {stiffness}{hammers}."
        sections.insert(0, _curves(view))
    return Page("scan", verdict, facts, sections, _cautions(view))


def cases_table(view: ScanView) -> Table:
    figures, rows = view.figures, []
    for number, outcome in enumerate(view.outcomes[:MOST_ROWS]):
        chosen = zip(view.axes, view.settings[number], strict=True)
        values = [view.value(number, figure) / figure.unit.size for figure in figures]
        hammers = "hammers" * (view.value(number, FIGURES["damping_ratio"]) < 0)
        rows.append(
            [own.show(value) for own, value in chosen]
            + ["" if math.isnan(value) else f"{value:.5g}" for value in values]
            + [outcome.reason or hammers or "see the caution" * bool(outcome.cautions)]
        )
    headers = [*(own.name for own in view.axes), *(figure.title for figure in figures), "Note"]
    return Table(headers, rows, (*range(len(view.axes)), len(headers) - 1))


def _cautions(view: ScanView) -> list[str]:
    count, damping = len(view.outcomes), FIGURES["damping_ratio"]
    cautions = []
    if failed := [number for number in range(count) if view.outcomes[number].reason]:
        first = f"{view.describe(failed[0])}: {view.outcomes[failed[0]].reason}"
        cautions.append(f"no answer in {len(failed)} of {count} cases, as with {first}")
    if hammering := [number for number in view.solved if view.value(number, damping) < 0]:
        cautions.append(
            f"the pad hammers in {len(hammering)} of {count} cases, as with "
            f"{view.describe(hammering[0])}."
        )
    if any(math.isnan(view.value(number, damping)) for number in view.solved):
        cautions.append("hammer is not checked where the load is not positive. Give --mass.")
    kinds: dict[str, list[str]] = {}
    for text in (text for number in view.solved for text in view.outcomes[number].cautions):
        kinds.setdefault(without_numbers(text), []).append(text)
    more = " scan.csv has this caution for {} cases."
    return cautions + [own[0] + more.format(len(own)) * (len(own) > 1) for own in kinds.values()]


def _curves(view: ScanView) -> Section:
    """Along the first key, with a curve for each value of the second, and a menu for each other."""
    selectors = [
        Selector(f"key{number}", own.name, [own.show(value) for value in own.values])
        for number, own in enumerate(view.axes[2:])
    ]
    charts = [_chart(view, figure) for figure in view.figures]
    note = "The damping is that of the mass on one pad, moving up and down. Below zero it hammers."
    return Section(
        "Curves", [note, litres_note(view.design.study.gas)], charts=charts, selectors=selectors
    )


def _chart(view: ScanView, figure: Figure) -> Chart:
    along, *others = view.axes
    places = list(product(*(range(len(own.values)) for own in others)))
    order = sorted(
        range(len(along.values)), key=lambda at: along.values[at] if along.variable else 0
    )
    colours = dict(zip(range(len(others[0].values) if others else 1), cycle(PALETTE)))
    traces: list[Trace] = []
    for offset, place in enumerate(places):
        values = [view.value(at * len(places) + offset, figure) / figure.unit.size for at in order]
        x = [along.values[at] / along.unit.size for at in order] if along.variable else order
        name = f"{others[0].name} = {others[0].show(others[0].values[place[0]])}" if others else ""
        meta = {f"key{number}": chosen for number, chosen in enumerate(place[1:])}
        mode = "lines+markers" if along.variable else "markers"
        colour = colours[place[0] if others else 0]
        traces.append(line(label(name), x, values, colour, meta=meta, mode=mode))
    words = {"tickvals": order, "ticktext": [label(along.show(v)) for v in along.values]}
    x_axis = axis(along.unit.title(label(along.name)), False, **({} if along.variable else words))
    return chart(figure.label.capitalize(), x_axis, figure.title, traces, showlegend=bool(others))
