"""`tolerance`: whether a pad will still work when it is made."""

import math
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import pandas as pd

from aeropad.analyses.arguments import Quantity
from aeropad.errors import InputError, suggest
from aeropad.pipeline.result import Content, Result
from aeropad.pipeline.study.base import Source
from aeropad.pipeline.study.study import Study, load_study
from aeropad.results.report.page import Page
from aeropad.sizing.bench import Bench
from aeropad.sizing.design import Design
from aeropad.sizing.figures import FIGURES, check_known, needs_form, no_hammer
from aeropad.sizing.keys import OptimiseSection
from aeropad.sizing.outputs import FORMAT, figures_record, in_file_units
from aeropad.sizing.pages.tolerance import ToleranceView, tolerance_page
from aeropad.sizing.tolerancing.blocking import blocked_holes
from aeropad.sizing.tolerancing.causes import causes_of
from aeropad.sizing.tolerancing.effects import effects_of, workshop_for
from aeropad.sizing.tolerancing.sampling import CONFIDENCE, DISTRIBUTIONS, monte_carlo

FEWEST_SAMPLES, MOST_SAMPLES = 20, 100_000


@dataclass(frozen=True, eq=False, repr=False)
class Tolerance(Result):
    """Figures are in SI units, under the names that [optimise.require] takes."""

    PAGE = "tolerance.html"
    study: Study
    nominal: pd.Series
    effects: pd.DataFrame
    """For each parameter, half the difference between plus and minus."""
    worst_case: pd.Series
    root_sum_of_squares: pd.Series
    samples: pd.DataFrame
    share: float
    """Of the samples that meet the requirement."""
    interval: tuple[float, float]
    _view: ToleranceView

    def _files(self) -> dict[str, Content]:
        view = self._view
        table = _in_file_units(self.effects[view.names]).rename_axis("parameter").reset_index()
        table["tolerance"] = [cause.show(view.shop.design)[1:] for cause in view.causes]
        return {
            "tolerance.csv": table,
            "tolerance.json": self._summary(),
            "samples.csv": self._samples_table(),
        }

    def _layout(self) -> Page:
        return tolerance_page(self._view)

    def _samples_table(self) -> pd.DataFrame:
        shop, draws = self._view.shop, self._view.draws
        design, inputs = shop.design, {}
        for number, cause in enumerate(shop.causes):
            nominal, size = cause.nominal(design), cause.size(design)
            unit = cause.variable.unit([nominal or size])
            inputs[unit.header(cause.name)] = (nominal + size * draws.shares[:, number]) / unit.size
        for hole in range(shop.hole_count):
            offsets = shop.hole_tolerance * draws.shares[:, len(shop.causes) + hole]
            inputs[f"hole_{hole + 1}_offset_um"] = offsets * 1e6
        figures = _in_file_units(self.samples.filter(self._view.names))
        table = pd.concat([pd.DataFrame(inputs), figures], axis=1)
        return table.map(lambda value: float(f"{value:.7g}")).assign(meets=draws.meets_all)

    def _summary(self) -> dict[str, Any]:
        view, names = self._view, self._view.names
        return {
            "format": FORMAT,
            "study": self.study.name,
            "nominal": figures_record(view.nominal.figures, view.shop.design.study.gas),
            "worst_case": in_file_units(self.worst_case[names]),
            "root_sum_of_squares": in_file_units(self.root_sum_of_squares[names]),
            "lowest": in_file_units((self.nominal + view.effects.lowest)[names]),
            "highest": in_file_units((self.nominal + view.effects.highest)[names]),
            "monte_carlo": self._monte_carlo(),
            "blocked_hole": [
                {"x_mm": own.place.real * 1e3, "y_mm": own.place.imag * 1e3, "holes": own.count}
                | in_file_units({name: own.figures.get(name, math.nan) for name in names})
                | {"moment_N_m": _number(own.moment), "tilt_urad": _number(own.tilt * 1e6)}
                | {"fails": own.failures(view.limits)}
                for own in view.blocked
            ],
            "cautions": self.cautions,
        }

    def _monte_carlo(self) -> dict[str, Any]:
        draws, figures = self._view.draws, self.samples.filter(self._view.names)
        checks = pd.DataFrame() if draws.checks is None else draws.checks.filter(figures.columns)
        return {
            "samples": len(figures),
            "seed": draws.seed,
            "distribution": DISTRIBUTIONS[draws.distribution],
            "method": "finite elements" if draws.checks is None else "quadratic",
            "share": self.share,
            "confidence": CONFIDENCE,
            "interval": list(self.interval),
            "limits": {x.describe(): float(draws.meets(x).mean()) for x in draws.limits},
            "mean": in_file_units(figures.mean()),
            "standard_deviation": in_file_units(figures.std()),
            "largest_error": in_file_units(draws.errors.filter(figures.columns)),
            "checks": [{"sample": n + 1} | in_file_units(row) for n, row in checks.iterrows()],
        }


def tolerance(
    study: Study | Source,
    *,
    hole_diameter: Quantity | None = None,
    supply_pressure: Quantity | None = None,
    gap: Quantity | None = None,
    load: Quantity | None = None,
    mass: Quantity | None = None,
    samples: int = 10_000,
    distribution: str = "normal",
    seed: int = 0,
    jobs: int | None = None,
    cache: bool = True,
    scheduler: str | None = None,
    progress: bool = False,
) -> Tolerance:
    """The effect of the study's [tolerances]. Load, gap and mass default to those of [optimise]."""
    study, distribution = load_study(study), str(distribution).strip().lower()
    _check_sampling(samples, distribution, seed)
    asked = study.sections.get("optimise") or OptimiseSection.model_validate({})
    if gap is None and load is None:
        gap, load = asked.gap, asked.load
    mass = asked.mass if mass is None else mass
    design = Design.of(study, hole_diameter, supply_pressure, gap, load, mass)
    if needs_form([limit.figure for limit in asked.require]):
        design = design.with_form()
    causes = causes_of(design)
    shop, nominal = workshop_for(Bench.of(jobs, cache, scheduler, progress), design, causes)
    check_known([limit.figure for limit in asked.require], nominal.figures)
    judges_hammer = not asked.allow_hammer and "damping_ratio" in nominal.figures
    limits = [*asked.require, *[no_hammer()] * judges_hammer]
    effects, shop = effects_of(shop, limits)
    draws = monte_carlo(shop, effects, limits, samples, distribution, seed)
    view = ToleranceView(shop, causes, nominal, effects, limits, draws, blocked_holes(shop))
    return Tolerance(
        study=study,
        nominal=shop.nominal,
        effects=view.by_parameter(effects.halves),
        worst_case=view.worst_case,
        root_sum_of_squares=view.root_sum_of_squares,
        samples=draws.figures,
        share=draws.share,
        interval=draws.interval,
        _view=view,
    ).warned()


def _check_sampling(samples: Any, distribution: str, seed: Any) -> None:
    if not isinstance(samples, Integral) or not FEWEST_SAMPLES <= int(samples) <= MOST_SAMPLES:
        raise InputError(f"samples: give a whole number from {FEWEST_SAMPLES} to {MOST_SAMPLES:,}.")
    if distribution not in DISTRIBUTIONS:
        hint = suggest(distribution, DISTRIBUTIONS)
        raise InputError(f"distribution: '{distribution}' is not known. {hint}")
    if not isinstance(seed, Integral) or int(seed) < 0:
        raise InputError("seed: give a whole number from 0 up.")


def _in_file_units(table: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame({FIGURES[n].header: table[n] / FIGURES[n].unit.size for n in table})


def _number(value: float) -> float | None:
    return None if math.isnan(value) else value
