"""What a command's function returns: figures to read in Python, and files to save."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeAlias

import pandas as pd

from aeropad.errors import warn
from aeropad.files import write_bytes, write_csv, write_json, write_text
from aeropad.pipeline.fingerprint import versions
from aeropad.pipeline.study.base import BaseStudy, folder_for
from aeropad.results.notebook import Displayed
from aeropad.results.report.charts import as_figure
from aeropad.results.report.page import Origin, Page, write_page

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

# A frame is written as CSV, a dict as JSON, and text or bytes as they are.
Content: TypeAlias = pd.DataFrame | dict[str, Any] | str | bytes


def origin_of(study: BaseStudy) -> Origin:
    return Origin(study.name, study.describe(), study.as_toml(), versions())


@dataclass(frozen=True, eq=False, repr=False)
class BaseResult(Displayed):
    """A kind of result adds its figures as fields, in SI units, and lays out its files and page.

    One that comes from a study is a `Result`. Any other says in `_origin` what it comes from.
    """

    PAGE: ClassVar[str]
    """The name of the page's file."""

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

    def figures(self) -> "dict[str, Figure]":
        """The page's charts as Plotly figures, by their titles."""
        charts = (chart for section in self.page.sections for chart in section.charts)
        return {chart["layout"]["title"]["text"]: as_figure(chart) for chart in charts}

    def save(self, folder: str | Path | None = None) -> Path:
        """Writes the command's files, into results/<study name> by default. Gives the page."""
        folder = folder_for(self._origin().name, folder)
        for name, content in self._files().items():
            if isinstance(content, pd.DataFrame):
                write_csv(folder / name, content)
            elif isinstance(content, str):
                write_text(folder / name, content)
            elif isinstance(content, bytes):
                write_bytes(folder / name, content)
            else:
                write_json(folder / name, content)
        write_page(folder / self.PAGE, self.page, self._origin())
        return folder / self.PAGE

    def _headline(self) -> str:
        return f"{self._origin().name}: {self.page.verdict}"

    def _facts(self) -> Mapping[str, str]:
        return self.page.facts

    def _cautions(self) -> Sequence[str]:
        return self.cautions


@dataclass(frozen=True, eq=False, repr=False)
class Result(BaseResult):
    study: BaseStudy

    def _origin(self) -> Origin:
        return origin_of(self.study)
