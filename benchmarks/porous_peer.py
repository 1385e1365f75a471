"""The 23-gap porous rectangle, by aeropad and by openairbearing 0.2.1, on one core.

The peer needs Python 3.12 and gets an environment of its own:

    python3.12 -m venv peer && peer/bin/pip install openairbearing==0.2.1
    python benchmarks/porous_peer.py peer/bin/python

Both times include meshing and exclude imports.
"""

import argparse
import json
import os
import subprocess

import numpy as np
import pandas as pd
from measuring import REFERENCES, best_of
from threadpoolctl import threadpool_limits

import aeropad

RECTANGLE = (
    'pad={shape="rectangle", length="40 mm", width="80 mm"}',
    "feed.permeability=5.36e-16 m^2",
    "sweep.supply_pressure=4.1 bar abs",
    'sweep.gap={from="3 um", to="25 um", step="1 um"}',
)
# The peer's default rectangle is this pad.
PEER = """
import json, time, openairbearing as peer
times = []
for _ in range(5):
    start = time.perf_counter()
    pad = peer.RectangularBearing(ha_min=3e-6, ha_max=25e-6, nh=23, kappa=5.36e-16)
    result = peer.solve_bearing_fem_2d(pad)
    times.append(time.perf_counter() - start)
print(json.dumps([min(times), list(result.w), list(result.qa)]))
"""


def show(name: str, seconds: float, load, flow) -> None:
    reference = pd.read_csv(REFERENCES / "porous.csv").query("case == 'rectangle'")
    errors = np.abs(np.array([load, flow]) / reference[["load_N", "flow_l_min"]].to_numpy().T - 1)
    print(
        f"{name:<15}{seconds:6.3f} s, "
        f"worst error {errors[0].max():.1e} in load, {errors[1].max():.1e} in flow"
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("python", help="the interpreter that has openairbearing")
    command, one_core = (
        [parser.parse_args().python, "-c", PEER],
        os.environ | {"OMP_NUM_THREADS": "1"},
    )
    peer = json.loads(subprocess.run(command, env=one_core, capture_output=True, check=True).stdout)
    study = aeropad.load_study("porous", RECTANGLE)
    with threadpool_limits(1):
        seconds, frame = best_of(5, lambda: aeropad.sweep(study, jobs=1, cache=False))
    show("openairbearing", *peer)
    show("aeropad", seconds, frame["load"], frame["mass_flow"] / study.gas.litres_per_minute)
    print(f"aeropad is {peer[0] / seconds:.0f} times faster")


if __name__ == "__main__":
    main()
