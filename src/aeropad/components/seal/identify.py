"""`seal identify`."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from aeropad.components.seal import fits
from aeropad.components.seal.equations.lip import Seal
from aeropad.components.seal.files import curve_table
from aeropad.components.seal.fits import Estimate, Fitted, Series
from aeropad.components.seal.measurements import Measurements, read_measurements
from aeropad.components.seal.pages.identify import identify_page
from aeropad.components.seal.study import FITTED_KEYS, SealStudy, lift_off_in_bar
from aeropad.errors import InputError, suggest
from aeropad.pipeline.result import Content, Result
from aeropad.pipeline.study.base import Source
from aeropad.results.report.page import Page

LAWS = ("linear", "saturating")
UNITS = fits.FORCE_KEYS | fits.GAP_KEYS
# Held-out errors that earn a warning: shares of the largest friction, and of each leak.
POOR_FRICTION, POOR_LEAK = 0.1, 0.25


@dataclass(frozen=True, eq=False, repr=False)
class IdentifyResult(Result):
    PAGE = "identify.html"
    calibrated: SealStudy
    residuals: pd.DataFrame
    """As identify.csv: each measured value beside each law's, fitted with and without it."""
    _fits: Mapping[str, Fitted]
    _warnings: list[str]

    @property
    def parameters(self) -> pd.DataFrame:
        """The value and the standard error of each fitted key, in SI units."""
        own = self._fits[self.calibrated.section.laws.force].estimates
        frame = pd.DataFrame(list(own.values()), list(own))[["value", "error"]]
        return frame.mul([{"N/bar": 1e-5, "µm": 1e-6}.get(UNITS[key], 1) for key in own], axis=0)

    def summary(self) -> dict[str, Any]:
        """The content of identify.json: the chosen law's figures, and under "laws" each one's."""
        laws = {
            law: _figures(fitted, self.residuals[self.residuals["force_law"] == law])
            for law, fitted in self._fits.items()
        }
        chosen = self.calibrated.section.laws.force
        heading = self.calibrated.heading(self._warnings) | {"force_law": chosen}
        return heading | laws[chosen] | {"laws": laws}

    def _files(self) -> dict[str, Content]:
        return {
            "calibrated.toml": self.calibrated.as_toml(),
            "identify.csv": self.residuals,
            "identify.json": self.summary(),
        }

    def _layout(self) -> Page:
        pressures = np.linspace(0, self.residuals["pressure_bar_gauge"].max() * 1e5, 81)
        curves = {law: curve_table(own.seal, pressures) for law, own in self._fits.items()}
        return identify_page(self.summary(), self.residuals, curves)


def identify(
    study: SealStudy | Source = "seal", *, data: str | Path, law: str | None = None, **reading: Any
) -> IdentifyResult:
    """Fits the force and gap laws to a table. `law` is the force law of the calibrated study.

    `reading` may hold `columns`, `pressure`, `decimal` and `sheet`, for a table that needs them.
    """
    study = SealStudy.load(study)
    if (chosen := (law or study.section.laws.force).lower()) not in LAWS:
        raise InputError(f"unknown force law '{law}'. {suggest(chosen, LAWS)}")
    measured = read_measurements(Path(data), study.seal.gas, reading)
    friction, leak = measured.friction, measured.leak
    laws = LAWS[: 1 + (friction.levels > 3)] if friction else (study.section.laws.force,)
    if chosen not in laws:
        raise InputError(f"{data}: the {chosen} law needs a friction at more pressures. Add some.")
    found = {own: fits.fit_laws(study.seal, friction, leak, own == "saturating") for own in laws}
    residuals = pd.concat(
        [_residuals(own, fitted.seal, measured) for own, fitted in found.items()], ignore_index=True
    )
    calibrated = _calibrated(study, chosen, found[chosen], measured)
    pressures = np.unique(residuals["pressure_bar_gauge"]) * 1e5
    cautions = measured.cautions + _cautions(chosen, found[chosen], residuals)
    cautions += calibrated.cautions_at(pressures)
    return IdentifyResult(study, calibrated, residuals, found, cautions).warned()


def _residuals(law: str, seal: Seal, measured: Measurements) -> pd.DataFrame:
    def rows(quantity: str, series: Series, *values: Any) -> pd.DataFrame:
        head = {"force_law": law, "quantity": quantity, "pressure_bar_gauge": series.pressure / 1e5}
        return pd.DataFrame(
            head | dict(zip(("measured", "fitted", "held_out"), values, strict=True))
        )

    parts = []
    if own := measured.friction:
        out = fits.held_out(
            own,
            lambda rest: fits.fit_force(seal, rest, law == "saturating")[0],
            fits.friction_errors,
        )
        errors = np.array([0 * out, fits.friction_errors(seal, own), out])
        parts.append(rows("friction_N", own, *own.value + errors))
    if own := measured.leak:
        out = fits.held_out(own, lambda rest: fits.fit_gap(seal, rest)[0], fits.leak_ratios)
        ratios = np.exp([0 * out, fits.leak_ratios(seal, own), out])
        parts.append(rows("leak_l_min", own, *own.value / seal.gas.litres_per_minute * ratios))
    return pd.concat(parts)


def _largest_errors(rows: pd.DataFrame, column: str) -> dict[str, float]:
    friction, leak = (rows[rows["quantity"] == name] for name in ("friction_N", "leak_l_min"))
    errors = {
        "friction_N": friction[column] - friction["measured"],
        "leak_percent": 100 * (leak[column] / leak["measured"] - 1),
    }
    return {name: float(own.abs().max()) for name, own in errors.items() if len(own)}


def _figures(fitted: Fitted, rows: pd.DataFrame) -> dict[str, Any]:
    parameters = {
        key: {"value": value, "standard_error": error if error >= 0 else None, "unit": UNITS[key]}
        for key, (value, error, _) in fitted.estimates.items()
    }
    return {
        "parameters": parameters,
        "max_error": _largest_errors(rows, "fitted"),
        "max_leave_one_out_error": _largest_errors(rows, "held_out"),
        "lift_off_pressure_bar_gauge": lift_off_in_bar(fitted.seal),
    }


def _calibrated(study: SealStudy, law: str, fitted: Fitted, measured: Measurements) -> SealStudy:
    def written(key: str, estimate: Estimate) -> str | float:
        value, unit = float(f"{estimate.value:.8g}"), UNITS[key].replace("µ", "u")
        return f"{value} {unit}" if unit else value

    section = study.table["seal"]
    laws, basis = dict(section.get("laws", {})), dict(section.get("fitted", {}))
    if measured.friction:
        laws.pop("force_limit", None)
    laws |= {"force": law} | {key: written(key, own) for key, own in fitted.estimates.items()}
    if measured.friction and measured.leak:
        basis |= {key: section[key] for key in FITTED_KEYS}
    tops = [
        own.pressure.max() if own else study.gauge(study.section.fitted.up_to)
        for own in (measured.friction, measured.leak)
    ]
    basis["up_to"] = f"{min(tops) / 1e5:.8g} bar gauge"
    if measured.leak:
        basis["slip"] = study.seal.slip
    return study.replace({"seal.laws": laws, "seal.fitted": basis})


def _cautions(law: str, fitted: Fitted, residuals: pd.DataFrame) -> list[str]:
    cautions = []
    if loose := [
        key
        for key, (value, error, at_bound) in fitted.estimates.items()
        if at_bound or (key != "force_intercept" and not error < abs(value) / 2)
    ]:
        cautions.append(
            f"the data do not fix {' and '.join(loose)}. The law holds for a friction that falls "
            "and a gap that grows with pressure; check that, or measure over a wider range."
        )
    rows = residuals[residuals["force_law"] == law]
    errors = _largest_errors(rows, "held_out")
    largest = rows.loc[rows["quantity"] == "friction_N", "measured"].max()
    if (error := errors.get("friction_N", math.nan)) > POOR_FRICTION * largest:
        cure = "Try --law saturating." if law == "linear" else "Check the data, or add more."
        cautions.append(f"the {law} law misses a left-out friction by {error:.3g} N. {cure}")
    if (error := errors.get("leak_percent", 0)) > 100 * POOR_LEAK:
        cautions.append(
            f"the gap law misses a left-out leak by {error:.0f} %. Check the data, or add more."
        )
    return cautions
