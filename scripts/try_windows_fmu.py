"""Loads an FMU's Windows binary under Wine, steps it, and compares it with the Linux one.

Needs Linux, wine64 and aeropad[fmu].
"""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import fmpy
import numpy as np

import aeropad

MODEL = Path(__file__).parents[1] / "tests" / "data" / "dynamic-network-1.json"
MASTER = r"""
#include <stdio.h>
#include <windows.h>
#include "sources/fmi2FunctionTypes.h"
#define CALL(name) ((name##TYPE *)GetProcAddress(library, #name))
int main(int count, char **arguments) {
    HMODULE library = LoadLibraryA(arguments[1]);
    if (!library) return 1;
    const fmi2CallbackFunctions callbacks = {0};
    const fmi2ValueReference gap = 0, outputs[] = {3, 4};
    fmi2Component pad =
        CALL(fmi2Instantiate)("pad", fmi2CoSimulation, arguments[2], "", &callbacks, 0, 0);
    if (!pad || CALL(fmi2SetupExperiment)(pad, 0, 0, 0, 0, 0)
        || CALL(fmi2EnterInitializationMode)(pad) || CALL(fmi2ExitInitializationMode)(pad))
        return 2;
    double value, found[2];
    for (int k = 0; scanf("%lf", &value) == 1; k++) {
        if (CALL(fmi2SetReal)(pad, &gap, 1, &value) || CALL(fmi2DoStep)(pad, k * 1e-5, 1e-5, 1)
            || CALL(fmi2GetReal)(pad, outputs, 2, found))
            return 3;
        printf("%.17g %.17g\n", found[0], found[1]);
    }
    CALL(fmi2FreeInstance)(pad);
    return 0;
}
"""


def under_wine(path: Path, gaps: np.ndarray) -> np.ndarray:
    folder = Path(fmpy.extract(path, path.with_suffix("")))
    (folder / "master.c").write_text(MASTER)
    compiler = [sys.executable, "-m", "ziglang", "cc", "-target", "x86_64-windows-gnu"]
    subprocess.run([*compiler, "-O2", "-s", "master.c", "-o", "master.exe"], cwd=folder, check=True)
    guid = fmpy.read_model_description(path).guid
    printed = subprocess.check_output(
        ["wine", "master.exe", f"binaries\\win64\\{path.stem}.dll", guid],
        input="\n".join(map(repr, gaps.tolist())),
        cwd=folder,
        env={"WINEDEBUG": "-all"} | dict(os.environ),
        text=True,
    )
    return np.loadtxt(printed.splitlines())


def main() -> None:
    times = np.arange(201) * 1e-5
    gaps = 12e-6 + 3e-6 * np.cos(1e3 * np.pi * times)
    table = np.rec.fromarrays([times, gaps, 0 * gaps + 6e5], names="time,gap,supply_pressure")
    with TemporaryDirectory() as folder:
        (path,) = aeropad.export(MODEL, "fmu", folder)
        windows = under_wine(path, gaps[:-1])
        here = fmpy.simulate_fmu(path, input=table, output_interval=1e-5, stop_time=times[-1])
    linux = np.column_stack([here["force"], here["mass_flow"]])[1:]
    worst = (np.abs(windows - linux) / np.ptp(linux, axis=0)).max()
    print(f"{len(windows)} steps under Wine differ from Linux by {worst:.1e} of the swing")
    sys.exit(not worst < 1e-6)


if __name__ == "__main__":
    main()
