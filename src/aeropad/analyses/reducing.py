"""`reduce`: a pad's nonlinear lumped model in time."""

from dataclasses import dataclass

from aeropad.analyses import arguments
from aeropad.analyses.arguments import Quantity
from aeropad.analyses.dynamic_model import DynamicModel
from aeropad.analyses.networks import measured_network, scope_of
from aeropad.analyses.solving import checked_point
from aeropad.errors import InputError
from aeropad.fitting.dynamic.building import TOLERANCE
from aeropad.fitting.dynamic.trials import Measured
from aeropad.lumped.dynamic.network import NAME
from aeropad.pipeline.result import Content, Result
from aeropad.pipeline.study.base import Source
from aeropad.pipeline.study.study import Study
from aeropad.pipeline.workers.parallel import Runner
from aeropad.pipeline.workers.solver import Solver
from aeropad.results.network_file import network_text
from aeropad.results.report.network_page import network_page
from aeropad.results.report.page import Page

TOLERANCE_LIMITS = (1e-4, 0.2)


@dataclass(frozen=True, eq=False, repr=False)
class Reduction(Result):
    PAGE = f"{NAME}.html"
    model: DynamicModel
    _measured: Measured

    def _files(self) -> dict[str, Content]:
        return {f"{NAME}.json": network_text(self.model._network)}

    def _layout(self) -> Page:
        return network_page(self.model._network, self._measured)


def reduce(
    study: Study | Source,
    *,
    hole_diameter: Quantity | None = None,
    tilt: bool = False,
    tolerance: float = TOLERANCE,
    cache: bool = True,
    progress: bool = False,
) -> Reduction:
    """The dynamic network for the study's gaps and supplies. `tolerance` is a fraction."""
    low, high = TOLERANCE_LIMITS
    if not (isinstance(tolerance, float | int) and low <= tolerance <= high):
        raise InputError(
            f"the tolerance must be a fraction from {low:g} to {high:g}, which is "
            f"{100 * low:g} % to {100 * high:g} %, and not {tolerance!r}."
        )
    solver = Solver.of(study, cache, Runner(shows_progress=progress))
    own = solver.study
    diameter = arguments.diameter(hole_diameter, own.diameters)
    checked_point(own, diameter, own.supplies[0], own.gaps[0])
    network, measured = measured_network(solver, diameter, scope_of(own), tilt, tolerance)
    return Reduction(own, DynamicModel(network), measured).warned()
