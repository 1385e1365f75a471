"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

StudyArgument = Annotated[
    str, typer.Argument(metavar="[STUDY]", help="A TOML file, or a bundled study's name.")
]
Overrides = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="section.key=VALUE", help="Change a key of the study."),
]
Output = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="DIR", help="[default: results/<study name>]"),
]
Jobs = Annotated[
    int | None,
    typer.Option(
        "--jobs",
        "-j",
        min=1,
        max=256,
        metavar="N",
        help="Workers.  [default: all cores, once they pay]",
    ),
]
NoCache = Annotated[bool, typer.Option("--no-cache", help="Compute everything afresh.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Solve on this Dask scheduler.")
]
Data = Annotated[
    Path | None, typer.Option(metavar="MAP.csv", help="Your own map, in place of the sweep.")
]
Diameter = Annotated[
    str | None, typer.Option(metavar="Q", help="Hole diameter, as in 0.5mm; not for a porous pad.")
]
Supply = Annotated[
    str | None, typer.Option(metavar="Q", help="Supply pressure, as in 6bara or '5 bar gauge'.")
]
Gap = Annotated[str | None, typer.Option(metavar="Q", help="Gap, as in 12um.")]
Load = Annotated[str | None, typer.Option(metavar="Q", help="Load, as in 400N.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Mass = Annotated[
    str | None, typer.Option(metavar="Q", help="The moving mass.  [default: the load over g]")
]
Frequencies = Annotated[
    str | None,
    typer.Option(metavar="1,10,100", help="In Hz, between commas.  [default: 50 on a log scale]"),
]
Step = Annotated[
    str | None, typer.Option(metavar="Q", help="The load step.  [default: 2 % of the load]")
]
Sine = Annotated[
    str | None,
    typer.Option(metavar="Q", help="The sine's frequency.  [default: a fifth of the natural one]"),
]
Amplitude = Annotated[
    str | None, typer.Option(metavar="Q", help="The sine's amplitude.  [default: 2 % of the load]")
]
