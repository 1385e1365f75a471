"""`export`: a saved model as code for other programs."""

from collections.abc import Mapping
from pathlib import Path

from aeropad import units
from aeropad.analyses import arguments
from aeropad.analyses.arguments import Quantity
from aeropad.analyses.dynamic_model import DynamicModel
from aeropad.analyses.model import Model, load_model
from aeropad.drafts import check_folder, together
from aeropad.errors import InputError, suggest, warn
from aeropad.files import write_bytes
from aeropad.results.export import dynamic, static
from aeropad.results.export.fmu import pack
from aeropad.results.export.rendering import identifier

LANGUAGES = ("c", "matlab", "fmu")


def export(
    model: Model | DynamicModel | str | Path,
    to: str,
    folder: str | Path = ".",
    *,
    name: str | None = None,
    mass: Quantity | None = None,
) -> list[Path]:
    """Writes aeropad_NAME, named after the model by default, and gives its files.

    With a `mass`, a dynamic network takes a load and gives the gap.
    """
    if (language := str(to).lower()) not in LANGUAGES:
        raise InputError(f"cannot export to '{to}'. {suggest(language, LANGUAGES)}")
    kilograms = arguments.optional("mass", mass, units.MASS)
    found = load_model(model) if isinstance(model, str | Path) else getattr(model, "model", model)
    if not isinstance(found, Model | DynamicModel):
        raise InputError("give a model, or the path of one from `aeropad run` or `aeropad reduce`.")
    if kilograms and isinstance(found, Model):
        raise InputError(
            "a static model has no damping, so it cannot carry a mass. Drop --mass, or export the "
            "dynamic network from `aeropad reduce`."
        )
    check_folder(Path(folder))
    warn(*found.cautions)
    files = _files(found, language, identifier(name or found.name), kilograms)
    with together():
        for file, content in files.items():
            write_bytes(Path(folder, file), content)
    return [Path(folder, file) for file in files]


def _files(
    model: Model | DynamicModel, language: str, name: str, mass: float | None
) -> Mapping[str, bytes]:
    if language == "fmu":
        if isinstance(model, Model):
            return {f"{name}.fmu": pack(static.as_fmu(model._surrogate, name))}
        return {f"{name}.fmu": pack(dynamic.as_fmu(model._network, name, mass))}
    if isinstance(model, Model):
        texts = static.source_files(model._surrogate, language, name)
    else:
        texts = dynamic.source_files(model._network, language, name, mass)
    return {file: text.encode() for file, text in texts.items()}
