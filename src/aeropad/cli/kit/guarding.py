"""What every command gets without asking: --units, and a check of -o before it computes."""

import inspect
from collections.abc import Callable
from enum import StrEnum
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from aeropad import invocation
from aeropad.drafts import check_writable
from aeropad.files import note_input
from aeropad.invocation import Display


class UnitSystem(StrEnum):
    si = "si"
    inch = "inch"


Units = Annotated[
    UnitSystem | None,
    typer.Option(
        "--units", case_sensitive=False, help="Of the terminal and pages.  [default: the study's]"
    ),
]


def guard_commands(app: typer.Typer, *group: str) -> None:
    for entry in app.registered_commands:
        if entry.callback:
            name = " ".join([*group, entry.name or entry.callback.__name__])
            entry.callback = _guarded(entry.callback, name)
    for inner in app.registered_groups:
        if inner.typer_instance:
            guard_commands(inner.typer_instance, *group, str(inner.name))


def _guarded(function: Callable[..., None], name: str) -> Callable[..., None]:
    own = inspect.signature(function).parameters
    is_folder = "output" in own and any(
        getattr(about, "metavar", None) == "DIR"
        for about in getattr(own["output"].annotation, "__metadata__", ())
    )

    @wraps(function)
    def guarded(*, shown_units: UnitSystem | None, **given: Any) -> None:
        run, output = invocation.current(), given.get("output")
        inputs = [path for key, value in given.items() if key != "output" for path in _paths(value)]
        for path in inputs:
            note_input(path)
        names = {text for path in inputs + _paths(output) for text in (str(path), path.name)}
        names.update(given.get("overrides") or ())
        run.command, run.uses_default_folder = name, is_folder and output is None
        run.display = Display(shown_units and shown_units.value, own_text=frozenset(names))
        if isinstance(output, Path):
            _check_output(output, name, is_folder)
        function(**given)

    only_keyword = inspect.Parameter.KEYWORD_ONLY
    added = inspect.Parameter("shown_units", only_keyword, default=None, annotation=Units)
    parameters = [*(parameter.replace(kind=only_keyword) for parameter in own.values()), added]
    guarded.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    guarded.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return guarded


def _paths(value: object) -> list[Path]:
    values = value if isinstance(value, list | tuple) else [value]
    return [entry for entry in values if isinstance(entry, Path)]


def _check_output(output: Path, command: str, is_folder: bool) -> None:
    from aeropad.pipeline.provenance import check_ahead

    if is_folder:
        check_ahead(output, command)
    elif not output.is_dir():
        check_writable(output)
