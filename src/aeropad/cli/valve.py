"""`aeropad valve` and its four commands."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from aeropad.cli.kit.options import (
    Amplitude,
    Frequencies,
    Jobs,
    Mass,
    NoCache,
    Output,
    Overrides,
    Sine,
    Step,
    StudyArgument,
)
from aeropad.cli.kit.printing import print_facts, print_table

if TYPE_CHECKING:
    from aeropad.components.valve.setup import Setup

app = typer.Typer(help="Design and analyse a pad behind a diaphragm valve.", no_args_is_help=True)
Optimise = Annotated[
    bool, typer.Option("--optimise", "--optimize", help="Use the widest design, not the study's.")
]
PadModel = Annotated[
    Path | None,
    typer.Option(
        "--model", metavar="MODEL.json", help="The pad's model.  [default: an empirical law]"
    ),
]


@app.command()
def design(
    study: StudyArgument = "valve",
    output: Output = None,
    overrides: Overrides = None,
    optimise: Optimise = False,
    model: PadModel = None,
) -> None:
    """Find the diaphragm for a wanted gap, and its regulation band."""
    from aeropad.components.valve.files import DESIGN_HEADERS, design_rows
    from aeropad.components.valve.static import write_design

    setup = _setup(study, overrides, optimise, model)
    view, page = write_design(setup.study.folder(output), setup)
    print_table(DESIGN_HEADERS, design_rows(view.designs, view.bare_band))
    print("", view.sentence(), f"Report: {page}", sep="\n")


@app.command()
def static(
    study: StudyArgument = "valve",
    output: Output = None,
    overrides: Overrides = None,
    optimise: Optimise = False,
    model: PadModel = None,
) -> None:
    """Gap, flow and stiffness against load."""
    from aeropad.components.valve.static import write_static

    setup = _setup(study, overrides, optimise, model)
    view, page = write_static(setup.study.folder(output), setup)
    print_facts({zone: f"{low:g} to {high:g} N" for zone, (low, high) in view.zones().items()})
    print(view.sentence(), f"Report: {page}", sep="\n")


@app.command()
def dynamics(
    study: StudyArgument = "valve",
    load: Annotated[
        str | None, typer.Option(metavar="Q", help="[default: the middle of the band]")
    ] = None,
    mass: Mass = None,
    frequencies: Frequencies = None,
    step: Step = None,
    sine: Sine = None,
    amplitude: Amplitude = None,
    output: Output = None,
    overrides: Overrides = None,
    optimise: Optimise = False,
    model: PadModel = None,
) -> None:
    """Step and sine responses, H(s), and stability along the load range."""
    from aeropad import units
    from aeropad.cli.kit import values
    from aeropad.components.valve.dynamic import BAND, write_valve_dynamics

    setup = _setup(study, overrides, optimise, model)
    view, page = write_valve_dynamics(
        setup.study.folder(output),
        setup,
        values.quantity("--load", load, units.FORCE),
        values.frequencies(frequencies, BAND),
        values.excitation(mass, step, amplitude, sine),
    )
    print_facts(view.verdict.facts())
    print(view.sentence(), f"Report: {page}", sep="\n")


@app.command()
def sensitivity(
    study: StudyArgument = "valve",
    output: Output = None,
    overrides: Overrides = None,
    jobs: Jobs = None,
    no_cache: NoCache = False,
    optimise: Optimise = False,
    model: PadModel = None,
) -> None:
    """Band and diaphragm stiffness over supply, design gap and nozzle size."""
    from aeropad.components.valve.pages.sensitivity import sensitivity_sentence
    from aeropad.components.valve.sensitivity import write_sensitivity
    from aeropad.pipeline.cache import Cache
    from aeropad.pipeline.workers.parallel import Runner

    setup = _setup(study, overrides, optimise, model)
    runner = Runner(jobs, shows_progress=True)
    table, page = write_sensitivity(setup.study.folder(output), setup, Cache(not no_cache), runner)
    print(sensitivity_sentence(table), f"Report: {page}", sep="\n")


def _setup(source: str, overrides: list[str] | None, optimise: bool, model: Path | None) -> "Setup":
    from aeropad.components.valve.setup import Setup
    from aeropad.pipeline.study.study import load_study

    study = load_study(source, overrides or ())
    shorthands = ["valve.design=widest"] * optimise
    shorthands += [f"valve.pad_model={json.dumps(str(model), ensure_ascii=False)}"] if model else []
    if shorthands and "valve" in study.sections:
        study = load_study(source, [*(overrides or ()), *shorthands])
    return Setup.of(study)
