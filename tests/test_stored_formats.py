"""What users stored must open in every later release. Never regenerate these samples."""

import shutil
from pathlib import Path

import pandas as pd
import pytest
from support import DATA, read_json

from aeropad import load_model, load_study

FROZEN = DATA / "format-1"


@pytest.mark.parametrize(
    "path", sorted(FROZEN.glob("*/models/*.json")), ids=lambda p: f"{p.parts[-3]}-{p.stem}"
)
def test_a_stored_model_gives_its_stored_predictions(path):
    rows = pd.read_csv(path.parents[1] / "validation.csv").query("model == @path.stem")
    diameters = rows["hole_diameter_mm"].fillna(0) / 1e3
    found = load_model(path).evaluate(
        diameters, rows["supply_pressure_bar_abs"] * 1e5, rows["gap_um"] / 1e6
    )
    assert len(rows) and list(found["load"]) == pytest.approx(
        list(rows["load_prediction_N"]), rel=1e-8
    )


@pytest.mark.parametrize("name", ["run", "porous"])
def test_later_stages_accept_a_stored_result_folder(cli, name):
    shutil.copytree(FROZEN / name, "out")
    assert cli("report", "out/study.toml", "-o", "out").status == 0
    assert read_json(FROZEN / name / "summary.json")["best_model"] in Path(
        "out/report.html"
    ).read_text("utf-8")
    assert cli("identify", "out/study.toml", "-o", "out").status == 0


def test_stored_studies_keep_their_meaning():
    for name, digest in read_json(FROZEN / "digests.json").items():
        assert load_study(FROZEN / name).digest("validate") == digest
