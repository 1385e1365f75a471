"""`read_table`, the Python function of `aeropad import`."""

import pandas as pd
import pint
import pytest
from support import DATA

from aeropad.analyses.importing import read_table
from aeropad.errors import InputError
from aeropad.physics.gas import Gas
from aeropad.tables import maps, read_map


def test_it_gives_and_writes_the_map_of_the_command(cli, tmp_path):
    files = [DATA / "comsol-table.txt", DATA / "awkward" / "clean.csv"]
    assert cli("import", *files, "--pressure", "absolute", "-o", "command.csv").status == 0
    frame = read_table(files, pressure="absolute", output=tmp_path / "python.csv")
    assert (tmp_path / "python.csv").read_text() == (tmp_path / "command.csv").read_text()
    pd.testing.assert_frame_equal(frame, read_map(tmp_path / "python.csv", Gas()), atol=0)
    assert "column 2 'Ps (Pa)', in Pa absolute" in frame.attrs["account"]


@pytest.mark.parametrize("supply", ["5 bar gauge", 600_000, pint.Quantity(6, "bar")])
def test_values_are_text_si_numbers_or_pint_values(tmp_path, supply):
    (path := tmp_path / "table.csv").write_text("a;b\n5;1,234\n")
    frame = read_table(
        str(path),
        columns={"gap": "a [um]", "load": "2 [kN]"},
        values={"supply_pressure": supply},
        decimal="comma",
        ambient=1e5,
    )
    assert frame.loc[0, "supply_pressure":"load"].tolist() == [6e5, 5e-6, 1234]


def test_an_unknown_word_is_refused():
    with pytest.raises(InputError, match="pressure: must be 'absolute' or 'gauge'"):
        read_table(DATA / "comsol-table.txt", pressure="relative")


def test_a_map_with_every_column_reads_back_whole(tmp_path):
    values = dict.fromkeys(maps.columns(Gas()), 2e-5) | {
        "hole_diameter": 5e-4,
        "supply_pressure": 6e5,
        "load": -40.0,
        "hole_pressure": 0.8e5,
        "choked_holes": 4.0,
    }
    frame = pd.DataFrame([values]).drop(columns="flow")
    maps.write_map(tmp_path / "map.csv", frame, Gas())
    back = read_table(tmp_path / "map.csv", vacuum="vacuum_mass_flow" not in frame)
    pd.testing.assert_frame_equal(back, frame, check_like=True, rtol=1e-12, atol=0)
