"""`journal export`: the coefficients under one load, as the bearing files of ROSS."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import tomli_w

from aeropad.analyses import arguments
from aeropad.analyses.arguments import Quantity
from aeropad.components.journal.arguments import load_of
from aeropad.components.journal.equations.bearing import RPM
from aeropad.components.journal.equations.points import coefficients
from aeropad.components.journal.files import PAIRS, coefficient_record
from aeropad.components.journal.mapping import Mapper, cautions_of
from aeropad.components.journal.pages.export import export_page
from aeropad.components.journal.study import JournalStudy, load_study
from aeropad.errors import InputError, suggest, warn
from aeropad.physics.arrays import Array
from aeropad.pipeline.cache import Cache
from aeropad.pipeline.result import Content, Result
from aeropad.pipeline.study.base import Source, folder_for
from aeropad.pipeline.workers.parallel import Runner
from aeropad.results.report.page import Page

TARGETS = ("ross",)


@dataclass(frozen=True, eq=False, repr=False)
class RossExport(Result):
    """In SI units. A coefficient's last two axes are the force's and the motion's."""

    PAGE = "ross.html"
    load: float
    node: int
    speeds: Array
    frequencies: Array
    """Of the whirl, in Hz."""
    stiffness: Array
    damping: Array
    """By speed and frequency."""
    synchronous_stiffness: Array
    synchronous_damping: Array
    _limits: list[str]

    @property
    def table(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "speed_rpm": float(f"{speed / RPM:.11g}"),
                "load_N": self.load,
                "frequency_Hz": frequency,
            }
            | coefficient_record(self.stiffness[row, column], self.damping[row, column])
            for row, speed in enumerate(self.speeds)
            for column, frequency in enumerate(self.frequencies)
        )

    def _files(self) -> dict[str, Content]:
        # Version 2 calls the rotor's speed `frequency`, and refuses a file that has `speed`.
        old = {"frequency": self.speeds}, self.synchronous_stiffness, self.synchronous_damping
        axes = {"speed": self.speeds, "frequency": math.tau * self.frequencies}
        return {
            "bearing_ross2.toml": self._element(*old),
            "bearing_ross3.toml": self._element(axes, self.stiffness, self.damping),
            "bearing_coefficients.csv": self.table,
        }

    def _element(self, axes: dict[str, Array], stiffness: Array, damping: Array) -> str:
        tag = folder_for(self.study.name, None).name.replace(".", "_")
        keys: dict[str, Any] = {"n": self.node, "tag": tag}
        keys |= {name: values.tolist() for name, values in axes.items()}
        for letter, values in (("k", stiffness), ("c", damping)):
            flat = values.reshape(*values.shape[:-2], 4)
            keys |= {letter + pair: flat[..., at].tolist() for at, pair in enumerate(PAIRS)}
        heading = f"# Under {self.load:g} N along -y. SI units; speeds and frequencies in rad/s.\n"
        return heading + tomli_w.dumps({f"BearingElement_{tag}": keys})

    def _layout(self) -> Page:
        synchronous = self.synchronous_stiffness, self.synchronous_damping
        return export_page(
            self.load, self.node, self.speeds, self.frequencies, synchronous, self._limits
        )


def export(
    study: JournalStudy | Source = "journal-spindle",
    *,
    to: str = "ross",
    load: Quantity | None = None,
    node: int = 0,
    frequencies: Any = None,
    jobs: int | None = None,
    cache: bool = True,
    scheduler: str | None = None,
    progress: bool = False,
) -> RossExport:
    """By finite elements, at the sweep's speeds. `node` is the rotor's node that it stands at."""
    study = load_study(study)
    study.check_sweep()
    if str(to).lower() not in TARGETS:
        raise InputError(f"a journal cannot be exported to '{to}'. {suggest(str(to), TARGETS)}")
    if isinstance(node, bool) or not isinstance(node, int | np.integer) or node < 0:
        raise InputError("node: needs a whole number, from 0.")
    if len(study.speeds) < 4:
        raise InputError(
            f"{study.label}: sweep.speed: ROSS's splines need 4 speeds or more. Add some."
        )
    force, whirls = _load(study, load), _frequencies(study, frequencies)
    mapper = Mapper(study, Cache(cache), Runner.checked(jobs, scheduler, progress))
    ends = study.speeds[[0, -1]]
    rows = mapper.solve(
        [mapper.row(s, [force], whirls, is_checked=s in ends) for s in study.speeds]
    )
    responses = np.array([row.responses[0] for row in rows])
    stiffness, damping = coefficients(responses, whirls)
    return RossExport(
        study=study,
        load=force,
        node=int(node),
        speeds=study.speeds,
        frequencies=whirls,
        stiffness=stiffness,
        damping=damping,
        synchronous_stiffness=np.array([row.points[0].stiffness for row in rows]),
        synchronous_damping=np.array([row.points[0].damping for row in rows]),
        _limits=cautions_of(rows),
    ).warned()


def _load(study: JournalStudy, given: Quantity | None) -> float:
    if given is not None:
        return load_of(study.journal, given)
    middle = float(study.loads[len(study.loads) // 2])
    if len(study.loads) > 1:
        warn(f"the coefficients are for {middle:g} N, the middle of the sweep. Choose with --load.")
    return middle


def _frequencies(study: JournalStudy, given: Any) -> Array:
    """Evenly up to the top speed, for whirl at half speed lies there, and then far beyond it.

    ROSS goes on in a straight line past the table, which gives high modes negative damping.
    """
    if given is not None:
        if len(found := arguments.frequencies(given, (1.0, 1.0))) < 4:
            raise InputError("frequencies: ROSS's splines need 4 or more. Add some.")
        return found
    top = study.speeds[-1] / math.tau
    below = np.linspace(0, top, 51)[1:]
    return np.concatenate([[top / 1000], below, np.geomspace(top, 100 * top, 30)[1:]])
