"""Stages for the tests. Their pads are of three kinds, so that few networks are built."""

import tomllib
from copy import deepcopy

import numpy as np
from support import DATA

from aeropad.components.stage.assembly import carriage_of
from aeropad.components.stage.equations.linear import Linear
from aeropad.components.stage.equations.statics import equilibrium
from aeropad.components.stage.study import load_study
from aeropad.pipeline.workers.parallel import Runner

STAGES = DATA / "stages"
COARSE = ["mesh.quality=coarse"]
WEIGHT = 9.80665


def reference(name):
    return tomllib.loads((STAGES / f"{name}.toml").read_text("utf-8"))


def written(values, unit):
    return [written(v, unit) if np.ndim(v) else f"{float(v)!r} {unit}" for v in values]


def pad(at=(0, 0, 0), pushes="+z", **keys):
    """`at` is in mm. A rigid one is that of the bundled boxed carriage."""
    own = {"study": "rectangle", "hole_diameter": "0.5 mm", "gap": "12 um", "pushes": pushes}
    own |= {"overrides": COARSE} if keys.get("mount") == "rigid" else {}
    return own | {"at": written(at, "mm")} | keys


def stage(*pads, mass=50, centre=(0, 0, 0), gravity="-z", **sections):
    body = {
        "mass": f"{mass} kg",
        "centre_of_mass": written(centre, "mm"),
        "inertia": written(np.array([0.008, 0.011, 0.015]) * mass, "kg*m^2"),
        "supply_pressure": "6 bar abs",
        "gravity": gravity,
    }
    return deepcopy({"stage": body, "pads": list(pads)} | sections)


def tripod(**keys):
    corners = (200, 0, 0), (-100, 150, 0), (-100, -150, 0)
    return stage(*map(pad, corners), **{"mass": 150, "centre": (0, 0, 60)} | keys)


def mixed():
    """A dovetail with every kind of mount, a drive and a cable, and no symmetry."""
    return stage(
        pad((150, 100, 0), mount="rigid", orientation="+y"),
        pad((-150, 90, 0), stiffness="80 N/um", gap="6 um"),
        pad((10, -120, 0), [0, 0.3, 1], mount="rigid", orientation="+x", stiffness="300 N/um")
        | {"tilt_stiffness": "9000 N*m/rad", "gap": "10 um"},
        pad((120, 160, -30), "-y"),
        pad((-130, 160, -30), "-y", gap="13 um"),
        pad((0, -160, -30), "+y", gap=None, preload="450 N", stiffness="2 N/um"),
        pad((-20, -160, -30), "+y", gap=None, preload="300 N"),
        mass=140,
        centre=(10, 15, 50),
        forces=[{"at": written((30, 0, 90), "mm"), "force": written((20, -30, -60), "N")}],
        springs=[
            {"at": written((0, 20, -10), "mm"), "along": "+x", "stiffness": "20 N/um"}
            | {"damping": "20000 N*s/m"},
        ],
        tool={"at": written((40, 30, 120), "mm")},
    )


def carriage(table, *overrides):
    return carriage_of(load_study(table, overrides), True, Runner())


def at_rest(table, *overrides):
    rest = equilibrium(carriage(table, *overrides))
    return rest, Linear.about(rest)


def gaps(rest):
    return np.array([position[0] for position in rest.positions])


def loads(rest):
    return np.array([film.forces[0] for film in rest.films])
