"""How fitting hands out independent tasks, without knowing where they run."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

# Like the built-in `map`: the results come in the order of the tasks.
Mapper = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]
