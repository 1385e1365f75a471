"""Results on standard output, in the units that the command or its study asks for."""

import json
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from aeropad import invocation
from aeropad.invocation import Display

if TYPE_CHECKING:
    import pandas as pd

    from aeropad.physics.gas import Gas
    from aeropad.pipeline.result import BaseResult
    from aeropad.results.inch.wording import Wording


def print_lines(*lines: str) -> None:
    print(*map(_shown, lines), sep="\n")


def print_aside(line: str) -> None:
    """A warning, an error or a note, on standard error."""
    print(_shown(line), file=sys.stderr)


def print_result(result: "BaseResult", output: Path | None) -> None:
    """Saves it, and prints its facts, its verdict and where its page is."""
    page = result.save(output)
    invocation.current().display |= result._origin().display
    print_facts(result.page.facts)
    print_lines(result.page.verdict, f"Report: {page}")


def print_table(
    headers: Sequence[str], rows: Iterable[Sequence[str]], text_columns: Sequence[int] = (0,)
) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    if wording := _in_inches():
        headers, rows = wording.table(headers, rows)
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True, show_edge=False)
    for number, header in enumerate(headers):
        table.add_column(Text(header), justify="left" if number in text_columns else "right")
    for row in rows:
        table.add_row(*map(Text, row))
    # A narrow terminal may wrap a line, but no figure is ever cut short.
    Console(width=200).print(table)


def print_facts(facts: Mapping[str, str]) -> None:
    if wording := _in_inches():
        facts = wording.facts(facts)
    width = max(map(len, facts), default=0)
    for label, value in facts.items():
        print(f"{label:<{width}}  {value}".rstrip())


def print_points(frame: "pd.DataFrame", gas: "Gas", as_json: bool, is_single: bool) -> None:
    """One point as a list of facts or a JSON object; several as CSV or a JSON array."""
    from aeropad.tables import maps

    table = maps.to_table(frame, gas)
    if as_json:
        records = table.astype(object).where(table.notna(), None).to_dict("records")
        print(json.dumps(records[0] if is_single else records, indent=2))
    elif is_single:
        invocation.current().display |= Display(ambient=gas.ambient_pressure)
        print_facts(maps.point_facts(frame, gas))
    else:
        table.to_csv(sys.stdout, index=False, lineterminator="\n")


def _shown(line: str) -> str:
    return wording.text(line) if (wording := _in_inches()) else line


def _in_inches() -> "Wording | None":
    if (display := invocation.current().display).units != "inch":
        return None
    from aeropad.results.inch.wording import Wording

    return Wording(display)
