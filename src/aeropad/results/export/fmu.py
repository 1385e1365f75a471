"""Packs any C model as an FMI 2.0 co-simulation FMU, with its sources and binaries."""

import io
import re
import uuid
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from aeropad.results.export import binaries
from aeropad.results.export.films import STATUSES, Status
from aeropad.results.export.rendering import environment

UNITS = {
    "m": {"m": 1},
    "m/s": {"m": 1, "s": -1},
    "m/s2": {"m": 1, "s": -2},
    "rad": {"rad": 1},
    "rad/s": {"rad": 1, "s": -1},
    "kg": {"kg": 1},
    "kg/s": {"kg": 1, "s": -1},
    "Pa": {"kg": 1, "m": -1, "s": -2},
    "N": {"kg": 1, "m": 1, "s": -2},
    "N/m": {"kg": 1, "s": -2},
    "N.m": {"kg": 1, "m": 2, "s": -2},
}


@dataclass(frozen=True)
class Variable:
    name: str
    unit: str
    """One of UNITS, or empty."""
    description: str
    start: float = 0.0
    is_positive: bool = False
    """Such an input is extrapolated by a tenth of its value at most."""


@dataclass(frozen=True)
class Fmu:
    """`adapter` is C that includes the model's `sources`, and defines:

    - `fmu_model`, a type that holds no pointer;
    - `int fmu_start(fmu_model *, const double *parameters, const double *inputs)`;
    - `int fmu_step(fmu_model *, double step, const double *inputs, double *reached)`, for the
      inputs at the step's end, where `reached` is how much of the step was done;
    - `void fmu_outputs(const fmu_model *, double *outputs)`;
    - `int fmu_doubts(const fmu_model *, const double *inputs)`, the sum of the positive
      statuses, for the inputs as the master gave them.

    The first two functions return a negative status if they fail.
    """

    name: str
    description: str
    inputs: tuple[Variable, ...]
    parameters: tuple[Variable, ...]
    outputs: tuple[Variable, ...]
    sources: Mapping[str, str]
    adapter: str
    cautions: Sequence[str] = ()
    statuses: Sequence[Status] = STATUSES
    has_state: bool = True
    """Without one, the outputs follow the inputs at once."""
    step: float = 1e-5
    stop_time: float = 0.02


def pack(fmu: Fmu) -> bytes:
    """The content of NAME.fmu."""
    texts = fmu_texts(fmu)
    sources = {path.removeprefix("sources/"): text for path, text in texts.items()}
    built = binaries.libraries(fmu.name, f"{fmu.name}_fmu.c", sources)
    files = texts | {f"binaries/{path}": library for path, library in built.items()}
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for path, data in files.items():
            # With no date, the same model gives the same file.
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def fmu_texts(fmu: Fmu) -> dict[str, str]:
    """All but the binaries, by their paths in the FMU."""
    groups = {"input": fmu.inputs, "parameter": fmu.parameters, "output": fmu.outputs}
    reals = [(causality, variable) for causality, group in groups.items() for variable in group]
    description = " ".join([fmu.description, *(f"Caution: {text}" for text in fmu.cautions)])
    context = {
        "fmu": fmu,
        "reals": reals,
        "guid": f"{{{uuid.uuid5(uuid.NAMESPACE_OID, ascii(fmu))}}}",
        # XML can hold none of these, even escaped.
        "description": re.sub("[\0-\x1f\ud800-\udfff\ufffe\uffff]", " ", description),
        "units": {variable.unit: UNITS[variable.unit] for _, variable in reals if variable.unit},
        "endings": [status.code for status in STATUSES if status.name in ("CONTACT", "LIFT_OFF")],
    }
    templates = environment()
    main, xml = (
        templates.get_template(f"fmu/{file}.jinja").render(context)
        for file in ("fmu.c", "modelDescription.xml")
    )
    sources = {**fmu.sources, f"{fmu.name}_fmu.c": main, **binaries.fmi_headers()}
    return {"modelDescription.xml": xml} | {f"sources/{f}": text for f, text in sources.items()}
