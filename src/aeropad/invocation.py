"""What the running command and its study ask of everything that is shown or saved."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from aeropad.errors import InputError, suggest

UNIT_SYSTEMS = ("si", "inch")


@dataclass(frozen=True)
class Display:
    """How quantities are shown to people. None is a choice that was left open."""

    units: str | None = None
    ambient: float | None = None
    """The zero of gauge pressures, in Pa."""
    own_text: frozenset[str] = frozenset()
    """The user's names and paths, which stay as they are though they may hold a quantity."""

    @classmethod
    def asked(cls, units: str | None) -> "Display":
        if units is not None and (units := str(units).strip().lower()) not in UNIT_SYSTEMS:
            raise InputError(f"there are no units '{units}'. {suggest(units, UNIT_SYSTEMS)}")
        return cls(units)

    def __or__(self, other: "Display") -> "Display":
        """This one's choices, and the other's where it has none."""
        return Display(
            self.units or other.units, self.ambient or other.ambient, self.own_text | other.own_text
        )


@dataclass
class Invocation:
    command: str = ""
    """As in "valve static"."""
    display: Display = field(default_factory=Display)
    uses_default_folder: bool = False
    has_study: bool = False
    """Whether the command's own study was reached. Any later one is a part or variant of it."""


_running: ContextVar[Invocation | None] = ContextVar("invocation", default=None)


def current() -> Invocation:
    """Outside a command, one that asks for nothing and remembers nothing."""
    return _running.get() or Invocation()


@contextmanager
def invoked() -> Iterator[None]:
    token = _running.set(Invocation())
    try:
        yield
    finally:
        _running.reset(token)
