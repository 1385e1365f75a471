"""`run`: the four stages on a result folder."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from joblib import cpu_count

from aeropad.errors import InputError, suggest
from aeropad.pipeline.stages.folder import STAGES, Folder
from aeropad.pipeline.stages.job import Job
from aeropad.pipeline.study.base import Source
from aeropad.pipeline.study.study import Study, load_study
from aeropad.pipeline.workers.parallel import Runner
from aeropad.results.notebook import Displayed
from aeropad.results.overview import overview_facts, overview_sentence
from aeropad.results.summary import Summary

if TYPE_CHECKING:
    import pandas as pd

    from aeropad.analyses.model import Model


@dataclass(frozen=True, eq=False, repr=False)
class Run(Displayed):
    """A result folder. Its content is read when it is asked for."""

    _job: Job
    up_to_date: list[str]
    """The stages that had nothing to do."""

    @property
    def folder(self) -> Path:
        return self._job.folder.path

    @property
    def map(self) -> "pd.DataFrame":
        return self._job.map

    @property
    def models(self) -> "dict[str, Model]":
        from aeropad.analyses.model import Model

        self._job.folder.require("identify")
        return {name: Model(surrogate) for name, surrogate in self._job.models.items()}

    @property
    def summary(self) -> Summary:
        """The content of summary.json."""
        self._job.folder.require("validate")
        return self._job.summary

    def _headline(self) -> str:
        if "validate" not in self._job.folder.manifest.stages:
            return f"{self._job.study.name}: in {self.folder}"
        return f"{self._job.study.name}: {overview_sentence(self.summary['pad'])}"

    def _facts(self) -> dict[str, str]:
        if "validate" not in self._job.folder.manifest.stages:
            return {}
        more = {"Best model": self.summary["best_model"], "Folder": str(self.folder)}
        return overview_facts(self.summary) | more

    def _cautions(self) -> list[str]:
        return [c for record in self._job.folder.manifest.stages.values() for c in record.cautions]


def run(
    study: Study | Source,
    folder: str | Path | None = None,
    *,
    stage: str | None = None,
    data: str | Path | None = None,
    jobs: int | None = None,
    cache: bool = True,
    scheduler: str | None = None,
    progress: bool = False,
) -> Run:
    """All stages, or one. `data` is a map.csv that takes the place of the sweep."""
    study = load_study(study)
    if stage not in (None, *STAGES):
        raise InputError(f"there is no stage '{stage}'. {suggest(str(stage), STAGES)}")
    if jobs is None and study.pad.form and study.refinements and len(study.diameters) > 2:
        # Each of this pad's meshes is whole and takes seconds, so workers pay from the first.
        jobs = cpu_count()
    runner = Runner.checked(jobs, scheduler, progress)
    opened = Folder.open(study.folder(folder), study)
    job = Job(study, opened, runner, cache, Path(data) if data else None)
    if stage is None and data is None:
        study.check_enough_gaps()
    return Run(job, [name for name in ([stage] if stage else STAGES) if not job.run(name)])
