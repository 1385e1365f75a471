"""Runs stages on a result folder, and skips those whose inputs have not changed."""

import hashlib
import json
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from aeropad import invocation
from aeropad.errors import warn
from aeropad.files import read_bytes
from aeropad.pipeline.cache import Cache, key_of
from aeropad.pipeline.fingerprint import fingerprint
from aeropad.pipeline.stages.folder import STAGES, Folder, Record
from aeropad.pipeline.study.study import Study
from aeropad.pipeline.workers.parallel import Runner
from aeropad.results.overview import Overview, overview
from aeropad.results.summary import Summary

if TYPE_CHECKING:
    import pandas as pd

    from aeropad.lumped.surrogate import Surrogate
    from aeropad.pipeline.workers.solver import Solver


@dataclass
class Job:
    """Each stage reads the files of those before it, so a run equals its stages one by one."""

    study: Study
    folder: Folder
    runner: Runner
    uses_cache: bool = True
    data: Path | None = None

    def run(self, stage: str) -> bool:
        """Whether there was anything to do."""
        for earlier in STAGES[: STAGES.index(stage)]:
            self.folder.require(earlier)
        build = self._build(stage)
        is_due = not (self.uses_cache and self.folder.is_current(stage, build))
        if is_due:
            self.folder.check_ahead(stage, self.data)
            record = Record(inputs=self.study.digest(stage), build=build)
            # A stage's libraries take seconds to import, so a skipped stage is not imported.
            writers = import_module(f"{__package__}.{stage}").execute(self, record)
            self.folder.commit(stage, record, writers)
        warn(*self.record(stage).cautions)
        return is_due

    def record(self, stage: str) -> Record:
        return self.folder.manifest.stages[stage]

    @property
    def is_measured(self) -> bool:
        return self.record("sweep").data_file is not None

    @cached_property
    def solver(self) -> "Solver":
        from aeropad.pipeline.workers.solver import Solver

        return Solver(self.study, Cache(self.uses_cache), self.runner)

    @cached_property
    def map(self) -> "pd.DataFrame":
        from aeropad.tables import read_map

        return read_map(self.folder.path / "map.csv", self.study.gas)

    @cached_property
    def models(self) -> "dict[str, Surrogate]":
        from aeropad.results.model_file import read_model

        names = (name for name in self.record("identify").outputs if name.startswith("models/"))
        return {Path(name).stem: read_model(self.folder.path / name) for name in names}

    @cached_property
    def summary(self) -> Summary:
        stored = json.loads((self.folder.path / "summary.json").read_text("utf-8"))
        # The folders of earlier releases have no overview.
        return stored if "pad" in stored else stored | {"pad": self.overview(stored["best_model"])}

    def overview(self, best_model: str) -> Overview:
        """From the map; from the best model at its points if they are data, which are noisy."""
        from aeropad.fitting.samples import frame_of, points_of

        frame = self.map
        if self.is_measured:
            frame = frame_of(points := points_of(frame), self.models[best_model].evaluate(points))
        return overview(frame, self.study.gas)

    def _build(self, stage: str) -> str:
        if stage == "report":
            display = invocation.current().display | self.study.display()
            return key_of(fingerprint(), self.study.as_toml(), display.units or "si")
        if stage != "sweep":
            return key_of(fingerprint(), self.study.name)
        if self.data is None:
            return key_of(fingerprint())
        from aeropad.tables.limits import FILE_MB

        return key_of(
            fingerprint(), self.data.name, hashlib.sha256(read_bytes(self.data, FILE_MB)).digest()
        )
