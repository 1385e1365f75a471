"""Files that can hold several tables: sheets, groups of channels, or structs."""

from collections.abc import Collection, Mapping
from typing import TypeVar

from aeropad.errors import InputError
from aeropad.tables.options import Options
from aeropad.tables.wording import listed, quoted

_Part = TypeVar("_Part")


def named_part(source: str, kind: str, names: Collection[str], wanted: str) -> str:
    for name in sorted(names, key=lambda name: name != wanted):
        if name.casefold() == wanted.casefold():
            return name
    raise InputError(
        f"{source}: no {kind} is named {quoted(wanted)}. It has {listed(map(quoted, names))}."
    )


def only_part(source: str, kind: str, parts: Mapping[str, _Part], options: Options) -> _Part:
    """The one that the options name, or else the only one."""
    if options.sheet:
        return parts[named_part(source, kind, parts, options.sheet)]
    if len(parts) > 1:
        cure = "Save the one to read as a file of its own"
        cure = "Choose one with aeropad import --sheet NAME" if options.is_for_map else cure
        raise InputError(
            f"{source}: several {kind}s hold numbers: {listed(map(quoted, parts))}. {cure}."
        )
    return next(iter(parts.values()))


def missing_extra(source: str, kind: str, alternative: str) -> InputError:
    return InputError(
        f'{source}: {kind}, which needs: pip install "aeropad[formats]". Or {alternative}.'
    )
