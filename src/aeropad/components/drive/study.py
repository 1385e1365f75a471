"""The study of a drive. One file may hold several mechanisms."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from aeropad.components.drive import keys
from aeropad.errors import InputError
from aeropad.pipeline.study import reading
from aeropad.pipeline.study.base import BaseStudy, Heading, at_key, label_of


class DriveDocument(Heading):
    motion: keys.MotionSection | None = None
    cam: keys.CamSection | None = None
    crank: keys.CrankSection | None = None
    linkage: keys.LinkageSection | None = None
    indexer: keys.IndexerSection | None = None


@dataclass(frozen=True, eq=False, repr=False)
class DriveStudy(BaseStudy):
    document: DriveDocument

    @classmethod
    def checked(cls, path: Path | None, table: reading.Table) -> Self:
        if "pad" in table or not table.keys() & keys.OWN_SECTIONS.keys():
            raise InputError(
                f"{label_of(path)}: is no study of a drive. `aeropad init cam` prints one."
            )
        with at_key(label_of(path)):
            document = DriveDocument.model_validate(table)
        return cls(document.name, path, table, document)

    def section(self, name: str) -> Any:
        if (section := getattr(self.document, name)) is None:
            other = next(command for key, command in keys.OWN_SECTIONS.items() if key in self.table)
            raise InputError(
                f"{self.label}: has no [{name}]. Add it as `aeropad init {name}` shows, or give "
                f"the study to `aeropad {other}`."
            )
        return section

    def describe(self) -> str:
        names = {
            "motion": "a motion law",
            "cam": "a disc cam with a roller follower",
            "crank": "a slider-crank",
            "linkage": "a four-bar linkage",
            "indexer": "an indexing table",
        }
        return ", ".join(text for key, text in names.items() if key in self.table)


def load_study(source: Any = "cam", overrides: Any = ()) -> DriveStudy:
    """From a TOML file, a bundled name or a mapping. Overrides are as in "cam.lift=10mm"."""
    return DriveStudy.load(source, overrides)
