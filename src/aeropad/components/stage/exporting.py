"""`stage export`."""

from pathlib import Path
from typing import Any, cast

import numpy as np

from aeropad.components.stage import files
from aeropad.components.stage.assembly import carriage_of, cautions_of, require_dynamic
from aeropad.components.stage.equations.body import AXES
from aeropad.components.stage.equations.films import NetworkFilm
from aeropad.components.stage.equations.linear import Linear
from aeropad.components.stage.equations.statics import Pose, equilibrium
from aeropad.components.stage.equations.transient import TOLERANCE, Model
from aeropad.components.stage.study import StageStudy
from aeropad.drafts import check_folder
from aeropad.errors import InputError, blaming, warn
from aeropad.files import write_bytes
from aeropad.physics.arrays import Array
from aeropad.pipeline.study.base import Source
from aeropad.pipeline.workers.parallel import Runner
from aeropad.results.export import variables
from aeropad.results.export.films import film_context
from aeropad.results.export.fmu import Fmu, Variable, pack
from aeropad.results.export.rendering import environment, identifier


def export(
    study: StageStudy | Source = "table",
    to: str = "fmu",
    folder: str | Path = ".",
    *,
    name: str | None = None,
    cache: bool = True,
    progress: bool = False,
) -> Path:
    """Writes aeropad_NAME.fmu, named after the stage by default, and gives its path."""
    if str(to).lower() != "fmu":
        raise InputError(
            f"cannot export a stage to '{to}'. Use fmu, which holds its C sources too."
        )
    study = StageStudy.load(study)
    require_dynamic(study)
    check_folder(Path(folder))
    carriage = carriage_of(study, cache, Runner(shows_progress=progress))
    with blaming(study.label):
        fmu = as_fmu(study, equilibrium(carriage), identifier(name or study.name))
    warn(*fmu.cautions)
    write_bytes(path := Path(folder, f"{fmu.name}.fmu"), pack(fmu))
    return path


def as_fmu(study: StageStudy, rest: Pose, name: str) -> Fmu:
    inputs, outputs = _variables(rest)
    context = _context(rest) | {"name": name, "input_count": len(inputs), "supply": study.supply}
    templates = environment(__package__)
    return Fmu(
        name=name,
        description=f"The stage {study.name}: {study.describe()}. It starts at rest.",
        inputs=inputs,
        parameters=(Variable("tolerance", "", "of each inner step, over the swing", TOLERANCE),),
        outputs=outputs,
        sources={f"{name}.c": templates.get_template("carriage.c.jinja").render(context)},
        adapter=templates.get_template("adapter.c.jinja").render(context),
        cautions=cautions_of(rest, Linear.about(rest)),
        step=1e-4,
        stop_time=0.1,
    )


def _variables(rest: Pose) -> tuple[tuple[Variable, ...], tuple[Variable, ...]]:
    inputs, outputs = [], []
    loads, motions = files.port_names(len(files.ports(rest.carriage)))
    for number, (load, motion) in enumerate(zip(loads, motions, strict=True)):
        turns, place = 3 <= number < 6, "the tool point" if number < 6 else "the drive"
        inputs.append(Variable(load, "N.m" if turns else "N", f"added at {place}"))
        outputs.append(Variable(motion, "rad" if turns else "m", f"of {place}, from rest"))
    for axis in AXES:
        unit = "rad/s" if "r" in axis else "m/s"
        outputs.append(Variable(f"velocity_{axis}", unit, "of the tool point"))
    for number in range(1, len(rest.positions) + 1):
        outputs.append(Variable(f"gap_{number}", "m", f"at the centre of pad {number}"))
    outputs += [Variable("clearance", "m", "the least under any pad"), variables.MASS_FLOW]
    return tuple(inputs), tuple(outputs)


def _context(rest: Pose) -> dict[str, Any]:
    carriage, model = rest.carriage, Model.of(rest)
    films = list(dict.fromkeys(cast(NetworkFilm, own.film) for own in carriage.supports))
    start = model.first_unknowns(rest)
    return film_context([film.network for film in films], is_coupled=True) | {
        "model": model,
        "kinds": [films.index(cast(NetworkFilm, own.film)) for own in carriage.supports],
        "padded": _padded,
        "unknown_count": len(start),
        "arrays": {
            "MASS": carriage.body.mass_matrix,
            "SPRINGS": carriage.spring_stiffness,
            "DAMPERS": carriage.spring_damping,
            "LOAD": carriage.freedom.holding @ carriage.load,
            "PORTS": files.ports(carriage),
            "RESTRAINTS": model.restraints,
            "WHOLE": model.whole,
            "AT_REST": start,
        },
    }


def _padded(values: Array) -> Array:
    """To three rows, as C has for every pad."""
    return np.concatenate([values, np.zeros((3 - len(values), *values.shape[1:]))])
