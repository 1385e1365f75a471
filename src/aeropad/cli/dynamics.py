"""`aeropad dynamics`."""

from aeropad.cli.kit.options import (
    Amplitude,
    Diameter,
    Frequencies,
    Gap,
    Load,
    Mass,
    NoCache,
    Output,
    Overrides,
    Sine,
    Step,
    StudyArgument,
    Supply,
)
from aeropad.cli.kit.printing import print_facts


def dynamics(
    study: StudyArgument = "rectangle",
    diameter: Diameter = None,
    supply: Supply = None,
    gap: Gap = None,
    load: Load = None,
    frequencies: Frequencies = None,
    mass: Mass = None,
    step: Step = None,
    sine: Sine = None,
    amplitude: Amplitude = None,
    output: Output = None,
    overrides: Overrides = None,
    no_cache: NoCache = False,
) -> None:
    """Stiffness and damping over frequency, stability, transients."""
    from aeropad.analyses.dynamics import analyse, write_dynamics
    from aeropad.analyses.solving import find_point
    from aeropad.cli.kit import values
    from aeropad.fitting.poles import BAND
    from aeropad.pipeline.workers.solver import Solver

    solver = Solver.of(study, overrides, not no_cache)
    point = find_point(
        solver, *values.in_study(solver.study, diameter, supply), *values.gap_or_load(gap, load)
    )
    view = analyse(
        solver,
        point,
        values.frequencies(frequencies, BAND),
        values.excitation(mass, step, amplitude, sine),
    )
    page = write_dynamics(solver.study.folder(output), solver.study, view)
    print_facts({"Point": view.point, "Load": f"{view.load:.5g} N"} | view.verdicts["fem"].facts())
    print(view.verdicts["fem"].sentence())
    print(f"Report: {page}")
