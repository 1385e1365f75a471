"""What a command's function returns: figures to read in Python, and files to save."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeAlias

import pandas as pd

from aeropad.errors import warn
from aeropad.files import write_bytes, write_csv, write_json, write_text
from aeropad.pipeline import provenance
from aeropad.pipeline.fingerprint import versions
from aeropad.pipeline.study.base import BaseStudy, folder_for
from aeropad.results.notebook import Displayed
from aeropad.results.report.charts import as_figure
from aeropad.results.report.page import Origin, Page, shown, shown_text, write_page

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

# A frame is written as CSV, a dict as JSON, and text or bytes as they are.
Content: TypeAlias = pd.DataFrame | dict[str, Any] | str | bytes


def origin_of(study: BaseStudy) -> Origin:
    return Origin(study.name, study.describe(), study.as_toml(), versions(), study.display())


def write_content(path: Path, content: Content) -> None:
    if isinstance(content, pd.DataFrame):
        write_csv(path, content)
    elif isinstance(content, str):
        write_text(path, content)
    elif isinstance(content, bytes):
        write_bytes(path, content)
    else:
        write_json(path, content)


@dataclass(frozen=True, eq=False, repr=False)
class BaseResult(Displayed):
    """A kind of result adds its figures as fields, in SI units, and lays out its files and page.

    One that comes from a study is a `Result`. Any other says in `_origin` what it comes from.
    """

    PAGE: ClassVar[str]
    """The name of the page's file."""
    RECORD: ClassVar[str] = provenance.OF_OTHER
    """The ending of the file that says what made the others."""

    @abstractmethod
    def _origin(self) -> Origin: ...

    @abstractmethod
    def _files(self) -> Mapping[str, Content]: ...

    @abstractmethod
    def _layout(self) -> Page: ...

    @cached_property
    def page(self) -> Page:
        return self._layout()

    @property
    def cautions(self) -> list[str]:
        return list(self.page.cautions)

    def warned(self) -> Self:
        """The result, once its cautions have gone to the user as warnings."""
        warn(*self.cautions)
        return self

    def figures(self, units: str | None = None) -> "dict[str, Figure]":
        """The page's charts as Plotly figures, by their titles."""
        charts = (chart for section in self._shown(units).sections for chart in section.charts)
        return {chart["layout"]["title"]["text"]: as_figure(chart) for chart in charts}

    def save(self, folder: str | Path | None = None, *, units: str | None = None) -> Path:
        """Writes the command's files, into results/<study name> by default. Gives the page.

        `units` is "si" or "inch", for the page alone.
        """
        origin = self._origin()
        folder = folder_for(origin.name, folder)
        writers = {
            name: partial(write_content, content=content) for name, content in self._files().items()
        }
        writers[self.PAGE] = partial(write_page, page=self.page, origin=origin, units=units)
        provenance.save(folder, writers, Path(self.PAGE).stem + self.RECORD, self._source())
        return folder / self.PAGE

    def _source(self) -> str:
        """What made the result, as the text that is saved beside it."""
        origin = self._origin()
        return origin.listing or f"{origin.name}: {origin.subject}\n"

    def _shown(self, units: str | None = None) -> Page:
        return shown(self.page, self._origin().display_for(units))

    def _headline(self) -> str:
        origin = self._origin()
        return f"{origin.name}: {shown_text(self.page.verdict, origin.display_for())}"

    def _facts(self) -> Mapping[str, str]:
        return self._shown().facts

    def _cautions(self) -> Sequence[str]:
        return [shown_text(caution, self._origin().display_for()) for caution in self.cautions]


@dataclass(frozen=True, eq=False, repr=False)
class Result(BaseResult):
    RECORD = provenance.OF_STUDY
    study: BaseStudy

    @cached_property
    def page(self) -> Page:
        page = self._layout()
        more = [
            c for c in self.study.standing_cautions if not any(c in own for own in page.cautions)
        ]
        return replace(page, cautions=[*more, *page.cautions]) if more else page

    def _origin(self) -> Origin:
        return origin_of(self.study)
