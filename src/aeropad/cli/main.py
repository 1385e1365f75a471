"""The entry point: registers the commands and turns errors into messages and exit statuses."""

import sys
import warnings
from importlib import import_module
from pkgutil import iter_modules
from typing import Annotated, Any

import typer

from aeropad import cli, invocation, windows
from aeropad.cli.kit.guarding import guard_commands
from aeropad.cli.kit.printing import print_aside
from aeropad.errors import AeropadError, InputError

# Modules that are not listed here follow these in the help.
FIRST = (
    "stages",
    "solving",
    "models",
    "exporting",
    "importing",
    "calibrating",
    "dynamics",
    "networks",
)

app = typer.Typer(
    help="Aerostatic pads: from a finite-element map to a validated lumped model.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_found = (module.name for module in iter_modules(cli.__path__) if not module.ispkg)
for _name in dict.fromkeys([*FIRST, *(name for name in _found if name != "main")]):
    import_module(f"{cli.__name__}.{_name}").register(app)
guard_commands(app)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"aeropad {version('aeropad')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
    debug: Annotated[bool, typer.Option("--debug", help="Show tracebacks.")] = False,
) -> None:
    """Only lists these two in the help: `main` takes --debug from anywhere on the line."""


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    print_aside(f"warning: {message}")


def main(arguments: list[str] | None = None) -> None:
    """Exit status 0 when done, 2 for bad input, 1 when a computation failed."""
    if arguments is None:
        arguments = sys.argv[1:]
        if windows.is_windows():
            arguments = windows.as_a_posix_shell_would(arguments)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors=windows.PLAIN_LETTERS)
    with invocation.invoked(), warnings.catch_warnings():
        warnings.showwarning = _show_warning
        try:
            app([word for word in arguments if word != "--debug"], prog_name="aeropad")
        except Exception as error:
            if "--debug" in arguments:
                raise
            print_aside(f"error: {_message(error)}")
            sys.exit(2 if isinstance(error, InputError) else 1)


def _message(error: Exception) -> str:
    if isinstance(error, AeropadError):
        return str(error)
    return f"unexpected {type(error).__name__}: {error}. Add --debug for the traceback."
