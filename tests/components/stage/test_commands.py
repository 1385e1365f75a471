"""The stage's commands, files and pages, as a user meets them."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import tomli_w
from stage_support import STAGES, WEIGHT, at_rest, carriage, gaps, pad, stage, written
from support import DATA, assert_page_works, assert_refused, besides_slip, read_json, settings

import aeropad
from aeropad.analyses.dynamic_model import DynamicModel
from aeropad.components.stage.assembly import cautions_of
from aeropad.components.stage.equations.linear import System

STATIC = str(DATA / "format-1" / "run" / "models" / "network.json")


def saved(table, path="stage.toml"):
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text(tomli_w.dumps(aeropad.stage.load_study(table).table), "utf-8")
    return path


def test_the_boxed_carriage_is_held_in_roll_by_its_films(results):
    found = read_json(results("stage", "analyse", "boxed") / "stage.json")
    assert (found["stable"], found["free_motions"], len(found["frequency_Hz"])) == (True, [], 6)
    assert sum(found["load_N"][::4]) - sum(found["load_N"][1::4]) == pytest.approx(30 * WEIGHT)
    assert found["stiffness"][3][3] > 1e4
    assert besides_slip(found["cautions"]) == []


def test_the_planar_stage_is_held_down_by_its_vacuum(results):
    found = read_json(results("stage", "analyse", "planar") / "stage.json")
    assert found["load_N"] == pytest.approx([9 * WEIGHT / 4] * 4)
    assert found["stable"] is True
    assert found["capacity"]["+z"]["force_N"] > 2 * 9 * WEIGHT


def test_the_state_space_file_gives_the_compliance_file(results):
    folder = results("stage", "analyse", "boxed")
    model, table = read_json(folder / "state_space.json"), pd.read_csv(folder / "compliance.csv")
    assert (model["inputs"][6], model["outputs"][6]) == ("drive_force_x", "drive_x")
    table = table[::40]
    system = System(*(np.array(model[name]) for name in "ABCD"))
    response = system.response(2j * np.pi * table["frequency_Hz"].to_numpy())[:, 1, 1]
    listed = table["yy_um_per_N"] * 1e-6 * np.exp(1j * np.radians(table["yy_phase_deg"]))
    assert response == pytest.approx(listed.to_numpy(), rel=1e-6)


def test_the_pages_work(cli, results, visit):
    Path("guide.csv").write_text("Position (mm);Height (µm)\n300;0,2\n0;-0,1\n-300;0,4\n", "utf-8")
    study = saved(stage(pad(name="<b>lone"), move={"dwell": "0 s"}))
    options = "--distance", "0.1m", "--time", "1s", "--guide", "guide.csv", "--units", "inch"
    assert cli("stage", "move", study, *options, "-o", "out").status == 0
    assert_page_works(page := visit("out/move.html"))
    assert "pad 1 (<b>lone)" in page.inner_text("#verdict")
    assert pd.read_csv("out/move.csv")["position_mm"].iloc[-1] == pytest.approx(100)
    assert read_json("out/move.json")["straightness"]["error_um"][2] > 0.01
    # With no graphics card, the pictures in three dimensions are slow to appear.
    page.set_default_timeout(180_000)
    assert_page_works(visit(results("stage", "analyse", "boxed") / "stage.html"))


def test_a_pads_cautions_reach_the_terminal_the_file_and_the_page(cli):
    outcome = cli(
        "stage", "analyse", saved(stage(pad(name="lone", mount="rigid"), mass=15)), "-o", "o"
    )
    (caution,) = (c for c in read_json("o/stage.json")["cautions"] if "outside the model" in c)
    assert caution.startswith("pad 1 (lone): the gap of")
    assert caution in outcome.err
    assert caution.split("model")[0] in Path("o/stage.html").read_text("utf-8")


def test_a_saved_network_beside_the_file_is_the_same_pad(cli):
    table = stage(pad(mount="rigid"), centre=(1, 0, 0))
    DynamicModel(carriage(table).supports[0].film.network).save("tilting.json")
    own = stage(
        pad(mount="rigid", study=None, overrides=None, model="tilting.json"), centre=(1, 0, 0)
    )
    path = saved(own, "machine/stage.toml")
    Path("tilting.json").rename("machine/tilting.json")
    assert at_rest(path)[0].positions[0] == pytest.approx(at_rest(table)[0].positions[0])
    # On a ball it aligns itself, and is the level pad.
    ball, _ = at_rest(path, "pads.1.mount=ball")
    assert gaps(ball) == pytest.approx(gaps(at_rest(stage(pad()))[0]), rel=3e-3)
    assert ball.films[0].forces[1:] == pytest.approx([0, 0], abs=1e-9)


def test_a_static_model_gives_the_rest_and_says_that_it_has_no_damping(cli):
    study = saved(stage(pad(study=None, model=STATIC)))
    outcome = cli("stage", "analyse", study, "-o", "out")
    found = read_json("out/stage.json")
    wanted = aeropad.load_model(STATIC).evaluate(0.5e-3, 6e5, load=50 * WEIGHT).iloc[0]
    assert found["gap_um"] == pytest.approx([wanted["gap"] * 1e6])
    assert found["stiffness"][2][2] == pytest.approx(wanted["stiffness"])
    assert (found["stable"], found["damping_ratio"]) == (None, [None])
    assert "pad 1: a static model has no damping" in outcome.err
    assert not Path("out/state_space.json").exists()
    moved = cli("stage", "move", study, "--distance", "1mm", "--time", "1s")
    assert_refused(moved, "pads.1", "aeropad reduce")
    assert_refused(cli("stage", "analyse", study, *settings("pads.1.mount=rigid")), "--tilt")


def test_a_pad_that_hammers_is_named(tmp_path):
    network = carriage(stage(pad())).supports[0].film.network
    points = network.film.points
    # Gas that is stored all over the face, as in deep pores, makes the film lag its motion.
    film = replace(network.film, points=replace(points, volumes=points.areas * 1e-4))
    DynamicModel(replace(network, film=film)).save(path := tmp_path / "storing.json")
    storing = pad((0, 0, 50), "-z", study=None, model=str(path))
    rest, linear = at_rest(stage(pad(gap=None, preload="500 N"), storing, gravity="none"))
    assert not linear.is_stable
    assert "hammers" in cautions_of(rest, linear)[0]
    assert "fed most by pad 2" in cautions_of(rest, linear)[0]


@pytest.mark.parametrize(
    ("override", "words"),
    [
        ("pads.2.pushes=up", ["pads.2.pushes", '"+z"']),
        ("pads.2.pushes=[0, 0, 0]", ["pads.2.pushes", "three plain numbers"]),
        ("pads.1.preload=100 N", ["pads.1", "either a gap"]),
        ("pads.1.gap=-2 um", ["pads.1", "not positive"]),
        ("pads.1.orientation=+z", ["pads.1", "right angles"]),
        ("pads.1.hole_diameter=", ["pads.1", "several hole diameters"]),
        ("pads.3.study=rectangel", ["pads.3", "Did you mean 'rectangle'?"]),
        ("pads.3.study=table", ["pads.3", "no study of a pad"]),
        ("pads.3.overrides=gas.name=helium", ["pads.3", "same gas"]),
        ("pads.3.at=[1 mm, 2 mm]", ["pads.3.at", "three values"]),
        ("stage.inertia=[1 kg*m^2, 0 kg*m^2, 1 kg*m^2]", ["stage.inertia", "not all positive"]),
        ("stage.gravity=[0, 0, -9.81]", ["stage.gravity", "m/s^2"]),
        ("stage.supply_pressure=6 bar", ["stage.supply_pressure", "abs"]),
        ("stage.supply_pressure=1 bar abs", ["stage.supply_pressure", "not above ambient"]),
        ("forces.1.at=", ["forces.1", "needs its place"]),
        ("stage.mass=900 kg", ["table", "grounds on pads 1, 2 and 3"]),
    ],
)
def test_a_wrong_stage_is_refused(cli, override, words):
    assert_refused(cli("stage", "analyse", "table", *settings(override)), *words)


@pytest.mark.parametrize(
    ("options", "text", "words"),
    [
        ((), "", ["nothing moves", "--forces"]),
        (("--distance", "5mm"), "", ["distance and a time"]),
        (("--distance", "5mm", "--time", "1s", "--law", "cycloid"), "", ["cycloidal"]),
        (("--distance", "5mm", "--time", "1s", "--set", "move.along=y"), "", ["travels along x"]),
        (("--forces", "t.csv"), "time_s,Fz (N)\n0,0\n2,1\n1,0\n", ["t.csv", "row 4", "order"]),
        (("--forces", "t.csv"), "time_s,gap_um\n0,1\n1,2\n", ["t.csv", "force_z (N)"]),
        (
            ("--distance", "50mm", "--time", "1s", "--guide", "t.csv"),
            "position_mm,straightness_z_um\n0,0\n600,1\n",
            ["t.csv", "pad 3 sweeps", "move.start"],
        ),
    ],
)
def test_a_wrong_move_is_refused(cli, options, text, words):
    Path("t.csv").write_text(text)
    assert_refused(cli("stage", "move", STAGES / "carriage.toml", *options), *words)


def test_a_table_of_forces_is_read_as_people_head_it(cli):
    Path("cut.csv").write_text("t (ms);Fz (kN)\n5;0\n105;-0,05\n205;-0,05\n", "utf-16")
    study = saved(stage(pad(), move={"distance": "1 mm", "time": "1 s"}))
    assert cli("stage", "move", study, "--forces", "cut.csv", "-o", "out").status == 0
    last = pd.read_csv("out/move.csv").iloc[-1]
    assert (last["time_s"], last["load_1_N"]) == pytest.approx((0.2, 50 * WEIGHT + 50), rel=1e-4)
    assert "position_mm" not in last


def test_a_stage_and_a_pad_are_told_apart(cli):
    assert_refused(cli("stage", "analyse", "rectangle"), "no study of a stage")
    assert_refused(cli("run", "table"), "aeropad stage analyse")


def test_a_tensor_of_inertia_may_be_given_whole():
    table = stage(pad())
    table["stage"]["inertia"] = written([[2, 0.1, 0], [0.1, 2, 0], [0, 0, 5]], "kg*m^2")
    rest, linear = at_rest(table)
    assert rest.carriage.body.inertia[0, 1] == 0.1
    assert "no body has this inertia" in str(cautions_of(rest, linear))


def test_a_studys_cautions_are_those_at_the_stages_own_gaps():
    assert cautions_of(*at_rest(stage(pad()))) == []
    (caution,) = cautions_of(*at_rest(stage(pad(), mass=70)))
    assert caution.startswith("pad 1: slip at the walls")
    assert "6 bar abs" in caution


@pytest.mark.parametrize(("name", "count"), [("table", 3), ("boxed", 8), ("planar", 4)])
def test_a_stored_stage_still_opens(name, count):
    study = aeropad.stage.load_study(DATA / "stage-format-1" / f"{name}.toml")
    assert len(study.kinds) == count
    assert study.document.move.distance > 0
