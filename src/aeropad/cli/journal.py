"""`aeropad journal` and its commands."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from aeropad.cli.kit.options import AsJson, Output, Overrides, StudyArgument, Workers, command
from aeropad.cli.kit.printing import print_facts, print_lines, print_result, print_table

if TYPE_CHECKING:
    from aeropad.components.journal.study import JournalStudy


def _quantity(about: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(metavar="Q", help=about)
    return option


Speed = Annotated[str, _quantity("The shaft's, in rpm, Hz or rad/s, as in 30000rpm.")]
LOAD = _quantity("Along -y, as in 50N.")
Frequency = Annotated[str | None, _quantity("Of the whirl.  [default: the speed]")]


@dataclass
class OfJournal:
    study: StudyArgument = "journal-spindle"
    overrides: Overrides = None

    def load(self) -> "JournalStudy":
        from aeropad.components.journal.study import load_study

        return load_study(self.study, self.overrides)


@dataclass
class OfFoil(OfJournal):
    study: StudyArgument = "journal-foil"


def solve(
    source: OfJournal,
    speed: Speed,
    x: Annotated[str | None, _quantity("The shaft's offset, as in 2um.")] = None,
    y: Annotated[str | None, _quantity("Its offset along y.")] = None,
    load: Annotated[str | None, LOAD] = None,
    least_film: Annotated[str | None, _quantity("Find the load that leaves this film.")] = None,
    frequency: Frequency = None,
    as_json: AsJson = False,
) -> None:
    """Solve one point by finite elements: at an offset, under a load, or at a least film."""
    from aeropad.components.journal import solving

    where = {"x": x, "y": y, "load": load, "least_film": least_film}
    solution = solving.solve(source.load(), speed=speed, frequency=frequency, **where)
    if as_json:
        print_lines(json.dumps(solution.record, indent=2))
    else:
        print_facts(solution.facts())


def run(
    source: OfJournal,
    workers: Workers,
    mass: Annotated[
        str | None, _quantity("The rotor's share.  [default: rotor_mass, or the load over g]")
    ] = None,
    output: Output = None,
) -> None:
    """Map speed and load, make and validate a lumped model, and find where a rotor whirls."""
    from aeropad.components.journal import running

    print_result(running.run(source.load(), mass=mass, **workers.keywords()), output)


def predict(
    model: Annotated[
        Path, typer.Argument(metavar="MODEL.json", help="A run's journal_model.json.")
    ],
    speed: Speed,
    load: Annotated[str, LOAD],
    frequency: Frequency = None,
    as_json: AsJson = False,
) -> None:
    """Evaluate a run's lumped model."""
    from aeropad.components.journal.files import point_facts
    from aeropad.components.journal.model import load_model

    lumped = load_model(model)
    record = lumped.record(lumped.predict(speed=speed, load=load, frequency=frequency))
    if as_json:
        print_lines(json.dumps(record, indent=2))
    else:
        print_facts(point_facts(record))


def export(
    source: OfJournal,
    workers: Workers,
    to: Annotated[
        str, typer.Option(metavar="ross", help="The program that will read it.")
    ] = "ross",
    load: Annotated[str | None, _quantity("Along -y.  [default: the sweep's middle one]")] = None,
    node: Annotated[
        int, typer.Option(min=0, metavar="N", help="The rotor's node at the bearing.")
    ] = 0,
    frequencies: Annotated[
        str | None,
        typer.Option(
            metavar="1,10,100", help="Of whirl, in Hz.  [default: 80, to 100 times the top speed]"
        ),
    ] = None,
    output: Output = None,
) -> None:
    """Write the coefficients as bearing files of ROSS 2 and 3, and as CSV."""
    from aeropad.cli.kit import values
    from aeropad.components.journal import exporting

    study, whirls = source.load(), values.frequencies(frequencies)
    result = exporting.export(
        study, to=to, load=load, node=node, frequencies=whirls, **workers.keywords()
    )
    print_result(result, output)


def bumps(
    source: OfFoil,
    load: Annotated[
        str | None, _quantity("On each bump: 25N, a ramp 25N,5N, or one for each.")
    ] = None,
    deflection: Annotated[str | None, _quantity("Of each bump, in the same forms.")] = None,
    output: Output = None,
) -> None:
    """Analyse a foil bearing's bump strip alone, under given loads or deflections."""
    from aeropad.components.journal.strip import analyse_bumps

    result = analyse_bumps(source.load(), load=_entries(load), deflection=_entries(deflection))
    table = result.page.sections[0].tables[0]
    print_table(table.headers, table.rows, table.text_columns)
    print_result(result, output)


def _entries(text: str | None) -> list[str] | None:
    """A comma between two digits is a decimal one."""
    return None if text is None else re.split(r"(?<!\d),|,(?!\d)|;", text)


def register(app: typer.Typer) -> None:
    group = typer.Typer(
        help="Journal bearings: fed, self-acting or on foils.", no_args_is_help=True
    )
    for function in (solve, run, predict, export, bumps):
        command(group, function)
    app.add_typer(group, name="journal")
