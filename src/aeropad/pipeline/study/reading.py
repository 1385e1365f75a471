"""From a file or a bundled name, and --set, to a table of keys."""

import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from aeropad.errors import InputError, suggest
from aeropad.files import read_text

BUNDLED = Path(__file__).with_name("bundled")
LIMIT_MB = 1
Table = dict[str, Any]


def bundled_names() -> list[str]:
    return sorted(path.stem for path in BUNDLED.glob("*.toml"))


def bundled_path(name: str) -> Path:
    if name.lower() not in bundled_names():
        raise InputError(f"no bundled study is named '{name}'. {suggest(name, bundled_names())}")
    return BUNDLED / f"{name.lower()}.toml"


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
        return _lower_keys(tomllib.loads(text))
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    except (ValueError, RecursionError) as error:
        cure = 'Write each line as key = "value", with the number and its unit inside the quotes.'
        if path.suffix.lower() == ".csv":
            cure = "A table is not a study: give it with --data."
        elif any(mark in text for mark in "\u201c\u201d\u2018\u2019"):
            cure = 'If that line has typographic quotes, replace them with straight ones (").'
        raise InputError(f"{path}: not valid TOML: {error}. {cure}") from error


def apply_overrides(table: Table, overrides: Iterable[str]) -> None:
    """Each is section.key=VALUE. An empty VALUE removes the key; a number picks from a list."""
    for override in overrides:
        path, equals, text = (part.strip() for part in override.partition("="))
        if not equals or not all(keys := path.lower().split(".")):
            raise InputError(f"--set {override}: write it like --set mesh.quality=fine.")
        holder: Any = table
        for key in keys[:-1]:
            slot = _slot(holder, key, override)
            holder = holder.setdefault(slot, {}) if isinstance(holder, dict) else holder[slot]
        slot = _slot(holder, keys[-1], override)
        if text:
            holder[slot] = _value(text)
        elif isinstance(holder, list) or slot in holder:
            del holder[slot]
        else:
            raise InputError(f"--set {override}: the study has no such key to remove.")


def _slot(holder: Any, key: str, override: str) -> Any:
    if isinstance(holder, dict):
        return key
    if isinstance(holder, list) and key.isdecimal() and 1 <= int(key) <= len(holder):
        return int(key) - 1
    if isinstance(holder, list) and key.isdecimal():
        raise InputError(f"--set {override}: the list has the entries 1 to {len(holder)}.")
    raise InputError(
        f"--set {override}: '{key}' is not inside a table. Set the whole value instead."
    )


def _value(text: str) -> Any:
    try:
        return _lower_keys(tomllib.loads(f"value = {text}"))["value"]
    except (tomllib.TOMLDecodeError, RecursionError):
        # A shell strips the quotes from the entries of a list.
        if text.startswith("[") and text.endswith("]") and "[" not in text[1:]:
            return [entry.strip() for entry in text[1:-1].split(",")]
        if text.startswith("{"):
            raise InputError(
                f"--set: {text} is not valid TOML. Put each quantity inside it in double quotes, "
                "and the whole in single ones."
            ) from None
        return text


def _lower_keys(value: Any) -> Any:
    if isinstance(value, list):
        return [_lower_keys(entry) for entry in value]
    if not isinstance(value, dict):
        return value
    lowered = {}
    for key, entry in value.items():
        if key.lower() in lowered:
            raise InputError(f"the key '{key}' is there twice, in different letter case. Keep one.")
        lowered[key.lower()] = _lower_keys(entry)
    return lowered
