"""A result folder, and the manifest that says which study its files came from."""

import hashlib
import json
import re
import shlex
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from pydantic import BaseModel

from aeropad.errors import InputError, warn
from aeropad.files import read_text, write_json, write_text
from aeropad.pipeline.fingerprint import versions
from aeropad.pipeline.study.study import Study

STAGES = ("sweep", "identify", "validate", "report")
FORMAT = 1
_OWN_NAME = re.compile(r"(models/)?[\w-]+\.(csv|json|html|toml)")
Writers = Mapping[str, Callable[[Path], None]]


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
    """The hash of study.toml as it was written."""
    stages: dict[str, Record] = {}


def file_hash(path: Path) -> str | None:
    """Line ends do not count, as version control may change them."""
    try:
        with path.open("rb") as stream:
            digest = hashlib.sha256()
            while block := stream.read(2**20):
                digest.update(block.replace(b"\r", b""))
    except OSError:
        return None
    return digest.hexdigest()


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
            command = shlex.join(["aeropad", stage, self.study.label, "-o", str(self.path)])
            raise InputError(f"{self.path}: {fault}. Run `{command}` first, with the same --set.")
        return self.manifest.stages[stage]

    def is_current(self, stage: str, build: str) -> bool:
        return self._fault(stage) is None and self.manifest.stages[stage].build == build

    def commit(self, stage: str, record: Record, writers: Writers) -> None:
        """Replace a stage's files, and drop those of the later stages, which are now stale."""
        self.keep_study()
        stale = [self.manifest.stages.pop(name, None) for name in STAGES[STAGES.index(stage) :]]
        ours = {
            name: digest
            for old in stale
            if old and not old.borrows_map
            for name, digest in old.outputs.items()
            if _OWN_NAME.fullmatch(name) and file_hash(self.path / name) == digest
        }
        # A run that is killed from here on leaves the stage undone, never half done.
        self._save()
        for name in ours.keys() - writers.keys() - record.outputs.keys():
            (self.path / name).unlink(missing_ok=True)
        for name, write in writers.items():
            self._write(name, write, is_precious=name == "map.csv" and name not in ours)
            record.outputs[name] = file_hash(self.path / name) or ""
        self.manifest.stages[stage] = record
        self._save()

    def keep_study(self) -> None:
        target = self.path / "study.toml"
        if not (self.study.path and target.exists() and target.samefile(self.study.path)):
            is_precious = file_hash(target) != self.manifest.study
            self._write(
                target.name, lambda path: write_text(path, self.study.as_toml()), is_precious
            )
            self.manifest.study = file_hash(target) or ""

    def _write(self, name: str, write: Callable[[Path], None], is_precious: bool) -> None:
        """A file that aeropad did not write, or that was edited since, is kept beside the new."""
        path = self.path / name
        old = file_hash(path) if is_precious else None
        if old is None:
            write(path)
            return
        kept = path.with_stem(f"{path.stem}-kept-{old[:8]}")
        try:
            path.replace(kept)
        except OSError as error:
            raise InputError(
                f"{path}: cannot be replaced ({error.strerror}). Use another -o."
            ) from error
        write(path)
        if file_hash(path) == old:
            kept.unlink()
        else:
            warn(f"{path} held something else, which is now in {kept.name}.")

    def _save(self) -> None:
        self.manifest.versions = versions()
        write_json(self.path / "manifest.json", self.manifest.model_dump())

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
