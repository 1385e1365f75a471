"""All that the report of a run shows, computed beforehand. Frames are in SI units."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from aeropad.physics.arrays import Array
from aeropad.physics.gas import Gas
from aeropad.physics.pad import Pad
from aeropad.results.summary import Summary


@dataclass(frozen=True)
class PadView:
    """The pad at one operating point."""

    pad: Pad
    diameter: float
    supply: float
    gap: float
    x: Array
    y: Array
    pressure: Array
    mesh_edges: Array
    mesh_note: str


@dataclass(frozen=True)
class RunView:
    """A frame with a `curve_supply` column holds only the curves that the selectors offer."""

    gas: Gas
    picture: PadView
    summary: Summary
    cautions: list[str]
    valid_range: str
    diameters: Array
    supplies: Array
    is_thinned: bool
    reference: pd.DataFrame
    """The map or the data; with `load_ratio` and `flow_ratio` where laws apply."""
    solved: pd.DataFrame | None
    """Our finite-element curves, when the reference is data."""
    predictions: Mapping[str, pd.DataFrame]
    errors: Mapping[str, pd.DataFrame]
    laws: pd.DataFrame
    """Each law's values, in columns such as `gaussian load`, and perhaps `empirical`."""
    coefficients: pd.DataFrame
    ratio: str
    hammer: pd.DataFrame | None
    """The rows of hammer.csv, if the run has them."""

    @property
    def pad(self) -> Pad:
        return self.picture.pad

    @property
    def reference_name(self) -> str:
        return "FEM" if self.solved is None else "data"

    def by_diameter(self, frame: pd.DataFrame) -> Iterator[tuple[dict[str, Any], pd.DataFrame]]:
        """The rows of each diameter, with the `meta` that ties a trace to the selector."""
        for number, diameter in enumerate(self.diameters):
            yield {"diameter": number}, frame[frame["hole_diameter"] == diameter]

    def by_curve(self, frame: pd.DataFrame) -> Iterator[tuple[dict[str, Any], pd.DataFrame]]:
        for meta, rows in self.by_diameter(frame):
            for supply, curve in rows.groupby("curve_supply"):
                yield meta | {"supply": int(self.supplies.searchsorted(supply))}, curve
