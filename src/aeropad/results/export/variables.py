"""The inputs and outputs of an exported pad."""

from aeropad.lumped.surrogate import Span, ValidRange
from aeropad.results.export.fmu import Variable

LOAD = Variable("load", "N", "all that presses the pad to its guide, the weight included")
FORCE = Variable("force", "N", "of the film, net of ambient pressure")
MASS_FLOW = Variable("mass_flow", "kg/s", "from the supply")
VELOCITY = Variable("velocity", "m/s", "the rate at which the gap opens")
STIFFNESS = Variable("stiffness", "N/m", "-d(force)/d(gap) at constant supply")
VACUUM_FLOW = Variable("vacuum_flow", "kg/s", "what the pump must take")
TILTS = [Variable(f"tilt_{axis}", "rad", f"about the pad's {axis} axis") for axis in "xy"]
MOMENTS = [Variable(f"moment_{axis}", "N.m", f"of the film, about {axis}") for axis in "xy"]


def inputs_within(valid: ValidRange) -> tuple[Variable, Variable]:
    """The gap and the supply pressure, which start inside the range."""
    return (
        Variable("gap", "m", "at the pad's centre", middle(valid.gap), is_positive=True),
        Variable(
            "supply_pressure", "Pa", "absolute", middle(valid.supply_pressure), is_positive=True
        ),
    )


def middle(span: Span) -> float:
    """A round value, where the span has room for one."""
    low, high = span
    return min(max(float(f"{(low + high) / 2:.2g}"), low), high)
