"""From a file, a bundled name or a mapping, and changes to it, to a table of keys."""

import tomllib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from aeropad import units
from aeropad.errors import InputError, blaming, suggest
from aeropad.files import read_text
from aeropad.pipeline.study.extensions import bundled_studies
from aeropad.pipeline.study.syntax import cure_for, with_quotes

LIMIT_MB = 1
Table = dict[str, Any]


def bundled_names() -> list[str]:
    return list(bundled_studies())


def bundled_path(name: str) -> Path:
    if name.lower() not in bundled_names():
        raise InputError(f"no bundled study is named '{name}'. {suggest(name, bundled_names())}")
    return bundled_studies()[name.lower()]


def locate(source: str | Path) -> Path:
    """A file of that name wins over a bundled study."""
    path = Path(source)
    if str(source).lower() in bundled_names() and not path.is_file():
        return bundled_path(str(source))
    if not path.exists():
        known = [*bundled_names(), *(file.name for file in Path().glob("*.toml"))]
        hint = "Check the path." if path.suffix else suggest(str(source), known)
        raise InputError(f"{source}: no such study file or bundled study. {hint}")
    return path


def read_table(path: Path) -> Table:
    # Web pages and word processors turn spaces into no-break ones.
    text = read_text(path, LIMIT_MB).replace("\u00a0", " ")
    try:
        return as_table(tomllib.loads(text))
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    except (ValueError, RecursionError) as error:
        is_table = path.suffix.lower() == ".csv"
        cure = "A table is not a study: give it with --data." if is_table else cure_for(text, error)
        raise InputError(f"{path}: not valid TOML: {error}. {cure}") from error


def apply_overrides(table: Table, overrides: Iterable[str]) -> None:
    """Each is section.key=VALUE. An empty VALUE removes the key; a number picks from a list."""
    for override in overrides:
        path, equals, text = (part.strip() for part in override.partition("="))
        if not equals or not all(path.split(".")):
            raise InputError(f"--set {override}: write it like --set mesh.quality=fine.")
        value = _value(text) if text else None
        with blaming(f"--set {override}"):
            set_key(table, path, value)


def set_key(table: Table, path: str, value: Any) -> None:
    """`path` is section.key. None removes the key."""
    *outer, last = path.lower().split(".")
    holder: Any = table
    for key in outer:
        slot = _slot(holder, key)
        holder = holder.setdefault(slot, {}) if isinstance(holder, dict) else holder[slot]
    slot = _slot(holder, last)
    if value is not None:
        holder[slot] = value
    elif isinstance(holder, list) or slot in holder:
        del holder[slot]
    else:
        raise InputError("the study has no such key to remove.")


def _slot(holder: Any, key: str) -> Any:
    if isinstance(holder, dict):
        return key
    if isinstance(holder, list) and key.isdecimal() and 1 <= int(key) <= len(holder):
        return int(key) - 1
    if isinstance(holder, list) and key.isdecimal():
        raise InputError(f"the list has the entries 1 to {len(holder)}.")
    raise InputError(f"'{key}' is not inside a table. Set the whole value instead.")


def _value(text: str) -> Any:
    # A shell strips the quotes from the entries of a list or a table.
    for written in (text, with_quotes(text)) if text.startswith(("[", "{")) else (text,):
        with suppress(tomllib.TOMLDecodeError, RecursionError):
            return as_table(tomllib.loads(f"value = {written}"))["value"]
    if text.startswith("{"):
        raise InputError(
            f"--set: '{text}' is not valid TOML. Write a table like "
            '--set "sweep.gap={from=5 um, to=20 um, count=16}".'
        )
    return text


def as_table(value: Any) -> Any:
    """A copy as TOML would give it, with keys in lower case and Pint's quantities as text."""
    if units.is_pint(value):
        return units.as_text(value)
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple | range):
        return [as_table(entry) for entry in value]
    if not isinstance(value, Mapping):
        return str(value) if isinstance(value, Path) else value
    lowered = {}
    for key, entry in value.items():
        if str(key).lower() in lowered:
            raise InputError(f"the key '{key}' is there twice, in different letter case. Keep one.")
        if entry is not None:
            lowered[str(key).lower()] = as_table(entry)
    return lowered
