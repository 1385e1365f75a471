"""What the templates of a film and of the stepper need to know."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from aeropad.lumped.dynamic import running
from aeropad.lumped.dynamic.network import QUICKNESS_MARGIN, DynamicNetwork
from aeropad.physics import dynamic_film, hole_flow, stepping
from aeropad.physics.arrays import Array
from aeropad.physics.matrices import gram
from aeropad.physics.points import GAP_LIMITS


@dataclass(frozen=True)
class Status:
    name: str
    code: int
    meaning: str


# A negative status ends a run. The positive ones are added up, and the run goes on.
STATUSES = (
    Status("NO_SOLUTION", -1, "the equations have no solution"),
    Status("CONTACT", -2, "a pad touches its guide (contact)"),
    Status("LIFT_OFF", -3, "a pad lifts off (lift-off)"),
    Status("BAD_INPUT", -4, "an input or a parameter is impossible; all are in SI, and absolute"),
    Status("NO_REST", -5, "no gap carries the first load at the first supply pressure"),
    Status("GAP_OUTSIDE", 1, "the gap is outside the model's range"),
    Status("SUPPLY_OUTSIDE", 2, "the supply pressure is outside the model's range"),
    Status("TILT_OUTSIDE", 4, "the tilt is outside the model's range"),
    Status("TOO_QUICK", 8, "the motion has been quicker than the model's range"),
)


def film_context(networks: Sequence[DynamicNetwork], is_coupled: bool) -> dict[str, Any]:
    """Give each distinct network once. `is_coupled` adds what a body that the films move needs."""
    films = [network.film for network in networks]
    return {
        "networks": networks,
        "tables": [_tables(network) for network in networks],
        "is_coupled": is_coupled,
        "most": {
            "fields": max(len(film.intake) for film in films),
            "points": max(len(film.points.areas) for film in films),
            "holes": max(len(film.nodes.counts) for film in films),
        },
        "statuses": STATUSES,
        "dynamic_film": dynamic_film,
        "linear_drop": hole_flow.LINEAR_DROP,
        "running": running,
        "stepping": stepping,
        "gap_limits": GAP_LIMITS,
        "quickness_margin": QUICKNESS_MARGIN,
    }


def _tables(network: DynamicNetwork) -> dict[str, Array]:
    """A symmetric matrix is its lower triangle, row by row."""
    film = network.film
    rows, columns = np.tril_indices(len(film.intake))
    return {
        "powers": film.conduction.powers,
        "terms": film.conduction.terms[:, rows, columns] * film.gas.film_permeance,
        "intake": film.intake * film.gas.film_permeance,
        "sampler": film.points.sampler.T,
        "volumes": film.points.volumes,
        "levers": film.levers,
        "shares": film._shares,
        "norm": gram(film.tests, film._shares)[np.tril_indices(film.size)],
        "held": np.append(np.zeros(len(film.intake) - len(film.nodes.held)), film.opening_squares),
        "counts": np.array(film.nodes.counts),
        "node_arms": film.arms(film.node_places).T,
        "lookout_arms": film.arms(film.lookouts).T,
        "lookout_rises": film.lookout_rises,
    }
