"""Names for array types, and a sample of an array."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Values = Array | float


def thinned(values: Array, most: int) -> Array:
    """At most so many, evenly spread, the first and the last among them."""
    return values[np.unique(np.linspace(0, len(values) - 1, most).round().astype(int))]
