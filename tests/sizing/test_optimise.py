from pathlib import Path

import pytest
from support import DATA, assert_page_works, assert_refused, read_json, settings

import aeropad
from aeropad import optimise, scan, tolerance
from aeropad.fem.film import Film
from aeropad.fem.meshing import Geometry
from aeropad.fem.vibration import linearise
from aeropad.physics.gas import GRAVITY

POCKETS = {"feed.pocket.diameter": ["2 mm", "4 mm", "16 mm"]}


def asking(study, vary, **more):
    return study.replace(
        {"optimise": {"load": "150 N", "maximise": "stiffness", "vary": vary} | more}
    )


@pytest.fixture(scope="module")
def example(results):
    return results("optimise", "sizing", "-j", 1)


def test_the_example_reaches_the_series_solution(example):
    found = read_json(example / "optimum.json")
    assert found["stiffness_N_per_um"] == pytest.approx(58.73, rel=5e-4)
    assert found["flow_l_min"] == pytest.approx(2.09, rel=5e-3)
    assert 10 <= found["gap_um"] < 10.01 and found["damping_ratio"] > 0
    expected = {"hole_diameter": 1e-4, "supply_pressure": 7e5, "feed.holes.edge_distance": 9.56e-3}
    assert found["values"] == pytest.approx(expected, rel=3e-3)
    again = aeropad.solve(example / "optimum.toml", load=500)
    assert again.stiffness == pytest.approx(found["stiffness_N_per_um"] * 1e6, rel=1e-6)


def test_a_stored_optimum_opens_with_its_requirement_and_tolerances():
    study = aeropad.load_study(DATA / "sizing" / "optimum-format-1.toml")
    asked = study.sections["optimise"]
    assert [limit.describe() for limit in asked.require] == ["gap ≥ 10 µm", "flow ≤ 4 l/min"]
    assert asked.vary["feed.holes.edge_distance"] == {"from": "3 mm", "to": "18 mm"}
    assert (asked.load, len(study.sections["tolerances"].root)) == (500, 3)


def test_easing_buys_what_the_result_says(example):
    found = read_json(example / "optimum.json")
    gains = {own["name"]: own["change_in_stiffness_N_per_um"] for own in found["binding"]}
    assert list(gains) == ["supply_pressure", "gap", "hole_diameter"]
    # With 5 % more supply, the holes move out until the gap is 10 µm again.
    study = aeropad.load_study(example / "optimum.toml", ["mesh.quality=coarse"])
    eased = [
        aeropad.solve(
            study.replace({"feed.holes.edge_distance": edge}), supply_pressure=7.35e5, load=500
        )
        for edge in ("8.6 mm", "9 mm")
    ]
    share = (10e-6 - eased[0].gap) / (eased[1].gap - eased[0].gap)
    stiffness = eased[0].stiffness + share * (eased[1].stiffness - eased[0].stiffness)
    gain = stiffness / 1e6 - found["stiffness_N_per_um"]
    assert gains["supply_pressure"] == pytest.approx(gain, rel=0.1)


def test_a_pocket_is_held_back_by_hammer(disc):
    vary = {"feed.pocket.diameter": {"from": "2 mm", "to": "16 mm"}}
    with pytest.warns(aeropad.AeropadWarning, match="close to hammer"):
        best = optimise(asking(disc, vary), jobs=1)
    assert 4e-3 < best.values["feed.pocket.diameter"] < 8e-3
    assert "held back by hammer" in best.verdict
    film = Film.of(Geometry(best.study.pad, 2e-4))
    model = linearise(film, disc.gas, 6e5, best.performance["gap"], 1e4)
    assert 0 < model.stability(150 / GRAVITY).damping_ratio < 0.01


def test_a_list_gives_its_best_and_hammer_only_on_request(disc):
    best = optimise(asking(disc, POCKETS), jobs=1)
    assert best.values == {"feed.pocket.diameter": 4e-3} and "hammer" in best.verdict
    with pytest.warns(aeropad.AeropadWarning, match="this pad hammers"):
        bold = optimise(asking(disc, POCKETS, allow_hammer=True), jobs=1)
    assert bold.values == {"feed.pocket.diameter": 16e-3}


def test_limits_are_met_at_the_worst_corner_of_the_tolerances(disc):
    vary = {"supply_pressure": {"from": "5 bar abs", "to": "8 bar abs"}}
    study = asking(
        disc, vary, require={"gap": ">= 11 um"}, across_tolerances=True, allow_hammer=True
    )
    study = study.replace({"optimise.maximise": None, "optimise.minimise": "flow"})
    study = study.replace({"tolerances": {"supply_pressure": "0.2 bar", "load": "4 %"}})
    best = optimise(study, jobs=1)
    supply = best.values["supply_pressure"]
    worst = aeropad.solve(best.study, supply_pressure=supply - 2e4, load=156)
    assert 11e-6 <= worst.gap < 11.02e-6


def test_the_nearest_design_is_named_when_none_will_do(cli, disc):
    study = asking(disc, {"feed.pocket.diameter": ["2 mm", "4 mm"]}, require={"gap": ">= 20 um"})
    Path("disc.toml").write_text(study.as_toml(), "utf-8")
    outcome = cli("optimize", "disc.toml", "-j", 1, "-o", "out")
    assert outcome.status == 1 and "error: no design meets" in outcome.err
    assert "feed.pocket.diameter = 4 mm. It fails gap ≥ 20 µm" in outcome.err
    assert not read_json("out/nearest.json")["meets_requirement"]
    assert not Path("out/optimum.toml").exists()


def test_the_nearest_to_a_load_that_none_carries_is_the_strongest(disc):
    study = asking(disc, {"supply_pressure": ["5 bar abs", "6 bar abs"]}, load="900 N")
    with pytest.raises(aeropad.ComputationError, match="cannot carry 900 N") as failure:
        optimise(study, jobs=1)
    assert failure.value.nearest.values == {"supply_pressure": 6e5}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (["optimise="], "has no [optimise]"),
        (["optimise.maximise="], "has no goal"),
        (["optimise.maximise=stifness"], "Did you mean 'stiffness'?"),
        (["optimise.maximise=load"], "the load is given"),
        (["optimise.minimise=flow"], "both maximise and minimise"),
        (["optimise.load="], "one of load and gap"),
        (["optimise.load=0 N"], "optimise.mass"),
        (["optimise.require.gap=10 um"], ">= "),
        (["optimise.require.flow=<= 4 N"], "not a unit of volume flow"),
        (["optimise.vary.pad.wdth=[4 cm]"], "optimise.vary.pad.wdth"),
        (["optimise.vary.pad.width.from=4 cm"], "needs 'from' and 'to'"),
        (
            ["optimise.vary=", "optimise.vary.pad.width=[1 mm, 5 mm]"],
            "none of",
        ),
        (["tolerances=", "optimise.across_tolerances=true"], "has no tolerances"),
    ],
)
def test_a_wrong_requirement_is_refused(cli, changes, words):
    assert_refused(cli("optimise", "sizing", *settings(*changes)), words)


def test_the_pages_work(example, disc, visit, tmp_path):
    vary = {"feed.restrictor": ["orifice", "<b>"], "load": [100, 150], "discharge_scale": [0.9, 1]}
    with pytest.warns(aeropad.AeropadWarning):
        scanned = scan(disc, vary, jobs=1).save(tmp_path)
    spread = tolerance(disc.replace({"tolerances": {"load": "5 N"}}), load=150, jobs=1)
    for page in (example / "optimum.html", scanned, spread.save(tmp_path)):
        assert_page_works(visit(page))


@pytest.mark.filterwarnings("ignore::aeropad.AeropadWarning")
def test_the_end_of_a_list_binds_only_if_the_goal_grows_toward_it():
    asked = {
        "load": "300 N",
        "maximise": "stiffness",
        "vary": {"supply_pressure": ["4 bar abs", "6 bar abs"]},
    }
    study = aeropad.load_study().replace(
        {"mesh.quality": "coarse", "sweep.hole_diameter": "0.3 mm", "optimise": asked}
    )
    free = aeropad.optimise(study)
    assert "supply_pressure" in free.page.verdict
    other = ">= 15 um" if free.values["supply_pressure"] == 4e5 else "<= 15 um"
    held = aeropad.optimise(study.replace({"optimise.require": {"gap": other}}))
    assert held.values != free.values and "supply_pressure" not in held.page.verdict
