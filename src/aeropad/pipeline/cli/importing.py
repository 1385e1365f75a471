"""`aeropad import`: users' tables as a map."""

from pathlib import Path
from typing import Annotated

import typer


def import_tables(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Tables to read.")],
) -> None:
    """Turn COMSOL exports, spreadsheets and test-bench logs into a map."""
