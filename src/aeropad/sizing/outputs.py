"""Figures as the result files hold them."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from aeropad.physics.gas import Gas
from aeropad.sizing.figures import FIGURES
from aeropad.tables import maps

FORMAT = 1
BEYOND_MAP = ("damping_ratio", "natural_frequency")


def figures_table(frame: pd.DataFrame, gases: Sequence[Gas]) -> pd.DataFrame:
    """The columns of map.csv, then the damping. Each row has litres of its own gas."""
    parts = [
        maps.to_table(
            frame[[own == gas for own in gases]].drop(columns="flow", errors="ignore"), gas
        )
        for gas in dict.fromkeys(gases)
    ]
    more = frame.reindex(columns=BEYOND_MAP).rename(columns=lambda name: FIGURES[name].header)
    return pd.concat([pd.concat(parts).sort_index(), more], axis=1)


def figures_record(figures: Mapping[str, float], gas: Gas) -> dict[str, Any]:
    table = figures_table(pd.DataFrame([figures]), [gas])
    (record,) = table.astype(object).where(table.notna(), None).to_dict("records")
    return {str(header): value for header, value in record.items()}


def in_file_units(figures: Mapping[str, float]) -> dict[str, float | None]:
    """Figures, or changes of them, under headers such as gap_um."""
    return {
        FIGURES[name].header: None if math.isnan(value) else float(value / FIGURES[name].unit.size)
        for name, value in figures.items()
    }
