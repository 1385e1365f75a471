"""`aeropad valve` and its four commands."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from aeropad.cli.kit.options import Jobs, NoCache, OfStudy, Output, Shaking, StudyArgument, command
from aeropad.cli.kit.printing import print_facts, print_lines, print_result, print_table


@dataclass
class OfValve(OfStudy):
    study: StudyArgument = "valve"
    optimise: Annotated[
        bool,
        typer.Option("--optimise", "--optimize", help="Use the widest design, not the study's."),
    ] = False
    model: Annotated[
        Path | None,
        typer.Option(
            metavar="film|MODEL.json",
            help="The true film, or a saved model.  [default: an empirical law]",
        ),
    ] = None

    def keywords(self) -> dict[str, Any]:
        return {"study": self.load(), "optimise": self.optimise, "model": self.model}


def design(source: OfValve, output: Output = None) -> None:
    """Find the diaphragm for a wanted gap, and its regulation band."""
    from aeropad.components.valve import api

    result = api.design(**source.keywords())
    page, table = result.save(output), result.page.sections[0].tables[0]
    print_table(table.headers, table.rows)
    print_lines("", result.page.verdict, f"Report: {page}")


def static(source: OfValve, output: Output = None) -> None:
    """Gap, flow and stiffness against load."""
    from aeropad.components.valve import api

    result = api.static(**source.keywords())
    page, zones = result.save(output), result._view.zones()
    print_facts({zone: f"{low:g} to {high:g} N" for zone, (low, high) in zones.items()})
    print_lines(result.page.verdict, f"Report: {page}")


def dynamics(
    source: OfValve,
    shaking: Shaking,
    load: Annotated[
        str | None, typer.Option(metavar="Q", help="[default: the middle of the band]")
    ] = None,
    output: Output = None,
) -> None:
    """Step and sine responses, H(s), and stability along the load range."""
    from aeropad import units
    from aeropad.cli.kit import values
    from aeropad.components.valve import api

    newtons = values.quantity("--load", load, units.FORCE)
    print_result(api.dynamics(**source.keywords(), load=newtons, **values.shaking(shaking)), output)


def sensitivity(
    source: OfValve, output: Output = None, jobs: Jobs = None, no_cache: NoCache = False
) -> None:
    """Band and diaphragm stiffness over supply, design gap and nozzle size."""
    from aeropad.components.valve import api

    result = api.sensitivity(**source.keywords(), jobs=jobs, cache=not no_cache, progress=True)
    print_result(result, output)


def register(app: typer.Typer) -> None:
    group = typer.Typer(
        help="Design and analyse a pad behind a diaphragm valve.", no_args_is_help=True
    )
    for function in (design, static, dynamics, sensitivity):
        command(group, function)
    app.add_typer(group, name="valve")
