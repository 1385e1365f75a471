"""A lumped model as Python users get it. Nothing here needs a mesh or a fit."""

from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from aeropad import units
from aeropad.analyses import arguments
from aeropad.analyses.arguments import Quantity
from aeropad.analyses.dynamic_model import DynamicModel
from aeropad.errors import InputError, blaming
from aeropad.fitting.samples import frame_of
from aeropad.lumped.surrogate import Surrogate
from aeropad.physics.points import OperatingPoints
from aeropad.results.model_file import read_model, write_model
from aeropad.results.network_file import is_network_file, read_network
from aeropad.results.notebook import Displayed


class Model(Displayed):
    """Get one from `load_model` or `identify`."""

    def __init__(self, surrogate: Surrogate) -> None:
        self._surrogate = surrogate

    @property
    def name(self) -> str:
        return self._surrogate.name

    @property
    def valid_range(self) -> dict[str, tuple[float, float]]:
        """The least and greatest hole_diameter, supply_pressure and gap."""
        return dict(vars(self._surrogate.valid))

    @property
    def cautions(self) -> list[str]:
        """The limits of the pad's model that can change an answer somewhere in the valid range."""
        return self._surrogate.cautions_at()

    def evaluate(
        self,
        hole_diameter: ArrayLike | None = None,
        supply_pressure: ArrayLike | None = None,
        gap: ArrayLike | None = None,
        load: ArrayLike | None = None,
        *,
        out_of_reach: Literal["raise", "nan"] = "raise",
    ) -> pd.DataFrame:
        """A row for each point, at a gap or at a load. Arguments are SI, and broadcast together.

        A point outside the valid range raises a `RangeWarning`. A porous pad takes no diameter.
        With out_of_reach="nan", a load that no gap carries gets NaN for its gap and results.
        """
        if supply_pressure is None or (gap is None) == (load is None):
            raise InputError("give supply_pressure, and either gap or load.")
        if out_of_reach not in ("raise", "nan"):
            raise InputError('out_of_reach must be "raise" or "nan".')
        model = self._surrogate
        given = (
            0.0
            if hole_diameter is None
            else arguments.si_array("hole_diameter", hole_diameter, units.LENGTH),
            arguments.pressures("supply_pressure", supply_pressure, model.gas),
            arguments.si_array("load", load, units.FORCE)
            if gap is None
            else arguments.si_array("gap", gap, units.LENGTH),
        )
        try:
            points = OperatingPoints.of(*given)
        except ValueError as error:
            raise InputError(
                f"the arguments must be numbers of matching shapes: {error}"
            ) from error
        if gap is not None:
            return frame_of(points, model.predict(points))
        diameters, supplies, loads = vars(points).values()
        points = model.points_at_load(diameters, supplies, loads, out_of_reach == "raise")
        if (reached := ~np.isnan(points.gap)).all():
            return frame_of(points, model.predict(points))
        # The others are solved inside the range and then blanked, so every column is there.
        stand_ins = OperatingPoints(
            diameters, supplies, np.where(reached, points.gap, model.valid.gap[0])
        )
        frame = frame_of(stand_ins, model.predict(stand_ins)).astype(float)
        frame.loc[~reached, "gap":] = np.nan
        return frame

    def save(self, path: str | Path) -> None:
        write_model(Path(path), self._surrogate)

    def _headline(self) -> str:
        return f"{self.name}: {self._surrogate.valid.describe()}"

    def _facts(self) -> dict[str, str]:
        return {"Study": self._surrogate.study, "Pad": self._surrogate.pad}

    def _cautions(self) -> list[str]:
        return self.cautions


def load_model(path: str | Path) -> Any:
    """A `Model` from a run's models folder or `Model.save`; a `DynamicModel` from `reduce`."""
    if is_network_file(path := Path(path)):
        return DynamicModel(read_network(path))
    return Model(read_model(path))


def static_model(source: Model | str | Path) -> Model:
    if isinstance(source, Model):
        return source
    if not isinstance(source, str | Path):
        raise InputError("give a static model, or the path of one from a run's models folder.")
    return Model(read_model(Path(source)))


def predict(
    model: Model | str | Path,
    points: str | Path,
    *,
    hole_diameter: Quantity | None = None,
    supply_pressure: Quantity | None = None,
) -> pd.DataFrame:
    """A model at the points of a table. The keywords stand in for columns that it lacks."""
    from aeropad.tables import read_points

    model = static_model(model)
    gas, valid = model._surrogate.gas, model._surrogate.valid
    supply = None if supply_pressure is None else arguments.supply(supply_pressure, gas, ())
    table = read_points(Path(points), gas, supply)
    if hole_diameter is not None and "hole_diameter" in table:
        raise InputError(f"{points}: has its own hole diameters. Drop --diameter.")
    diameters = table.get("hole_diameter", arguments.diameter(hole_diameter, valid.hole_diameter))
    with blaming(str(points)):
        loads = None if "gap" in table else table["load"]
        return model.evaluate(diameters, table["supply_pressure"], table.get("gap"), loads)
