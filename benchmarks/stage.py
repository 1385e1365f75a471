"""The 8-pad carriage against a default `run`, and the cost of a time step against the pads."""

import os
import tempfile
import time
from pathlib import Path

import numpy as np
from measuring import REFERENCES, run_command

from aeropad.components.stage.assembly import carriage_of
from aeropad.components.stage.equations.statics import equilibrium
from aeropad.components.stage.equations.transient import Acting, run
from aeropad.components.stage.study import load_study
from aeropad.pipeline.workers.parallel import Runner, one_thread

CARRIAGE = str(REFERENCES / "stages" / "carriage.toml")
STEPS, STEP = 20, 1e-4


def ring_of(count: int) -> dict:
    """A round table, with 50 kg for each of its pads."""
    places = 0.4 * np.exp(2j * np.pi * np.arange(count) / count)
    pad = {"study": "rectangle", "hole_diameter": "0.5 mm", "pushes": "+z", "gap": "14 um"}
    return {
        "stage": {
            "mass": f"{50 * count} kg",
            "centre_of_mass": ["0 m", "0 m", "0.05 m"],
            "inertia": [f"{own * count} kg*m^2" for own in (2, 2, 4)],
            "supply_pressure": "6 bar abs",
        },
        "pads": [pad | {"at": [f"{at.real:f} m", f"{at.imag:f} m", "0 m"]} for at in places],
    }


def seconds_a_step(count: int) -> float:
    rest = equilibrium(carriage_of(load_study(ring_of(count)), True, Runner()))
    acting = Acting(rest.carriage.load + count * np.array([0, 0, -30, 3, 2, 0]), rest.offsets)
    marks: list[float] = []
    with one_thread():
        times = STEP * np.arange(STEPS + 1)
        run(
            rest,
            lambda _: acting,
            times,
            is_adaptive=False,
            on_time=lambda _: marks.append(time.process_time()),
        )
    return float(np.diff(marks).mean())


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        cache, analyse = Path(folder, "cache"), ("stage", "analyse", CARRIAGE, "-o", folder)
        usual, _ = run_command("run", "-o", f"{folder}/run", cache=Path(folder, "other"))
        cold, _ = run_command(*analyse, cache=cache)
        warm, _ = run_command(*analyse, "--set", "forces.2.force.2=120 N", cache=cache)
        print(f"run              {usual:6.1f} s")
        print(f"empty cache      {cold:6.1f} s  {cold / usual:.2f} of a run (at most 4)")
        print(f"changed load     {warm:6.1f} s  {warm / cold:.2f} of that (under 0.33)")
        os.environ["AEROPAD_CACHE_DIR"] = str(cache)
        costs = {count: min(map(seconds_a_step, [count] * 3)) for count in (4, 10, 20, 40)}
    for count, cost in costs.items():
        growth = f"{cost / costs[4]:.1f} times that of 4 (at most {count / 4:g})"
        print(f"a step, {count:2} pads  {cost * 1e3:6.1f} ms  {growth}")


if __name__ == "__main__":
    main()
