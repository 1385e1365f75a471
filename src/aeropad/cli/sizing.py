"""`aeropad scan`, `aeropad optimise` and `aeropad tolerance`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from aeropad.cli.kit.options import (
    AtPoint,
    Diameter,
    Mass,
    OfStudy,
    Output,
    Supply,
    Workers,
    command,
)
from aeropad.cli.kit.printing import print_facts, print_lines, print_result, print_table
from aeropad.errors import InputError

if TYPE_CHECKING:
    from aeropad.pipeline.study.study import Study
    from aeropad.results.report.page import Table

Vary = Annotated[
    list[str],
    typer.Option(metavar="KEY=LIST", help="As in pad.width=40mm,50mm or pad.width=40mm:60mm:5mm."),
]
AcrossTolerances = Annotated[
    bool, typer.Option("--across-tolerances", help="Meet the limits in the worst case too.")
]
Samples = Annotated[int, typer.Option(metavar="N", help="Of the Monte Carlo.")]
Distribution = Annotated[
    str, typer.Option(metavar="NAME", help="normal, with each tolerance at 3 sigma, or uniform.")
]
Seed = Annotated[int, typer.Option(metavar="N", help="Of the Monte Carlo.")]


def _point(study: "Study", at: AtPoint, mass: str | None = None) -> dict[str, Any]:
    """The options that are given, in SI units. The functions know which may be left out."""
    from aeropad import units
    from aeropad.cli.kit import values

    given = {
        "hole_diameter": values.quantity("--diameter", at.diameter, units.LENGTH),
        "supply_pressure": values.supply(at.supply, study.gas),
        "gap": values.quantity("--gap", at.gap, units.LENGTH),
        "load": values.quantity("--load", at.load, units.FORCE, signed=True),
        "mass": values.quantity("--mass", mass, units.MASS),
    }
    return {name: value for name, value in given.items() if value is not None}


def _print(table: "Table") -> None:
    print_table(table.headers, table.rows, table.text_columns)
    print_lines("")


def scan(
    source: OfStudy,
    vary: Vary,
    at: AtPoint,
    workers: Workers,
    mass: Mass = None,
    output: Output = None,
) -> None:
    """Vary any keys of the study, at one gap or load."""
    from aeropad.sizing import scanning
    from aeropad.sizing.choices import check_distinct

    study, parts = source.load(), [text.partition("=") for text in vary]
    if wrong := [key + equals + values for key, equals, values in parts if not (key and values)]:
        raise InputError(f"--vary {wrong[0]}: write it like --vary pad.width=40mm,50mm.")
    check_distinct([key for key, _, _ in parts])
    lists = {key.strip(): values for key, _, values in parts}
    result = scanning.scan(study, lists, **_point(study, at, mass), **workers.keywords())
    _print(result.page.sections[-1].tables[0])
    print_result(result, output)


def optimise(
    source: OfStudy,
    workers: Workers,
    output: Output = None,
    diameter: Diameter = None,
    supply: Supply = None,
    across_tolerances: AcrossTolerances = False,
) -> None:
    """Find the best pad that meets the study's [optimise]."""
    from aeropad.sizing.optimising import result as optimum

    study = source.load()
    given = _point(study, AtPoint(diameter, supply)) | workers.keywords()
    try:
        result = optimum.optimise(study, across_tolerances=across_tolerances, **given)
    except optimum.UnmetRequirementError as error:
        page = error.nearest.save(output)
        print_facts(error.nearest.page.facts)
        print_lines(f"Nearest design: {page.with_name('nearest.toml')}", f"Report: {page}")
        raise
    page = result.save(output)
    print_facts(result.page.facts)
    print_lines("")
    for table in result.page.sections[1].tables:
        _print(table)
    print_lines(result.page.verdict, f"Study: {page.with_name('optimum.toml')}", f"Report: {page}")


def tolerance(
    source: OfStudy,
    at: AtPoint,
    workers: Workers,
    mass: Mass = None,
    samples: Samples = 10_000,
    distribution: Distribution = "normal",
    seed: Seed = 0,
    output: Output = None,
) -> None:
    """Find what the study's [tolerances] do to the pad.

    The load or gap is that of [optimise], unless an option gives another.
    """
    from aeropad.sizing.tolerancing import result as spread

    study = source.load()
    given = _point(study, at, mass) | workers.keywords()
    result = spread.tolerance(study, samples=samples, distribution=distribution, seed=seed, **given)
    _print(result.page.sections[0].tables[0])
    print_result(result, output)


def register(app: typer.Typer) -> None:
    command(app, scan)
    command(app, optimise)
    command(app, optimise, "optimize", hidden=True)
    command(app, tolerance)
