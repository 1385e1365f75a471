"""On one core: the sweep against Newton's method for each point, its scaling, and the models."""

import time
from functools import partial

import numpy as np
import pandas as pd
from measuring import REFERENCES, best_of
from newton import NewtonPad
from threadpoolctl import threadpool_limits

import aeropad
from aeropad.fem.meshing import Geometry

sweep = partial(aeropad.sweep, jobs=1, cache=False)
MODEL_POINTS = 200_000


def worst_error(load, mass_flow, reference: pd.DataFrame) -> float:
    errors = np.array(load) / reference["load_N"], np.array(mass_flow) / reference["mass_flow_kg_s"]
    return float(np.abs(np.array(errors) - 1).max())


def against_newton(study: aeropad.Study, seconds: float) -> None:
    """Two whole curves stand for the 20 of the map."""
    reference = pd.read_csv(REFERENCES / "rectangle-inherent.csv")
    curves = reference.groupby(["hole_diameter_mm", "supply_pressure_bar_abs"])
    for refinements, quality in enumerate(("coarse", "standard")):
        spent, errors, points = 0.0, [], 0
        for diameter, supply in ((0.2, 5), (0.75, 7)):
            curve = curves.get_group((diameter, supply))
            pad = NewtonPad(Geometry(study.pad, diameter * 1e-3, refinements))
            start = time.perf_counter()
            found = [pad.solve(supply * 1e5, gap * 1e-6) for gap in curve["gap_um"]]
            spent, points = spent + time.perf_counter() - start, points + len(curve)
            errors.append(worst_error([s.load for s in found], [s.mass_flow for s in found], curve))
        total = spent / points * len(reference)
        print(
            f"Newton, {quality} mesh: {total:.0f} s without meshing, "
            f"worst error {max(errors):.1e}; the sweep is {total / seconds:.0f} times faster"
        )


def scaling(seconds: float) -> None:
    study = aeropad.load_study(overrides=['sweep.gap={from="4 um", to="26 um", count=230}'])
    longer, frame = best_of(5, lambda: sweep(study))
    print(f"Sweep of {len(frame)} points: {longer:.2f} s, {longer / seconds:.2f} times as long")


def model_speed(study: aeropad.Study, frame: pd.DataFrame) -> None:
    random = np.random.default_rng(0)
    for name, model in aeropad.identify(study, frame, cache=False).items():
        if name in ("network", "gaussian", "single-node"):
            points = [random.uniform(*span, MODEL_POINTS) for span in model.valid_range.values()]
            seconds, _ = best_of(3, partial(model.evaluate, *points))
            print(f"{name}: {MODEL_POINTS / seconds:,.0f} points a second")


def main() -> None:
    study = aeropad.load_study()
    seconds, frame = best_of(5, lambda: sweep(study))
    error = worst_error(
        frame["load"], frame["mass_flow"], pd.read_csv(REFERENCES / "rectangle-inherent.csv")
    )
    print(f"Sweep of {len(frame)} points: {seconds:.2f} s with meshing, worst error {error:.1e}")
    scaling(seconds)
    model_speed(study, frame)
    against_newton(study, seconds)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
