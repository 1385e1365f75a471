"""Writes the page of a command that is not a stage."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from aeropad.errors import warn
from aeropad.pipeline.fingerprint import versions
from aeropad.pipeline.study.study import Study
from aeropad.results.report.page import Page, Section, provenance, write_page

View = TypeVar("View")


def publish(
    path: Path, study: Study, layout: Callable[[View, str, str, Section], Page], view: View
) -> Path:
    """The page's cautions go to the user as warnings too."""
    page = layout(view, study.name, study.pad.describe(), provenance(study.as_toml(), versions()))
    write_page(path, page)
    warn(*page.cautions)
    return path
