"""The parts of a page, and the one template that renders them with autoescape.

Plotly reads a little HTML in its labels, so users' text goes into a page's text, never a chart.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from aeropad import invocation
from aeropad.files import write_text
from aeropad.invocation import Display
from aeropad.results.inch.plots import chart_in_inches
from aeropad.results.inch.wording import Wording
from aeropad.results.report.charts import Chart


@dataclass(frozen=True)
class Table:
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: Sequence[int] = (0,)
    marked_row: int | None = None


@dataclass(frozen=True)
class Selector:
    """Shows the traces whose `meta` has the chosen option's number under `key`, or no such key."""

    key: str
    label: str
    options: Sequence[str]
    chosen: int = 0


@dataclass(frozen=True)
class Section:
    title: str
    paragraphs: Sequence[str] = ()
    tables: Sequence[Table] = ()
    charts: Sequence[Chart] = ()
    columns: int = 2
    listing: str = ""
    selectors: Sequence[Selector] = ()


@dataclass(frozen=True)
class Page:
    kind: str
    verdict: str
    facts: Mapping[str, str]
    sections: Sequence[Section]
    cautions: Sequence[str] = field(default_factory=list)


@dataclass(frozen=True)
class Origin:
    """What a page was made from."""

    name: str
    subject: str
    listing: str
    versions: Mapping[str, str]
    display: Display = field(default_factory=Display)
    """What the source asks for."""

    def display_for(self, units: str | None = None) -> Display:
        """The caller's choice comes first, then the running command's, then the source's."""
        asked = Display.asked(units) | Display(ambient=self.display.ambient)
        named = Display(own_text=frozenset([self.name]))
        return asked | invocation.current().display | self.display | named


def write_page(path: Path, page: Page, origin: Origin, units: str | None = None) -> None:
    display = origin.display_for(units)
    page, origin = (
        shown(page, display),
        replace(origin, subject=shown_text(origin.subject, display)),
    )
    environment = Environment(
        loader=PackageLoader(__package__, "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    made_with = ", ".join(f"{name} {version}" for name, version in origin.versions.items())
    last = Section("Study and versions", [f"Made with {made_with}."], listing=origin.listing)
    page = replace(page, sections=[*page.sections, last])
    template = environment.get_template("page.html")
    write_text(path, template.render(page=page, origin=origin, plotly=get_plotlyjs()))


def shown(page: Page, display: Display) -> Page:
    """The page in the units that were asked for."""
    if display.units != "inch":
        return page
    wording = Wording(display)
    return replace(
        page,
        verdict=wording.text(page.verdict),
        facts=wording.facts(page.facts),
        cautions=[*map(wording.text, page.cautions)],
        sections=[_section(section, wording) for section in page.sections],
    )


def shown_text(text: str, display: Display) -> str:
    return Wording(display).text(text) if display.units == "inch" else text


def _section(section: Section, wording: Wording) -> Section:
    return replace(
        section,
        title=wording.text(section.title),
        paragraphs=[*map(wording.text, section.paragraphs)],
        tables=[_table(table, wording) for table in section.tables],
        charts=[chart_in_inches(chart, wording) for chart in section.charts],
        selectors=[_selector(selector, wording) for selector in section.selectors],
    )


def _table(table: Table, wording: Wording) -> Table:
    headers, rows = wording.table(table.headers, table.rows)
    return replace(table, headers=headers, rows=rows)


def _selector(selector: Selector, wording: Wording) -> Selector:
    label, scale = wording.label(selector.label)
    return replace(
        selector, label=label, options=[wording.cell(o, scale) for o in selector.options]
    )
