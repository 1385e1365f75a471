"""Runs a short, stiff rotor on two exported bearings. It needs ROSS, and not aeropad.

    aeropad journal export journal-porous --load 100N -o exported
    python -m venv ross && ross/bin/pip install ross-rotordynamics
    ross/bin/python benchmarks/ross_rotor.py exported

ROSS 2.3 needs plotly<6, and ROSS 3 needs Python 3.12.
"""

import csv
import sys
import warnings
from pathlib import Path

import numpy as np
import ross

MASS = 20.0


def main() -> None:
    # The shaft's own modes lie far beyond the table, and ROSS warns of each.
    warnings.simplefilter("ignore")
    folder, version = Path(sys.argv[1]), ross.__version__[0]
    first, second = (ross.BearingElement.load(folder / f"bearing_ross{version}.toml") for _ in "ab")
    second.n, second.tag = 2, "second"
    # A rotor that is all but rigid, with its whole mass in the middle.
    material = ross.Material("rigid", rho=1.0, E=2e15, Poisson=0.3)
    shaft = [ross.ShaftElement(0.1, 0.0, 0.04, material=material) for _ in range(2)]
    rotor = ross.Rotor(shaft, [ross.DiskElement(1, MASS, 1e-4, 1e-5)], [first, second])
    with (folder / "bearing_coefficients.csv").open() as table:
        speeds = sorted({float(row["speed_rpm"]) for row in csv.DictReader(table)})
    print(f"ROSS {ross.__version__}, {MASS / 2:g} kg on each bearing")
    for rpm in speeds[1:]:
        more = {"matched_whirl": True} if version == "3" else {}
        modes = rotor.run_modal(rpm * np.pi / 30, num_modes=12, sparse=False, **more)
        lateral = np.flatnonzero((modes.wd > 100) & (modes.wd < 2e4))
        worst = lateral[modes.log_dec[lateral].argmin()]
        frequency, decrement = modes.wd[worst] / (2 * np.pi), modes.log_dec[worst]
        print(f"{rpm:8.0f} rpm {frequency:7.1f} Hz, logarithmic decrement {decrement:7.3f}")


if __name__ == "__main__":
    main()
