"""What one task of a sweep costs on one core: one hole diameter at all supplies and gaps."""

import pickle
from functools import partial

from commands import HOLES_64, TILTED
from measuring import best_of
from threadpoolctl import threadpool_limits

import aeropad
from aeropad.fem.film import Film
from aeropad.fem.meshing import Geometry

PADS = {
    "rectangle": ("rectangle",),
    "porous": ("porous",),
    "grooved": ("grooved",),
    "circle": ("circle",),
    "64 holes": ("rectangle", HOLES_64),
    "tilted": ("rectangle", TILTED),
}


def main() -> None:
    for title, arguments in PADS.items():
        study = aeropad.load_study(*arguments)
        diameter = study.diameters[len(study.diameters) // 2]
        points = study.points[study.points.hole_diameter == diameter]
        geometry = Geometry.for_gap(study.pad, diameter, study.refinements, study.gaps[0])
        meshing, film = best_of(2, partial(Film.of, geometry))
        solving, _ = best_of(2, partial(film.evaluate, study.gas, points))
        print(
            f"{title:<10}{film.system.free:7,} unknowns {meshing + solving:5.2f} s "
            f"{len(pickle.dumps(film)) / 1e6:5.1f} MB in the cache"
        )


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
