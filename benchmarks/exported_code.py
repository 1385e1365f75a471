"""The exported C at 10 kHz, against `simulate --fem` and against real time. Needs gcc.

Both follow the same motions. The mesh is cached beforehand, and the times are of the processor.
"""

import subprocess
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from measuring import REFERENCES
from scipy.interpolate import CubicSpline

import aeropad

STEP, REPEATS, DIAMETER, SUPPLY = 1e-4, 50, 0.5e-3, 6e5
CASES = {"squeeze-100Hz": ("gap", "gap_um", 1e-6, None), "load-step": ("load", "load_N", 1, 40)}
DRIVER = r"""
#include <stdio.h>
#include <time.h>
#include "aeropad_pad.h"
int main(void) {
    static double values[10000], forces[10000];
    int count = (int)fread(values, sizeof(double), 10000, stdin);
    aeropad_pad_state pad;
    const clock_t start = clock();
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        for (int k = 0; k < count; k++) {
            if (k ? aeropad_pad_step(&pad, STEP, values[k], SUPPLY)
                  : aeropad_pad_init(&pad, values[k], SUPPLY)) return 1;
            forces[k] = pad.force;
        }
    }
    printf("%g\n", (double)(clock() - start) / CLOCKS_PER_SEC / REPEATS);
    for (int k = 0; k < count; k++) printf("%.17g\n", forces[k]);
    return 0;
}
"""


def in_c(model, mass, values):
    """The seconds of a run, its start from rest included, and the forces."""
    with TemporaryDirectory() as folder:
        aeropad.export(model, "c", folder, name="pad", mass=mass)
        Path(folder, "driver.c").write_text(DRIVER)
        constants = f"-DSTEP={STEP}", f"-DREPEATS={REPEATS}", f"-DSUPPLY={SUPPLY}"
        command = ["gcc", "-O2", *constants, "driver.c", "aeropad_pad.c", "-lm", "-o", "driver"]
        subprocess.run(command, cwd=folder, check=True)
        printed = subprocess.check_output([Path(folder, "driver")], input=values.tobytes())
    seconds, *forces = map(float, printed.split())
    return seconds, np.array(forces)


def by_elements(table, mass):
    start = time.process_time()
    options = {"hole_diameter": DIAMETER, "supply_pressure": SUPPLY, "mass": mass}
    forces = aeropad.simulate("rectangle", table, fem=True, **options).frame["force"]
    return time.process_time() - start, forces


def main():
    model = aeropad.reduce("rectangle", hole_diameter=DIAMETER).model
    by_elements({"time": [0, STEP], "gap": [16e-6, 16e-6]}, None)
    print("| motion | C (ms) | --fem (s) | times --fem | times real time | force differs by |")
    print("| --- " * 6 + "|")
    for case, (lead, column, unit, mass) in CASES.items():
        rows = pd.read_csv(REFERENCES / "transients" / f"{case}.csv")
        times = np.arange(round(rows["time_s"].iloc[-1] / STEP) + 1) * STEP
        values = CubicSpline(rows["time_s"], rows[column] * unit)(times)
        quick, forces = in_c(model, mass, values)
        slow, expected = by_elements({"time": times, lead: values}, mass)
        error = np.abs(forces - expected).max() / np.ptp(expected)
        print(
            f"| {case} | {quick * 1e3:.2f} | {slow:.2f} | {slow / quick:.0f} "
            f"| {times[-1] / quick:.1f} | {100 * error:.3f} % |"
        )


if __name__ == "__main__":
    main()
