import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from support import DATA, SMALL, assert_refused, settings

import aeropad
from aeropad import files
from aeropad.fem import film
from aeropad.pipeline import provenance
from aeropad.pipeline.result import BaseResult, Result
from aeropad.results.report.page import Origin, Page

pytestmark = pytest.mark.usefixtures("cli")
PAGE = Page("trial", "It carries 445 N.", {}, [])


@dataclass(frozen=True, eq=False, repr=False)
class Trial(Result):
    PAGE = "trial.html"
    content: dict

    def _files(self):
        return self.content

    def _layout(self):
        return PAGE


def save(content, source="porous", *overrides):
    return Trial(aeropad.load_study(source, overrides), content).save("out")


def names():
    return {path.name for path in Path("out").iterdir()}


@pytest.mark.parametrize(
    ("command", "record", "result"),
    [
        (["converge", "porous"], "convergence", "convergence.csv"),
        (["valve", "static"], "static", "static.csv"),
    ],
)
def test_a_result_stands_beside_the_study_that_made_it(cli, command, record, result):
    Path("out").mkdir()
    Path("out/study.toml").write_text("another pad")
    assert cli(*command, "--set", "gas.temperature=300 K", "-o", "out").status == 0
    path = Path(f"out/{record}.study.toml")
    assert aeropad.load_study(path).gas.temperature == 300
    assert files.file_hash(Path("out", result))[:16] + f"  {result}\n" in path.read_text()
    assert Path("out/study.toml").read_text() == "another pad"


def test_a_result_without_a_study_says_what_it_came_from():
    class OfModel(BaseResult):
        PAGE = "unit.html"

        def _origin(self):
            return Origin("my model", "a network", "", {})

        def _files(self):
            return {"unit.fmu": b"\r\n\xff"}

        def _layout(self):
            return PAGE

    page = OfModel().save()
    assert page == Path("results/my_model/unit.html") and "445 N" in page.read_text("utf-8")
    assert page.with_suffix(".fmu").read_bytes() == b"\r\n\xff"
    assert "my model: a network" in page.with_suffix(".source.txt").read_text()


def test_what_only_an_earlier_study_made_goes_unless_it_was_edited():
    save({"a.csv": "1", "b.csv": "1", "c.csv": "1"})
    Path("out/c.csv").write_text("my notes")
    save({"a.csv": "2"}, "circle")
    assert names() == {"a.csv", "c.csv", "trial.html", "trial.study.toml"}


def test_a_list_of_format_1_is_read_and_reaches_nothing_outside_its_folder():
    Path("out").mkdir()
    for path in ("mine.csv", "out/old.csv"):
        Path(path).write_text("1")
    Path("out/trial.study.toml").write_text(
        "# What follows this list made the files in it. List format 1.\n"
        "# Command: aeropad valve static\n"
        "#   6b86b273ff34fce1  old.csv\n"
        "#   6b86b273ff34fce1  ../mine.csv\n"
        "#   e3b0c44298fc1c14  trial.study.toml\n\n"
    )
    assert provenance.Provenance.read(Path("out/trial.study.toml")).command == "valve static"
    save({})
    assert names() == {"trial.html", "trial.study.toml"} and Path("mine.csv").exists()


def test_a_result_that_fails_halfway_leaves_the_earlier_one_whole():
    save({"a.csv": "1"})
    with pytest.raises(ValueError, match="JSON"):
        save({"a.csv": "2", "b.json": {"load": float("nan")}})
    assert Path("out/a.csv").read_text() == "1" and len(names()) == 3


def test_a_study_that_is_both_input_and_result_is_kept(cli):
    Path("out").mkdir()
    (path := Path("out/best.toml")).write_text(text := cli("init", "porous").out, "utf-8")
    with pytest.warns(aeropad.AeropadWarning, match="kept"):
        save({"best.toml": "new"}, path)
    assert next(Path("out").glob("best-kept-*")).read_text("utf-8") == text


def test_a_run_that_is_up_to_date_needs_no_folder_that_it_can_write(cli, monkeypatch):
    assert cli("sweep", "porous", "-o", "out").status == 0
    monkeypatch.setattr("aeropad.drafts._check_place", lambda *_: 1 / 0)
    assert cli("sweep", "porous", "-o", "out").status == 0


def test_a_run_never_replaces_its_data(cli):
    Path("validation.csv").write_bytes(data := (DATA / "spreadsheet-it.csv").read_bytes())
    assert_refused(cli("run", "--data", "validation.csv", "-o", "."), "is an input")
    assert Path("validation.csv").read_bytes() == data


@pytest.mark.parametrize("is_edited", [False, True])
def test_a_saved_study_that_was_edited_or_is_run_again_with_a_change_is_kept(is_edited):
    save({})
    path = Path("out/trial.study.toml")
    path.write_text(text := path.read_text() + "# mine\n" * is_edited)
    with pytest.warns(aeropad.AeropadWarning, match="kept"):
        save({}, "porous" if is_edited else path, "gas.temperature=300 K")
    assert next(Path("out").glob("*-kept-*")).read_text() == text


def test_a_run_beside_the_users_study_toml_says_how_it_differed(cli):
    Path("study.toml").write_text(text := cli("init").out, "utf-8")
    assert cli("sweep", "study.toml", *settings(*SMALL), "-o", ".").status == 0
    assert Path("study.toml").read_text("utf-8") == text
    assert aeropad.load_study("study-as-run.toml").document.mesh.quality == "coarse"
    cli("sweep", *settings(*SMALL, "pad.width=51 mm"), "-o", ".")
    assert not Path("study-as-run.toml").exists()


@pytest.mark.parametrize("command", [["run"], ["converge"], ["dynamics", "porous", "--gap", "9um"]])
def test_an_unwritable_folder_is_found_before_the_computation(cli, monkeypatch, command):
    monkeypatch.setattr(film, "mesh_pad", lambda _: pytest.fail("it computed"))
    Path("results").touch()
    for where in (["-o", "results/deep/er"], ["-o", "results"], []):
        assert_refused(cli(*command, "--no-cache", *where), "results", "is a file")


def test_the_drafts_of_a_killed_run_go_and_those_of_a_live_one_stay():
    killed = "with files.replacing(Path('out/map.csv')): os._exit(1)"
    imports = "import os; from pathlib import Path; from aeropad import files"
    subprocess.run([sys.executable, "-c", f"{imports}\n{killed}"], check=False)
    assert len(names()) == 1
    staying = {f".map.csv.{os.getppid()}-0123abcd.part", ".download.part"}
    for name in (*staying, ".map.csv.0123abcd.part"):
        Path("out", name).touch()
    files.write_text(Path("out/other.csv"), "")
    assert names() == {"other.csv", *staying}
