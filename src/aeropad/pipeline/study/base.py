"""What every study is, whatever it describes: a named table of keys from a file or a mapping."""

import re
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

import tomli_w
from pydantic import Field, ValidationError

from aeropad import invocation
from aeropad.errors import InputError, blaming
from aeropad.invocation import Display
from aeropad.pipeline.provenance import check_ahead
from aeropad.pipeline.study import extensions, reading
from aeropad.pipeline.study.fields import AnyCase, Section
from aeropad.results.complaints import first_complaint
from aeropad.results.notebook import Displayed
from aeropad.windows import no_device

Source = str | Path | Mapping[str, Any]


class Heading(Section):
    """The keys at the top of every study."""

    format: Literal[1] = 1
    name: Annotated[str, Field(min_length=1, max_length=200)]
    units: Annotated[Literal["si", "inch"], AnyCase] | None = None


@dataclass(frozen=True, eq=False, repr=False)
class BaseStudy(Displayed):
    """A kind of study adds its checked values as fields, and says how they come from the table."""

    FORMAT: ClassVar[int] = 1
    name: str
    path: Path | None
    """None for a study that was made from a mapping."""
    table: reading.Table

    @classmethod
    @abstractmethod
    def checked(cls, path: Path | None, table: reading.Table) -> Self:
        """Raises InputError, naming `label_of(path)` and the key, for a wrong table."""

    @abstractmethod
    def describe(self) -> str:
        """The hardware, in a line."""

    @classmethod
    def load(cls, source: Source | Self, overrides: Iterable[str] | None = ()) -> Self:
        changes = [overrides] if isinstance(overrides, str) else list(overrides or ())
        if isinstance(source, cls):
            if not changes:
                return source
            path, table = source.path, deepcopy(source.table)
        elif isinstance(source, Mapping):
            path, table = None, reading.as_table(source)
        elif isinstance(source, str | Path):
            table = reading.read_table(path := reading.locate(source))
        else:
            raise InputError(
                f"a {cls.__name__} comes from a file, a bundled name or a mapping, not from a "
                f"{type(source).__name__}."
            )
        table.setdefault("name", path.stem if path else "study")
        reading.apply_overrides(table, changes)
        return cls.of(path, table)

    @classmethod
    def of(cls, path: Path | None, table: reading.Table) -> Self:
        if isinstance(version := table.get("format"), int) and version > cls.FORMAT:
            raise InputError(
                f"{label_of(path)}: has format {version}, from a newer aeropad. Upgrade aeropad."
            )
        run = invocation.current()
        is_own, run.has_study = not run.has_study, True
        try:
            study = cls.checked(path, table)
        except InputError:
            run.has_study = not is_own
            raise
        run.display |= study.display() if is_own else replace(study.display(), units=None)
        if is_own and run.uses_default_folder:
            check_ahead(study.folder(None), run.command)
        return study

    def display(self) -> Display:
        """How the study asks for its results to be shown."""
        units = self.table.get("units")
        return Display(
            str(units).strip().lower() if units else None,
            getattr(getattr(self, "gas", None), "ambient_pressure", None),
            frozenset([self.name, self.label, *_names_in(self.table)]),
        )

    def replace(self, changes: Mapping[str, Any]) -> Self:
        """A copy with these keys changed, as in {"pad.length": "80 mm"}. None removes a key."""
        if not isinstance(changes, Mapping):
            raise InputError('give the changes as a mapping, as in {"pad.length": "80 mm"}.')
        table = deepcopy(self.table)
        for key, value in changes.items():
            with blaming(f"{self.label}: {key}"):
                reading.set_key(table, str(key), reading.as_table(value))
        return self.of(self.path, table)

    @property
    def label(self) -> str:
        """How messages name the study, and how a command line does."""
        return label_of(self.path)

    def folder(self, chosen: str | Path | None) -> Path:
        return folder_for(self.name, chosen)

    @property
    def standing_cautions(self) -> list[str]:
        """Those that hold for every result of this study."""
        return []

    def defaults(self) -> dict[str, reading.Table]:
        """The sections whose default keys `as_toml` writes out."""
        return {}

    def as_toml(self) -> str:
        """With every change applied."""
        filled = {name: keys | self.table.get(name, {}) for name, keys in self.defaults().items()}
        text = tomli_w.dumps({"format": self.FORMAT} | self.table | filled)
        # tomli-w gives every entry of a list a line of its own.
        return re.sub(r",\n +", ", ", re.sub(r"(?<=\[)\n +|,\n *(?=\])", "", text))

    def _headline(self) -> str:
        return f"{self.name}: {self.describe()}"


def folder_for(name: str, chosen: str | Path | None) -> Path:
    """The chosen folder, or else results/<name>."""
    own = re.sub(r"[^\w.+-]+", "_", name).strip("._")[:60] or "study"
    return Path(chosen) if chosen else Path("results", no_device(own))


def _names_in(part: Any, key: str = "") -> Iterator[str]:
    """What the user calls things: the values of `name` keys, and files."""
    if isinstance(part, str) and (key == "name" or re.search(r"\.[A-Za-z]\w+$", part)):
        yield part
    elif isinstance(part, dict):
        for inner, value in part.items():
            yield from _names_in(value, inner)
    elif isinstance(part, list):
        for value in part:
            yield from _names_in(value, key)


def label_of(path: Path | None) -> str:
    if path is None:
        return "the study"
    return path.stem if path in extensions.bundled_studies().values() else str(path)


def beside(path: Path | None, written: str) -> Path:
    """A file that a study names: beside the study if it is there, or else in the working folder."""
    near = path.parent / written if path else Path(written)
    return near if near.exists() else Path(written)


@contextmanager
def at_key(source: str, key: str = "") -> Iterator[None]:
    """As `blaming`, for pydantic's errors too."""
    try:
        with blaming(f"{source}: {key}" if key else source):
            yield
    except ValidationError as error:
        raise InputError(f"{source}: {first_complaint(error, key)}") from error
