"""`aeropad solve` and `aeropad converge`: the finite elements on their own."""

from aeropad.cli.kit.options import (
    AsJson,
    Diameter,
    Gap,
    Load,
    NoCache,
    Output,
    Overrides,
    StudyArgument,
    Supply,
)
from aeropad.cli.kit.printing import print_points, print_table


def solve(
    study: StudyArgument = "rectangle",
    diameter: Diameter = None,
    supply: Supply = None,
    gap: Gap = None,
    load: Load = None,
    as_json: AsJson = False,
    overrides: Overrides = None,
    no_cache: NoCache = False,
) -> None:
    """Solve one point by finite elements, at a gap or at a load."""
    from aeropad.analyses.solving import find_point
    from aeropad.cli.kit import values
    from aeropad.fitting.samples import frame_of
    from aeropad.pipeline.workers.solver import Solver

    solver = Solver.of(study, overrides, not no_cache)
    point = find_point(
        solver, *values.in_study(solver.study, diameter, supply), *values.gap_or_load(gap, load)
    )
    print_points(frame_of(point, solver.evaluate(point)), solver.study.gas, as_json, is_single=True)


def converge(
    study: StudyArgument = "rectangle",
    output: Output = None,
    diameter: Diameter = None,
    supply: Supply = None,
    gap: Gap = None,
    overrides: Overrides = None,
    no_cache: NoCache = False,
) -> None:
    """Refine the mesh and estimate its error.

    The point is the middle of the sweep, unless the options give another.
    """
    from aeropad import units
    from aeropad.analyses.solving import middle_point, refinement_table
    from aeropad.cli.kit import values
    from aeropad.files import write_csv
    from aeropad.pipeline.workers.solver import Solver

    solver = Solver.of(study, overrides, not no_cache)
    pressure = values.supply(supply, solver.study.gas) if supply else None
    point = middle_point(
        solver.study,
        values.diameter(diameter),
        pressure,
        values.quantity("--gap", gap, units.LENGTH),
    )
    table = refinement_table(solver, point)
    path = solver.study.folder(output) / "convergence.csv"
    write_csv(path, table)
    print(f"At {point.describe(0)}:")
    print_table(
        ["mesh", "unknowns", "load (N)", "estimated error", "flow (l/min)", "estimated error"],
        [
            [
                row.quality,
                f"{row.unknowns:,}",
                f"{row.load_N:.8g}",
                f"{row.load_error:.1e}",
                f"{row.flow_l_min:.8g}",
                f"{row.flow_error:.1e}",
            ]
            for row in table.itertuples()
        ],
    )
    for name in ("load", "flow"):
        orders = table[f"{name}_order"].dropna()
        order = (
            f"{orders.iloc[-1]:.2f}" if len(orders) else "none, as the changes do not fall steadily"
        )
        print(f"Observed order in {name}: {order}")
    print(f"Table: {path}")
