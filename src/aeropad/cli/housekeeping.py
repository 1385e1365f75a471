"""`aeropad init` and `aeropad cache`."""

from typing import Annotated

import typer

from aeropad.cli.kit.options import command
from aeropad.cli.kit.printing import print_facts

cache_app = typer.Typer(help="Show or empty the cache of meshes and results.", no_args_is_help=True)


def init(
    name: Annotated[str, typer.Argument(metavar="[NAME]", help="A bundled study.")] = "rectangle",
    list_names: Annotated[bool, typer.Option("--list", help="Name the bundled studies.")] = False,
) -> None:
    """Print a bundled study, to save and edit."""
    from aeropad.pipeline.study.reading import bundled_names, bundled_path

    print(
        "\n".join(bundled_names()) if list_names else bundled_path(name).read_text("utf-8").rstrip()
    )


@cache_app.command()
def info() -> None:
    """Show where the cache is and how large."""
    from aeropad.pipeline import cache

    entries, size = cache.usage()
    print_facts(
        {
            "Folder": str(cache.cache_folder()),
            "Entries": str(entries),
            "Size": f"{size / 1e6:.1f} MB",
        }
    )


@cache_app.command()
def clear() -> None:
    """Empty the cache."""
    from aeropad.pipeline import cache

    entries, size = cache.usage()
    cache.clear()
    left, _ = cache.usage()
    print(f"Removed {entries - left} of {entries} entries ({size / 1e6:.1f} MB).")


def register(app: typer.Typer) -> None:
    command(app, init)
    app.add_typer(cache_app, name="cache")
