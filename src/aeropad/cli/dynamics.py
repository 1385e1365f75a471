"""`aeropad dynamics`."""

import typer

from aeropad.cli.kit.options import AtPoint, NoCache, OfStudy, Output, Shaking, command
from aeropad.cli.kit.printing import print_result


def dynamics(
    source: OfStudy, at: AtPoint, shaking: Shaking, output: Output = None, no_cache: NoCache = False
) -> None:
    """Stiffness and damping over frequency, stability, transients."""
    from aeropad.analyses.dynamics import dynamics
    from aeropad.cli.kit import values

    study = source.load()
    keywords = values.point_in(study, at) | values.shaking(shaking)
    print_result(dynamics(study, **keywords, cache=not no_cache), output)


def register(app: typer.Typer) -> None:
    command(app, dynamics)
