"""A result folder, and the manifest that says which study its files came from."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from pydantic import BaseModel

from aeropad.drafts import Batch, check_writable, together
from aeropad.errors import InputError, warn
from aeropad.files import file_hash, read_text, write_json, write_text
from aeropad.pipeline.fingerprint import versions
from aeropad.pipeline.provenance import Writers, keep_copy, refusal_to_overwrite
from aeropad.pipeline.study.study import Study
from aeropad.windows import command_line

FILES = {
    "sweep": ("map.csv",),
    "identify": ("coefficients.csv",),
    "validate": ("validation.csv", "summary.json"),
    "report": ("report.html",),
}
STAGES = tuple(FILES)
STUDY, AS_RUN = "study.toml", "study-as-run.toml"
FORMAT = 1
_OWN_NAME = re.compile(r"(models/)?[\w-]+\.(csv|json|html|toml)")


class Record(BaseModel):
    inputs: str
    """The hash of the study's values. A later stage needs it to match."""
    build: str
    """The hash of all else that went in. `run` repeats a stage when it differs."""
    outputs: dict[str, str] = {}
    data_file: str | None = None
    borrows_map: bool = False
    """Whether map.csv is the user's own file."""
    left_out: dict[str, str] = {}
    cautions: list[str] = []


class Manifest(BaseModel):
    format: Literal[1] = 1
    versions: dict[str, str] = {}
    study: str = ""
    """The hash of study.toml, or of study-as-run.toml, as it was written."""
    stages: dict[str, Record] = {}


@dataclass
class Folder:
    path: Path
    study: Study
    manifest: Manifest

    @classmethod
    def open(cls, path: Path, study: Study) -> "Folder":
        """A damaged manifest counts as none: every stage then runs again."""
        if path.exists() and not path.is_dir():
            raise InputError(f"{path}: is a file. Give -o a folder.")
        try:
            content = json.loads(read_text(path / "manifest.json", 10))
            is_newer = content["format"] > FORMAT
            manifest = Manifest() if is_newer else Manifest.model_validate(content)
        except (ValueError, KeyError, TypeError):
            return cls(path, study, Manifest())
        if is_newer:
            raise InputError(
                f"{path}: holds results of a newer aeropad. Upgrade, or use another -o."
            )
        return cls(path, study, manifest)

    def require(self, stage: str) -> Record:
        if (fault := self._fault(stage)) is not None:
            command = command_line(["aeropad", stage, self.study.label, "-o", str(self.path)])
            raise InputError(f"{self.path}: {fault}. Run `{command}` first, with the same --set.")
        return self.manifest.stages[stage]

    def is_current(self, stage: str, build: str) -> bool:
        return self._fault(stage) is None and self.manifest.stages[stage].build == build

    def check_ahead(self, stage: str, data: Path | None) -> None:
        """Before a stage computes: every file that it or a later one will replace or remove."""
        later = STAGES[STAGES.index(stage) :]
        names = {name for own in later for name in FILES[own]}
        for own in self.manifest.stages.keys() & later:
            names.update(filter(_OWN_NAME.fullmatch, self.manifest.stages[own].outputs))
        if _is_same(self.path / "map.csv", data):
            names.discard("map.csv")
        targets = [self.path / name for name in sorted(names)]
        for target in targets:
            if _is_same(target, data) or _is_same(target, self.study.path):
                raise refusal_to_overwrite(target)
        check_writable(*targets, self.path / "manifest.json", *filter(None, [self._study_file()]))

    def commit(self, stage: str, record: Record, writers: Writers) -> None:
        """Replace a stage's files, and drop those of the later stages, which are now stale."""
        manifest = self.manifest.model_copy(deep=True)
        stale = [manifest.stages.pop(name, None) for name in STAGES[STAGES.index(stage) :]]
        ours = {
            name
            for old in stale
            if old and not old.borrows_map
            for name, digest in old.outputs.items()
            if _OWN_NAME.fullmatch(name) and file_hash(self.path / name) == digest
        }
        with together() as batch:
            notes = [self._keep_study(batch, manifest)]
            for name, write in writers.items():
                write(self.path / name)
                record.outputs[name] = file_hash(batch.content_of(self.path / name)) or ""
            if "map.csv" in writers.keys() - ours:
                notes.append(keep_copy(batch, self.path / "map.csv"))
            for name in sorted(ours - record.outputs.keys()):
                batch.remove(self.path / name)
            manifest.stages[stage], manifest.versions = record, versions()
            write_json(self.path / "manifest.json", manifest.model_dump())
        self.manifest = manifest
        warn(*filter(None, notes))

    def _study_file(self) -> Path | None:
        """Where the study goes as it ran: not over the file it came from, nor twice."""
        places = self.path / STUDY, self.path / AS_RUN
        for source, other in (places, places[::-1]):
            if _is_same(source, self.study.path):
                return None if read_text(source, 10) == self.study.as_toml() else other
        return places[0]

    def _keep_study(self, batch: Batch, manifest: Manifest) -> str | None:
        """One that aeropad did not write, or that was edited since, is kept beside the new."""
        target, as_run, written = self._study_file(), self.path / AS_RUN, manifest.study
        if file_hash(as_run) == written and not _is_same(as_run, self.study.path):
            batch.remove(as_run)
        if target is None:
            return None
        write_text(target, self.study.as_toml())
        manifest.study = file_hash(batch.content_of(target)) or ""
        return keep_copy(batch, target) if file_hash(target) != written else None

    def _fault(self, stage: str) -> str | None:
        record = self.manifest.stages.get(stage)
        if record is None:
            return f"has no results of the {stage} stage"
        if record.inputs != self.study.digest(stage):
            return f"its {stage} results were made from another study (see its study.toml)"
        for name, digest in record.outputs.items():
            if not _OWN_NAME.fullmatch(name) or file_hash(self.path / name) != digest:
                return f"{name} is missing, or has changed since the {stage} stage wrote it"
        return None


def _is_same(path: Path, other: Path | None) -> bool:
    return other is not None and path.exists() and other.exists() and path.samefile(other)
