"""`aeropad solve` and `aeropad converge`: the finite elements on their own."""

from functools import partial

import typer

from aeropad.cli.kit.options import (
    AsJson,
    AtPoint,
    Diameter,
    Gap,
    NoCache,
    OfStudy,
    Output,
    Supply,
    command,
)
from aeropad.cli.kit.printing import print_lines, print_points, print_table


def solve(source: OfStudy, at: AtPoint, as_json: AsJson = False, no_cache: NoCache = False) -> None:
    """Solve one point by finite elements, at a gap or at a load."""
    from aeropad.analyses import solving
    from aeropad.cli.kit import values

    study = source.load()
    solution = solving.solve(study, **values.point_in(study, at), cache=not no_cache)
    print_points(solution.frame, study.gas, as_json, is_single=True)


def converge(
    source: OfStudy,
    output: Output = None,
    diameter: Diameter = None,
    supply: Supply = None,
    gap: Gap = None,
    no_cache: NoCache = False,
) -> None:
    """Refine the mesh and estimate its error.

    The point is the middle of the sweep, unless the options give another.
    """
    from aeropad import units
    from aeropad.analyses import solving
    from aeropad.cli.kit import values
    from aeropad.files import write_csv
    from aeropad.fitting.samples import points_of
    from aeropad.pipeline import provenance
    from aeropad.results.tables import convergence_table

    study = source.load()
    frame = solving.converge(
        study,
        hole_diameter=values.quantity("--diameter", diameter, units.LENGTH),
        supply_pressure=values.supply(supply, study.gas),
        gap=values.quantity("--gap", gap, units.LENGTH),
        cache=not no_cache,
    )
    path, table = study.folder(output) / "convergence.csv", convergence_table(frame, study.gas)
    writers = {path.name: partial(write_csv, table=table)}
    provenance.save(path.parent, writers, path.stem + provenance.OF_STUDY, study.as_toml())
    print_lines(f"At {points_of(frame).describe(0)}, with flows {study.gas.litres}:")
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
        print_lines(f"Observed order in {name}: {order}")
    print_lines(f"Table: {path}")


def register(app: typer.Typer) -> None:
    command(app, solve)
    command(app, converge)
