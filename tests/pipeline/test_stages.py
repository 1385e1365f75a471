from pathlib import Path

import pandas as pd
import pytest
from support import DATA, SMALL, assert_refused, read_json, settings

import aeropad

STUDY = (*settings(*SMALL), "-o", "out")


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in Path(folder).rglob("*") if p.is_file()}


def test_the_stages_one_by_one_equal_a_run(cli, results):
    for stage in ("sweep", "identify", "validate", "report"):
        assert cli(stage, *STUDY).status == 0
    assert contents("out") == contents(results("run", *settings(*SMALL)))


def test_the_files_of_a_run(results):
    folder = results("run", "rectangle")
    assert list(pd.read_csv(folder / "map.csv")) == list(
        pd.read_csv(DATA / "rectangle-inherent.csv")
    )
    coefficients = pd.read_csv(folder / "coefficients.csv")
    assert len(coefficients) == 80 and set(coefficients["status"]) == {"ok"}
    assert (coefficients[["a_error", "b_error", "worst_residual"]] > 0).all().all()
    manifest = read_json(folder / "manifest.json")
    assert manifest["format"] == 1 and manifest["versions"]["aeropad"] == aeropad.__version__
    assert list(manifest["stages"]) == ["sweep", "identify", "validate", "report"]


def test_a_run_ends_with_the_errors_and_the_report_and_a_repeat_does_nothing(cli):
    first = cli("run", *STUDY, "--no-cache")
    assert first.out.splitlines()[-1] == f"Report: {Path('out/report.html')}"
    assert "held-out" in first.out and "gaussian" in first.out and "Sweep" in first.err
    written = Path("out/report.html").stat().st_mtime_ns
    again = cli("run", *STUDY)
    assert again.out == first.out and again.err.count("up to date") == 4
    assert Path("out/report.html").stat().st_mtime_ns == written
    assert cli("run", *STUDY, "--set", "validate.seed=1").err.count("up to date") == 2
    assert "up to date" not in cli("run", *STUDY, "--no-cache").err


def test_a_stage_names_the_stage_to_run_first(cli):
    assert_refused(cli("identify", *STUDY), "aeropad sweep rectangle -o out")
    cli("sweep", *STUDY)
    assert_refused(cli("report", *STUDY), "aeropad identify")
    assert_refused(
        cli("identify", *STUDY, "--set", "pad.width=51 mm"), "another study", "aeropad sweep"
    )
    cli("identify", *STUDY)
    assert_refused(cli("validate", *STUDY, "--set", "identify.ratio=absolute"), "aeropad identify")
    Path("out/models/gaussian.json").unlink()
    assert_refused(cli("validate", *STUDY), "gaussian.json is missing", "aeropad identify")


def test_a_new_sweep_leaves_no_stale_results(cli):
    cli("run", *STUDY)
    Path("out/notes.txt").write_text("mine")
    assert cli("sweep", "porous", "-o", "out").status == 0
    assert {path.name for path in contents("out")} == {
        "map.csv",
        "manifest.json",
        "study.toml",
        "notes.txt",
    }


@pytest.mark.parametrize(
    "victim", ["manifest.json", "map.csv", "models/network.json", "summary.json", "report.html"]
)
def test_a_run_mends_a_damaged_file(cli, victim):
    cli("run", *STUDY)
    whole = Path("out", victim).read_bytes()
    Path("out", victim).write_bytes(whole[:100])
    assert cli("run", *STUDY).status == 0
    assert Path("out", victim).read_bytes() == whole


def test_a_users_own_study_and_map_are_never_lost(cli):
    study, data = cli("init").out, (DATA / "spreadsheet-it.csv").read_bytes()
    Path("study.toml").write_text(study)
    Path("map.csv").write_bytes(data)
    assert cli("run", "study.toml", "--data", "map.csv", "-o", ".").status == 0
    assert (Path("study.toml").read_text(), Path("map.csv").read_bytes()) == (study, data)
    assert "now in map-kept-" in cli("sweep", "porous", "-o", ".").err
    assert next(Path().glob("map-kept-*")).read_bytes() == data
    assert next(Path().glob("study-kept-*")).read_text() == study


def test_the_python_interface_does_what_the_commands_do(results, tmp_path):
    study = aeropad.load_study("rectangle", SMALL)
    frame = aeropad.sweep(study)
    models = aeropad.identify(study, frame)
    errors = aeropad.validate(study, frame, models)
    expected = pd.read_csv(results("run", *settings(*SMALL)) / "validation.csv")
    assert list(errors["model"]) == list(expected["model"])
    assert list(errors["load_error"]) == pytest.approx(list(expected["load_error"]), abs=1e-6)
    models["network"].save(tmp_path / "saved.json")
    point = {"hole_diameter": 5e-4, "supply_pressure": 5.5e5, "gap": [1e-5, 1.2e-5]}
    assert (
        aeropad.load_model(tmp_path / "saved.json")
        .evaluate(**point)
        .equals(models["network"].evaluate(**point))
    )
    assert all(getattr(aeropad, name).__doc__ for name in aeropad.__all__)
