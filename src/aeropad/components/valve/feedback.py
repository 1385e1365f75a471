"""The true film of a valve's pad, with the feedback hole cut into its mesh."""

from aeropad.analyses.networks import ported_film
from aeropad.components.valve.equations.true_film import TrueFilm
from aeropad.components.valve.keys import ValveSection
from aeropad.errors import InputError
from aeropad.lumped.dynamic.network import Scope
from aeropad.lumped.surrogate import Span
from aeropad.pipeline.study.study import Study
from aeropad.pipeline.workers.parallel import one_thread
from aeropad.pipeline.workers.solver import Solver

MODES, TOP_FREQUENCY = 24, 300.0
# The network covers these multiples of the design gap, and of the gauge supply.
GAP_REACH, INLET_REACH = (0.15, 4.0), (0.05, 1.3)
# Where the centre is taken, the hole moves out by these shares of the pad's half sizes.
TRIED_PLACES = (0, 0.15, 0.15j, 0.3, 0.3j, 0.45, 0.45j, 0.6 + 0.2j, 0.75)


def true_film(
    study: Study, section: ValveSection, diameter: float, gaps: Span, supply: float, cache: bool
) -> TrueFilm:
    """For designs within `gaps`, at supplies up to `supply`."""
    ambient, low, high = study.gas.ambient_pressure, gaps[0] * GAP_REACH[0], gaps[1] * GAP_REACH[1]
    least, most = (ambient + (supply - ambient) * factor for factor in INLET_REACH)
    solver = Solver.of(with_feedback_hole(study, section, diameter), cache)
    network = ported_film(solver, diameter, Scope((low, high), (least, most), TOP_FREQUENCY), MODES)
    with one_thread():
        return TrueFilm.of(network, supply, 2 * high)


def with_feedback_hole(study: Study, section: ValveSection, diameter: float) -> Study:
    """As an opening, which has no pocket and whose rim is at one pressure."""
    corner, origin = study.pad.shape.corner, study.pad.origin
    places = [origin + complex(z.real * corner.real, z.imag * corner.imag) for z in TRIED_PLACES]
    for place in [complex(*section.feedback_position)] if section.feedback_position else places:
        hole = {
            "shape": "circle",
            "diameter": f"{section.feedback_diameter!r} m",
            "centre": [f"{place.real!r} m", f"{place.imag!r} m"],
            # Any pressure will do that marks it as no vent.
            "pressure": "1 Pa gauge",
        }
        try:
            changes = {"openings": [*study.table.get("openings", []), hole]}
            return study.replace(changes | {"sweep.hole_diameter": f"{diameter!r} m"})
        except InputError as error:
            fault = str(error).removeprefix(f"{study.label}: ")
    raise InputError(
        f"the feedback hole, taken as an opening, does not fit: {fault} "
        "Give valve.feedback_position a free place."
    )
