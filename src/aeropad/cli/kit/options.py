"""Arguments and options that several commands share, alone and in groups."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields, is_dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from aeropad.pipeline.study.study import Study

StudyArgument = Annotated[
    str, typer.Argument(metavar="[STUDY]", help="A TOML file, or a bundled study's name.")
]
ModelArgument = Annotated[
    Path, typer.Argument(metavar="MODEL.json", help="From a run's models folder.")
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
    str | None, typer.Option(metavar="Q", help='Supply pressure, as in 6bara or "5 bar gauge".')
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


@dataclass
class OfStudy:
    """A subclass gives `study` another default."""

    study: StudyArgument = "rectangle"
    overrides: Overrides = None

    def load(self) -> "Study":
        from aeropad.pipeline.study.study import load_study

        return load_study(self.study, self.overrides)


@dataclass
class Workers:
    jobs: Jobs = None
    no_cache: NoCache = False
    scheduler: Scheduler = None

    def keywords(self) -> dict[str, Any]:
        own = {"jobs": self.jobs, "cache": not self.no_cache, "scheduler": self.scheduler}
        return own | {"progress": True}


@dataclass
class AtPoint:
    diameter: Diameter = None
    supply: Supply = None
    gap: Gap = None
    load: Load = None


@dataclass
class Shaking:
    frequencies: Frequencies = None
    mass: Mass = None
    step: Step = None
    sine: Sine = None
    amplitude: Amplitude = None


def command(
    app: typer.Typer, function: Callable[..., None], name: str | None = None, **more: Any
) -> None:
    """Registers a command. A parameter whose type is a dataclass stands for that one's fields."""
    only_keyword = inspect.Parameter.KEYWORD_ONLY
    groups: dict[str, Any] = {}
    parameters = []
    for own in inspect.signature(function).parameters.values():
        members = [own]
        if isinstance(own.annotation, type) and is_dataclass(own.annotation):
            groups[own.name] = own.annotation
            members = list(inspect.signature(own.annotation).parameters.values())
        parameters += [member.replace(kind=only_keyword) for member in members]

    @wraps(function)
    def spread(**given: Any) -> None:
        for key, group in groups.items():
            given[key] = group(**{field.name: given.pop(field.name) for field in fields(group)})
        function(**given)

    spread.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    spread.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    app.command(name, **more)(spread)
