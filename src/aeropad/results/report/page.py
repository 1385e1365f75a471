"""The parts of a page, and the one template that renders them with autoescape.

Plotly reads a little HTML in its labels, so users' text goes into a page's text, never a chart.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from aeropad.files import write_text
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


def write_page(path: Path, page: Page, origin: Origin) -> None:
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
