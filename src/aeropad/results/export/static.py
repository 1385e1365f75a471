"""A static model as stand-alone C99 or MATLAB source, or as an FMU."""

from aeropad.lumped import network, plateau
from aeropad.lumped.network import Network
from aeropad.lumped.surrogate import Surrogate
from aeropad.physics import balance
from aeropad.results.export import variables
from aeropad.results.export.films import STATUSES, Status
from aeropad.results.export.fmu import Fmu, Variable
from aeropad.results.export.rendering import environment

_TEMPLATES = {"c": ("model.h", "model.c"), "matlab": ("model.m",)}
# The C code works in three matrices and these vectors. More doubles than this go on the heap.
_WORK_VECTORS, _MOST_ON_STACK = 15, 1024
_STATUSES = (
    Status("NO_SOLUTION", -1, "the film is closed, or the supply is not above ambient pressure"),
    *(status for status in STATUSES if status.name in ("GAP_OUTSIDE", "SUPPLY_OUTSIDE")),
    Status("DIAMETER_OUTSIDE", 16, "the hole diameter is outside the model's range"),
)


def source_files(model: Surrogate, language: str, name: str) -> dict[str, str]:
    """The text of each file, by its name."""
    templates, nodes = environment(), model.core.nodes
    context = {
        "name": name,
        "model": model,
        "core": model.core,
        "gas": model.gas,
        "nodes": nodes,
        "is_network": isinstance(model.core, Network),
        "balance": balance,
        "plateau": plateau,
        "network": network,
        "has_pump": _has_pump(model),
        "work_size": 3 * nodes.size**2 + _WORK_VECTORS * nodes.size,
        "most_on_stack": _MOST_ON_STACK,
    }
    return {
        file.replace("model", name): templates.get_template(f"{file}.jinja").render(context)
        for file in _TEMPLATES[language]
    }


def as_fmu(model: Surrogate, name: str) -> Fmu:
    outputs: tuple[Variable, ...] = (variables.FORCE, variables.MASS_FLOW, variables.STIFFNESS)
    outputs += (variables.VACUUM_FLOW,) * _has_pump(model)
    diameter = variables.middle(model.valid.hole_diameter)
    adapter = environment().get_template("fmu/static_pad.c.jinja")
    return Fmu(
        name=name,
        description=(
            f"A static model of an aerostatic pad, with no damping. Model: {model.name}. "
            f"Study: {model.study}. Pad: {model.pad}. Range: {model.valid.describe()}."
        ),
        inputs=variables.inputs_within(model.valid),
        parameters=(Variable("hole_diameter", "m", "of the holes", diameter),) * model.has_holes,
        outputs=outputs,
        sources=source_files(model, "c", name),
        adapter=adapter.render(name=name, model=model, outputs=outputs),
        cautions=model.cautions_at(),
        statuses=_STATUSES,
        has_state=False,
    )


def _has_pump(model: Surrogate) -> bool:
    return bool((model.core.nodes.held_squares(model.gas) < 0).any())
