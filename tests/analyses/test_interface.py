"""The Python interface, as a notebook uses it."""

import re
import subprocess
import sys
import tomllib

import numpy as np
import pint
import pytest
from numpy.testing import assert_allclose
from support import DATA, ROOT, SMALL, read_json

import aeropad
from aeropad.cli.main import app
from aeropad.pipeline.study.reading import bundled_path

UNITS = pint.UnitRegistry()
AT = {"hole_diameter": 0.5e-3, "supply_pressure": 6e5}
TABLE = tomllib.loads(bundled_path("rectangle").read_text("utf-8"))
DISC = {
    "pad": {"shape": "circle", "diameter": 4 * UNITS.cm},
    "feed": {"holes": {"positions": [("0 mm", "0 mm")]}},
    "sweep": {
        "hole_diameter": "0.3 mm",
        "supply_pressure": 6 * UNITS.bar,
        "gap": [5, 12] * UNITS.um,
    },
}


def test_a_mapping_a_file_and_a_changed_copy_agree():
    study = aeropad.load_study(TABLE)
    assert study.digest("validate") == aeropad.load_study().digest("validate")
    longer = study.replace({"pad.length": 8 * UNITS.cm, "Mesh.Quality": None})
    assert longer.digest("sweep") == aeropad.load_study("rectangle", "pad.length=80 mm").digest(
        "sweep"
    )
    assert (study.pad.shape.length, TABLE["pad"]["length"]) == (0.075, "75 mm")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"pad.length": 0.08}, "pad.length: needs one number with its unit"),
        ({"pad.length": 8 * UNITS.kg}, "not a unit of length"),
        ({"pad.lenght": "8 cm"}, "Did you mean 'length'"),
        ({"pad.length.x": "8 cm"}, "pad.length.x: 'x' is not inside a table"),
        ({"valve.design_gap": "8 um"}, "valve.supply_pressure: is missing"),
        ("pad.length=8 cm", "as a mapping"),
    ],
)
def test_a_wrong_change_is_named(changes, words):
    with pytest.raises(aeropad.InputError, match=words):
        aeropad.load_study().replace(changes)


def test_the_pressure_of_a_central_hole_is_the_exact_one_anywhere():
    solution = aeropad.solve(aeropad.load_study(DISC), gap="12 um")
    radii, angles = np.geomspace(0.16e-3, 19e-3, 40), np.linspace(0, 6.2, 25)[:, None]
    ambient, hole = 101325.0, solution.frame["hole_pressure"][0]
    exact = np.sqrt(ambient**2 + (hole**2 - ambient**2) * np.log(radii / 0.02) / np.log(0.15 / 20))
    found = solution.pressure_at(radii * np.cos(angles), radii * np.sin(angles))
    assert_allclose(found, np.broadcast_to(exact, (25, 40)), rtol=5e-4)
    assert solution.pressure_at([0, 21] * UNITS.mm, 0) == pytest.approx([hole, ambient])
    assert solution.load == pytest.approx(90.439, rel=1e-4)
    assert np.nanmax(np.array(solution.figure().data[0].z, float)) == pytest.approx(
        hole / 1e5, rel=1e-3
    )


def test_solve_by_load_inverts_solve_by_gap_and_names_what_is_missing():
    at_gap = aeropad.solve("rectangle", **AT, gap=10 * UNITS.um)
    assert aeropad.solve("rectangle", **AT, load=at_gap.load).gap == pytest.approx(10e-6, rel=1e-8)
    assert (at_gap.load, at_gap.stiffness) == pytest.approx((608.35, 23.875e6), rel=1e-3)
    for keywords, words in (
        ({}, "either gap"),
        ({"gap": [1e-5, 2e-5]}, "one value"),
        ({"gap": 10}, "limits"),
    ):
        with pytest.raises(aeropad.InputError, match=words):
            aeropad.solve("rectangle", **AT, **keywords)


def test_a_load_out_of_reach_can_be_nan():
    model = aeropad.load_model(DATA / "format-1/run/models/network.json")
    loads = [500.0, 5e3, 550.0, 1e-3]
    with pytest.raises(aeropad.InputError, match="cannot carry"):
        model.evaluate(**AT, load=loads)
    frame = model.evaluate(**AT, load=loads, out_of_reach="nan")
    assert (
        list(frame["gap"].isna()) == list(frame["stiffness"].isna()) == [False, True, False, True]
    )
    assert_allclose(frame.loc[[0, 2]], model.evaluate(**AT, load=[500, 550]))


def test_a_function_gives_what_its_command_writes(results, tmp_path):
    result = aeropad.valve.design()
    result.save(tmp_path)
    written = read_json(results("valve", "design") / "design.json")
    assert read_json(tmp_path / "design.json") == written
    assert result.diaphragm_stiffness == written["diaphragm_stiffness_N_per_m"]
    moving = aeropad.dynamics(
        aeropad.load_study("rectangle", SMALL), **AT, gap=10e-6, frequencies=[10, 100]
    )
    assert_allclose(
        [*moving.stiffness / 1e6, *moving.damping], [24.197, 44.266, 68968, 44340], rtol=2e-3
    )
    assert moving.stable and len(moving.figures()["Damping"].data) == 4


def test_everything_shows_itself_with_users_text_escaped():
    study = aeropad.load_study(DISC | {"name": "<b>x"})
    model = aeropad.load_model(DATA / "format-1/run/models/network.json")
    for shown, words in (
        (study, "5 to 12 µm"),
        (aeropad.solve(study, gap=12e-6), "90.4"),
        (model, "75 × 50"),
    ):
        assert words in shown._repr_html_() and words in str(shown) and len(repr(shown)) < 200
        assert "<b>x" not in shown._repr_html_()


def test_every_command_has_a_documented_function():
    manual = "".join(page.read_text("utf-8") for page in ROOT.glob("docs/*.md"))
    renamed = {
        "import": "read_table",
        "init": "load_study",
        "report": "run",
        "optimize": "optimise",
        "journal.predict": "journal.load_model",
    }
    names = [own.name or own.callback.__name__ for own in app.registered_commands]
    for group in app.registered_groups:
        if group.name != "cache":
            commands = group.typer_instance.registered_commands
            names += [f"{group.name}.{own.name or own.callback.__name__}" for own in commands]
    for name in (renamed.get(name, name) for name in names):
        holder, _, last = name.rpartition(".")
        assert callable(getattr(getattr(aeropad, holder) if holder else aeropad, last)), name
        assert re.search(rf"\b{last}\(", manual) or f"`{last}`" in manual, name


def test_the_core_imports_no_component():
    script = """
import importlib, pkgutil, sys
import aeropad
for found in pkgutil.iter_modules(aeropad.__path__):
    if found.ispkg and found.name not in ("components", "sizing", "cli"):
        package = importlib.import_module(f"aeropad.{found.name}")
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            importlib.import_module(module.name)
aeropad.load_study()
assert "aeropad.analyses.dynamics" in sys.modules
print([name for name in sys.modules if name.startswith(("aeropad.components", "aeropad.sizing"))])
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
