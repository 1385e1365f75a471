"""A lumped model as the Python API shows it. Nothing here needs a mesh or a fit."""

from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from aeropad.errors import InputError
from aeropad.fitting.samples import frame_of
from aeropad.lumped.surrogate import Surrogate
from aeropad.physics.points import OperatingPoints
from aeropad.results.model_file import read_model, write_model


class Model:
    """Get one from `load_model` or `identify`."""

    def __init__(self, surrogate: Surrogate) -> None:
        self._surrogate = surrogate

    def __repr__(self) -> str:
        return f"<Model {self.name}: {self._surrogate.valid.describe()}>"

    @property
    def name(self) -> str:
        return self._surrogate.name

    @property
    def valid_range(self) -> dict[str, tuple[float, float]]:
        """The least and greatest hole_diameter, supply_pressure and gap."""
        return dict(vars(self._surrogate.valid))

    def evaluate(
        self,
        hole_diameter: ArrayLike | None = None,
        supply_pressure: ArrayLike | None = None,
        gap: ArrayLike | None = None,
        load: ArrayLike | None = None,
    ) -> pd.DataFrame:
        """A row for each point, at a gap or at a load. Arguments are SI, and broadcast together.

        A point outside the valid range raises a `RangeWarning`. A porous pad takes no diameter.
        """
        if supply_pressure is None or (gap is None) == (load is None):
            raise InputError("give supply_pressure, and either gap or load.")
        given = (
            0.0 if hole_diameter is None else hole_diameter,
            supply_pressure,
            load if gap is None else gap,
        )
        try:
            points = OperatingPoints.of(*(np.asarray(values, dtype=float) for values in given))
        except (ValueError, TypeError) as error:
            raise InputError(
                f"the arguments must be numbers of matching shapes: {error}"
            ) from error
        if gap is None:
            diameters, supplies, loads = vars(points).values()
            points = self._surrogate.points_at_load(diameters, supplies, loads)
        return frame_of(points, self._surrogate.predict(points))

    def save(self, path: str | Path) -> None:
        write_model(Path(path), self._surrogate)


def load_model(path: str | Path) -> Model:
    """A file from a run's models folder, or from `Model.save`."""
    return Model(read_model(Path(path)))
