"""A porous journal's load curve at 20 offsets, by aeropad and by openairbearing 0.2.1.

The peer needs Python 3.12 and gets an environment of its own:

    python3.12 -m venv peer && peer/bin/pip install openairbearing==0.2.1
    python benchmarks/journal_peer.py peer/bin/python

Times are of one core's CPU, with meshing and without imports. Errors are against a Fourier series
in the angle on Chebyshev points along the shaft, which shares no code with either.
"""

import argparse
import json
import os
import subprocess
import time
import warnings

import numpy as np
from scipy import sparse
from threadpoolctl import threadpool_limits

import aeropad
from aeropad.components.journal.equations.film import film_of

# The peer's default journal.
DIAMETER, LENGTH, CLEARANCE, THICKNESS, PERMEABILITY = 50.005e-3, 89e-3, 15e-6, 4.5e-3, 1e-15
SUPPLY, AMBIENT, VISCOSITY = 4.1e5, 101325.0, 1.85e-5
OFFSETS = CLEARANCE - np.linspace(1e-6, 10e-6, 20)
STUDY = {
    "journal": {
        "diameter": f"{DIAMETER} m",
        "length": f"{LENGTH} m",
        "clearance": f"{CLEARANCE} m",
        "supply_pressure": f"{SUPPLY} Pa abs",
    },
    "feed": {
        "restrictor": "porous",
        "permeability": f"{PERMEABILITY} m^2",
        "thickness": f"{THICKNESS} m",
    },
    "gas": {"viscosity": f"{VISCOSITY} Pa*s"},
}
PEER = f"""
import json, time, openairbearing as peer
times = []
for _ in range(3):
    start = time.process_time()
    result = peer.solve_bearing_fem_2d(peer.JournalBearing(kappa={PERMEABILITY}))
    times.append(time.process_time() - start)
print(json.dumps([min(times), list(result.w)]))
"""


def spectral_load(offset: float, harmonics: int = 24, points: int = 64) -> float:
    """u is even in the angle, so it is a series of cosines, solved by Galerkin's method."""
    z = np.cos(np.pi * np.arange(points + 1) / points)
    signs = np.r_[2, np.ones(points - 1), 2] * (-1) ** np.arange(points + 1)
    slope = np.outer(signs, 1 / signs) / (z[:, None] - z + np.eye(points + 1))
    slope = (slope - np.diag(slope.sum(axis=1))) * 2 / LENGTH
    angles, orders = np.pi * (np.arange(256) + 0.5) / 256, np.arange(harmonics)[:, None]
    cosines, turned = np.cos(orders * angles), orders * np.sin(orders * angles) * 2 / DIAMETER
    cube, seepage = (CLEARANCE - offset * np.cos(angles)) ** 3, 12 * PERMEABILITY / THICKNESS
    around = turned * cube @ turned.T + seepage * cosines @ cosines.T
    matrix = sparse.kron(around, np.eye(points - 1)) - sparse.kron(
        cosines * cube @ cosines.T, (slope @ slope)[1:-1, 1:-1]
    )
    source = np.repeat(seepage * (SUPPLY**2 - AMBIENT**2) * cosines.sum(axis=1), points - 1)
    square = cosines.T @ np.linalg.solve(matrix.toarray(), source).reshape(harmonics, -1)
    ring = (np.sqrt(AMBIENT**2 + square) - AMBIENT).T @ np.cos(angles) * np.pi * DIAMETER / 256
    integral = np.polynomial.Chebyshev.fit(z, np.pad(ring, 1), points).integ()
    return float(integral(1) - integral(-1)) * LENGTH / 2


def own_curve(quality: str) -> tuple[float, np.ndarray]:
    study, times = aeropad.journal.load_study(STUDY | {"mesh": {"quality": quality}}), []
    for _ in range(3):
        film_of.cache_clear()
        start = time.process_time()
        frame = aeropad.journal.forces(study, speed=0, y=-OFFSETS)
        times.append(time.process_time() - start)
    return min(times), frame["force_y"].to_numpy()


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("python", help="the interpreter that has openairbearing")
    command = [parser.parse_args().python, "-c", PEER]
    one_core = os.environ | {"OMP_NUM_THREADS": "1"}
    peer = json.loads(subprocess.run(command, env=one_core, capture_output=True, check=True).stdout)
    with threadpool_limits(1), warnings.catch_warnings(action="ignore"):
        own = {f"aeropad, {quality}": own_curve(quality) for quality in ("coarse", "standard")}
    exact = np.array([spectral_load(offset) for offset in OFFSETS])
    for name, (seconds, loads) in {"openairbearing": peer, **own}.items():
        error = np.abs(loads / exact - 1).max()
        print(f"{name:<19}{seconds:6.3f} s, worst error {error:.1e}, ratio {peer[0] / seconds:.1f}")


if __name__ == "__main__":
    main()
