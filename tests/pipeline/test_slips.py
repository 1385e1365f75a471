"""What people and shells do to a study's syntax."""

from pathlib import Path

import pytest
from support import assert_refused

import aeropad


@pytest.mark.parametrize(
    ("line", "cure"),
    [
        ("discharge_scale = 0,95", "Write 0.95, with a decimal point"),
        ("discharge_scale = 0,95  # measured, {roughly", "Write 0.95"),
        ('holes = { count = 8, share = 1,5e-1, radius = "1,5 mm" }', "Write 1.5e-1"),
        ('gap = { from = "5 um",\n  to = "9 um", count = 3 }', "one line"),
        ('gap = {\n  from = "5 um",\n}', "one line"),
        ('drawing = "C:\\Users\\me\\pad.dxf"', "path with /"),
        ("length = \u201c75 mm\u201d", "straight"),
        ("a = 1\na = 2", "twice"),
        ("length = 75 mm  # the pad\u2019s", "inside the quotes"),
    ],
)
@pytest.mark.parametrize("ending", ["", "\n[mesh]\n"])
def test_a_slip_in_a_study_is_named_with_its_cure(cli, line, cure, ending):
    Path("pad.toml").write_text(f'name = "pad"\n{line}{ending}', "utf-8")
    assert_refused(cli("run", "pad.toml"), "pad.toml", cure)


@pytest.mark.parametrize("value", ["0,95", '"0,95"', '"0.95"'])
def test_a_number_that_came_as_text_is_spelled_out(cli, value):
    outcome = cli("run", "--set", f"feed.discharge_scale={value}")
    assert_refused(outcome, "feed.discharge_scale", "Write 0.95")


def test_an_angle_without_a_unit_is_offered_degrees(cli):
    assert_refused(cli("run", "--set", "form.tilt_x=30"), "form.tilt_x", '"30 deg"')


def test_a_limit_itself_is_allowed():
    assert aeropad.load_study("porous", "gas.ambient_pressure=100 Pa").gas.ambient_pressure == 100
    with pytest.raises(aeropad.InputError, match="limits of 100 to"):
        aeropad.load_study("porous", "gas.ambient_pressure=99.9 Pa")


@pytest.mark.parametrize(
    "change",
    [
        'sweep.gap={from="5 um", to = "9 um", count=3}',
        'sweep.gap=["5 um", "7 um"]',
        'feed.holes={positions=[["-9 mm", "0 mm"], ["9 mm", "1e-3 m"]]}',
    ],
)
def test_a_value_reads_the_same_after_a_shell_took_its_quotes(change):
    stripped = aeropad.load_study("rectangle", change.replace('"', ""))
    assert stripped.table == aeropad.load_study("rectangle", change).table
