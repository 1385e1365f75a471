"""The smallest dynamic network that meets a tolerance."""

from collections.abc import Callable

from aeropad.fitting.dynamic.fields import Fields, learn_fields
from aeropad.fitting.dynamic.points import choose_points
from aeropad.fitting.dynamic.trials import Measured, Trials
from aeropad.lumped.dynamic.network import Scope
from aeropad.physics.dynamic_film import DynamicFilm
from aeropad.physics.feeds.porous import PorousFeed
from aeropad.physics.pad import Pad

TOLERANCE = 3e-3
LEVEL_MODES, TILTING_MODES = (8, 12, 16, 24, 32, 48, 64), (32, 48, 64, 96, 128)
POINTS_PER_FIELD = 6
# The trials are few, so a network must pass them with this much of the tolerance.
MARGIN = 0.5
STAGES = 8


def usual_modes(pad: Pad) -> int:
    """Enough for about 0.1 % in vertical motion. The gas in pores needs more."""
    return 32 if isinstance(pad.feed, PorousFeed) and pad.feed.porosity else 16


def network_of(film: DynamicFilm, fields: Fields, modes: int) -> DynamicFilm:
    basis = fields.basis(modes)
    count = POINTS_PER_FIELD * min(modes, fields.modes.shape[1]) + 3 * film.nodes.size
    return film.projected(basis, *choose_points(film, fields, basis, count))


def smallest_network(
    film: DynamicFilm, scope: Scope, tolerance: float, on_stage: Callable[[], None] = lambda: None
) -> tuple[DynamicFilm, Measured]:
    """Or else the best that was tried. `on_stage` is called `STAGES` times."""
    fields = learn_fields(film, scope)
    on_stage()
    trials, tried = Trials.of(film, scope, on_stage), []
    for modes in TILTING_MODES if film.motions > 1 else LEVEL_MODES:
        network = network_of(film, fields, modes)
        tried.append((network, measured := Measured.of(network, trials)))
        if (
            max(measured.errors.values()) <= MARGIN * tolerance
            or modes >= 1.5 * fields.modes.shape[1]
        ):
            break
    on_stage()
    return min(tried, key=lambda pair: max(pair[1].errors.values()))
