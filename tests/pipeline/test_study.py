from pathlib import Path

import numpy as np
import pytest
from support import assert_refused, settings

from aeropad import load_study
from aeropad.pipeline.study.reading import bundled_names, bundled_path

CLEAN = bundled_path("rectangle").read_text().replace(" um", " µm")
SAVED = {
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian": b"\xfe\xff" + CLEAN.encode("utf-16-be"),
    "windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "greek mu": CLEAN.replace("µ", "\u03bc").encode(),
    "decimal commas": CLEAN.replace('"0.', '"0,').encode(),
    "capitals": CLEAN.replace("[pad]", "[Pad]")
    .replace("shape", "SHAPE")
    .replace("inherent", "Inherent")
    .replace("bar abs", "BAR ABS")
    .encode(),
    "no-break spaces": CLEAN.replace(" ", "\u00a0").encode(),
    "other units": CLEAN.replace('75 mm"  ', '7.5 cm"  ')
    .replace("4 bar abs", "298.675 kPa gauge")
    .encode(),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_study_reads_alike_however_it_was_saved(tmp_path, way):
    (path := tmp_path / "pad.toml").write_bytes(SAVED[way])
    assert load_study(path).digest("validate") == load_study().digest("validate")


PAD_STUDIES = [
    name for name in bundled_names() if "\n[pad]" in bundled_path(name).read_text("utf-8")
]


@pytest.mark.parametrize("name", PAD_STUDIES)
def test_a_bundled_study_survives_init_and_being_written_out(cli, name):
    Path("printed.toml").write_text(cli("init", name).out)
    Path("resolved.toml").write_text(load_study(name).as_toml())
    assert (
        len({load_study(s).digest("validate") for s in (name, "printed.toml", "resolved.toml")})
        == 1
    )
    assert name in cli("init", "--list").out.split()


@pytest.mark.parametrize(
    ("override", "words"),
    [
        ("sweep.supply_pressure=6 bar", ["sweep.supply_pressure", "6 bar abs", "6 bar gauge"]),
        ("sweep.supply_pressure=1 bar abs", ["sweep.supply_pressure", "not above ambient"]),
        ("sweep.supply_pressure=6 MPa abs x", ["sweep.supply_pressure", "not a unit"]),
        ("pad.length=75", ["pad.length", "with its unit"]),
        ("pad.length=75 kg", ["pad.length", "not a unit of length"]),
        ("pad.width=-5 mm", ["pad.width", "not positive"]),
        ("pad.width=", ["pad.width", "missing"]),
        ("pad.lenght=75 mm", ["pad", "Did you mean 'length'?"]),
        ("pad.shape=circel", ["pad", "Did you mean 'circle'?"]),
        ("swep.gap=5 um", ["Did you mean 'sweep'?"]),
        ("feed.holes.colums=4", ["feed.holes", "Did you mean 'columns'?"]),
        ("feed.holes.columns=2.5", ["feed.holes.columns", "integer"]),
        ("mesh.quality=best", ["mesh.quality", "'fine'"]),
        ("sweep.gap=[0 um, 5 um, 6 um, 7 um]", ["sweep.gap", "not positive"]),
        ("sweep.gap=[5 um, 6 um]", ["sweep.gap", "too few gaps"]),
        ("sweep.gap=[]", ["sweep.gap", "empty"]),
        ("sweep.gap.step=0 um", ["sweep.gap", "step is zero"]),
        ("sweep.gap.step=1e-9 um", ["sweep.gap", "limit of 2,000"]),
        ("sweep.gap.stop=5 um", ["sweep.gap", "unknown key 'stop'"]),
        ("sweep.hole_diameter.x=1", ["--set", "not inside a table"]),
        ("sweep.hole_diameter=11 mm", ["hole at", "crosses the pad's edge"]),
        ('feed.holes={positions=[["0 mm","0 mm"],["0.9 mm","0 mm"]]}', ["holes at", "overlap"]),
        ('feed.holes={positions=[["0 mm","0"]]}', ["feed.holes.positions.1.2", "unit"]),
        ("feed.holes.columns=1000", ["feed.holes", "limit of 256 holes"]),
        ('feed.pocket={diameter="12 mm", depth="9 um"}', ["pocket at", "edge"]),
        ('feed.pocket={diameter="0.8 mm", depth="9 um"}', ["no wider than their holes"]),
        ('grooves=[{diameter="52 mm", width="0.3 mm", depth="9 um"}]', ["groove 1 leaves the pad"]),
        ('grooves=[{width="0.3 mm", depth="9 um"}]', ["grooves.1", "either points"]),
        ("form.flatness=1 um", ["form", "convex"]),
        ("gas.viscosity=18 Pa*s", ["gas.viscosity", "limits"]),
        ("feed.discharge_scale=nan", ["feed.discharge_scale"]),
        ("format=2", ["newer aeropad"]),
        ("quality", ["--set quality"]),
    ],
)
def test_a_mistake_gets_one_message_and_writes_nothing(cli, override, words):
    assert_refused(cli("run", "--set", override), *words)
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        (
            ["sweep.gap.step=0.02 um", "sweep.supply_pressure.step=0.02 bar"],
            "points are past the limit of 250,000",
        ),
        (
            ["pad.length=9 m", "pad.width=11 mm", "feed.holes.rows=1", "mesh.quality=fine"],
            "unknowns, past the limit",
        ),
    ],
)
def test_a_sweep_or_mesh_past_its_limit_is_refused(cli, overrides, words):
    assert_refused(cli("run", *settings(*overrides)), words)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"[pad]\nlength = 75 mm\n", ["not valid TOML", "line 2", "inside the quotes"]),
        ("[pad]\nlength = \u201c75 mm\u201d\n".encode(), ["typographic quotes"]),
        (b"", ["pad: is missing"]),
        (b"[pad]\n[PAD]\n", ["twice"]),
        (b"\0\1\2" * 99, ["not a text file"]),
        (b"#" * 1_000_001, ["limit of 1 MB"]),
    ],
    ids=range(6),
)
def test_a_broken_file_is_named(cli, content, words):
    Path("pad.toml").write_bytes(content)
    assert_refused(cli("run", "pad.toml"), "pad.toml", *words)


def test_an_unknown_study_suggests_a_bundled_one(cli):
    assert_refused(cli("run", "rectangel"), "Did you mean 'rectangle'?")


@pytest.mark.parametrize(
    ("axis", "expected"),
    [
        ("7 um", [7]),
        ('["9 um", "0.005 mm", "5 um"]', [5, 9]),
        ('{from="4 um", to="5 um", step="0.4 um"}', [4, 4.4, 4.8]),
        ('{from="4.3 um", to="4 um", step="0.1 um"}', [4, 4.1, 4.2, 4.3]),
        ('{from="4 um", to="8 um", count=3}', [4, 6, 8]),
    ],
)
def test_the_forms_of_an_axis(axis, expected):
    assert list(load_study(overrides=[f"sweep.gap={axis}"]).gaps * 1e6) == pytest.approx(expected)


def test_the_gas_takes_celsius_and_a_pressure_marked_absolute():
    gas = load_study(overrides=["gas.temperature=25 °C", "gas.ambient_pressure=0.95 bar abs"]).gas
    assert (gas.temperature, gas.ambient_pressure) == pytest.approx((298.15, 95_000))


def test_hole_layouts():
    def centres(layout):
        return load_study(overrides=[f"feed.holes={layout}"]).pad.centres * 1e3

    assert centres('{count=4, circle_diameter="30 mm", first_angle="90 deg"}') == pytest.approx(
        [15j, -15, -15j, 15]
    )
    assert centres('{columns=3, rows=1, edge_distance="7.5 mm"}') == pytest.approx([-30, 0, 30])
    assert np.size(centres('{columns=4, rows=3, edge_distance="5 mm"}')) == 10
    assert np.size(centres('{columns=4, rows=3, edge_distance="5 mm", filled=true}')) == 12


def test_a_name_cannot_lead_out_of_the_results_folder():
    assert load_study(overrides=["name=../../up"]).folder(None) == Path("results/up")
