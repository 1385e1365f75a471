"""`export`: a saved model as code for other programs."""

from pathlib import Path

from aeropad.analyses.model import Model, static_model
from aeropad.drafts import together
from aeropad.errors import InputError, suggest, warn
from aeropad.files import write_text
from aeropad.results.export import source_files

LANGUAGES = ("c", "matlab")


def export(
    model: Model | str | Path, to: str, folder: str | Path = ".", *, name: str | None = None
) -> list[Path]:
    """Writes the function aeropad_NAME, named after the model by default, and gives its files."""
    if (language := str(to).lower()) not in LANGUAGES:
        raise InputError(f"cannot export to '{to}'. {suggest(language, LANGUAGES)}")
    model = static_model(model)
    warn(*model.cautions)
    files = source_files(model._surrogate, language, name)
    with together():
        for file, text in files.items():
            write_text(Path(folder, file), text)
    return [Path(folder, file) for file in files]
