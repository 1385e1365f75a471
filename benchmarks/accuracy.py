"""The worst differences from the reference tables in tests/data."""

import numpy as np
import pandas as pd
from measuring import REFERENCES
from porous_peer import RECTANGLE

import aeropad
from aeropad.analyses.dynamics import analyse
from aeropad.fitting.identification import identify
from aeropad.fitting.samples import Samples
from aeropad.lumped.excitation import Excitation
from aeropad.lumped.laws import Law
from aeropad.physics.points import OperatingPoints
from aeropad.pipeline.stages.identify import procedure_of
from aeropad.pipeline.workers.solver import Solver
from aeropad.tables import maps

CURVE = ["hole_diameter_mm", "supply_pressure_bar_abs"]
DISC = ("pad.diameter=37 mm", "sweep.supply_pressure=0.6 MPa gauge", RECTANGLE[-1])


def swept(*study) -> pd.DataFrame:
    loaded = aeropad.load_study(*study)
    return maps.to_table(aeropad.sweep(loaded), loaded.gas)


def show(title: str, found: pd.DataFrame, expected: pd.DataFrame, *columns: str) -> None:
    errors = np.abs(found[list(columns)].to_numpy() / expected[list(columns)] - 1).max()
    print(f"{title}: " + ", ".join(f"{name} {error:.1e}" for name, error in errors.items()))


def steady() -> None:
    for restrictor in ("inherent", "orifice"):
        expected = pd.read_csv(REFERENCES / f"rectangle-{restrictor}.csv")
        peak = expected.groupby(CURVE)["stiffness_N_per_um"].transform("max")
        for quality in ("coarse", "standard", "fine"):
            found = swept("rectangle", [f"feed.restrictor={restrictor}", f"mesh.quality={quality}"])
            show(
                f"{restrictor}, {quality}",
                found,
                expected,
                "load_N",
                "flow_l_min",
                "hole_pressure_bar_abs",
            )
            miss = (found["stiffness_N_per_um"] - expected["stiffness_N_per_um"]).abs()
            print(f"    stiffness over its peak {(miss / peak).max():.1e}")
    cases = pd.read_csv(REFERENCES / "porous.csv").groupby("case")
    for case, overrides in (("circle", DISC), ("rectangle", RECTANGLE)):
        show(
            f"porous {case}",
            swept("porous", overrides),
            cases.get_group(case),
            "load_N",
            "flow_l_min",
        )


def dynamic() -> None:
    solver = Solver.of("rectangle")
    for point, expected in pd.read_csv(REFERENCES / "rectangle-dynamics.csv").groupby(
        [*CURVE, "gap_um"]
    ):
        at = OperatingPoints.of(*np.array(point) * [1e-3, 1e5, 1e-6])
        view = analyse(solver, at, expected["frequency_Hz"].to_numpy(float), Excitation())
        found = view.table.query("model == 'fem'")
        show(
            f"dynamics at {view.point}", found, expected, "stiffness_N_per_um", "damping_N_s_per_m"
        )
        print(f"    state space: {len(view.state_space.b)} poles, {view.state_space_error:.1e}")


def published() -> None:
    study = aeropad.load_study("published")
    ours = maps.axes_to_table(
        identify(procedure_of(study), Samples.of(aeropad.sweep(study))).coefficients
    )
    theirs = pd.read_csv(REFERENCES / "published-coefficients.csv").astype({CURVE[1]: float})
    both = ours.merge(theirs, on=[*CURVE, "law", "source"])
    both["difference"] = [
        np.abs(
            Law(r.law, r.a_x, r.b_x, r.c_x).at(study.gaps)[0]
            / Law(r.law, r.a_y, r.b_y, r.c_y).at(study.gaps)[0]
            - 1
        ).max()
        for r in both.itertuples()
    ]
    print("Published laws, worst difference in %:")
    print((100 * both.pivot_table("difference", "source", CURVE[1], "max")).round(2))


if __name__ == "__main__":
    steady()
    dynamic()
    published()
