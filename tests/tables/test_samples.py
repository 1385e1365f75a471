"""The synthetic samples against their right values, and the measured porous disc."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import DATA, third_party

REFERENCE = pd.read_csv(DATA / "rectangle-inherent.csv")
COMSOL = DATA / "comsol-table.txt"


@pytest.mark.parametrize(
    ("name", "options"),
    [("comsol-table.txt", ["--pressure", "absolute"]), ("spreadsheet-it.csv", [])],
)
def test_sample_gives_the_reference_rows(imported, name, options):
    table = imported(DATA / name, *options, supply=None)
    expected = REFERENCE.query("hole_diameter_mm == 0.5 and supply_pressure_bar_abs in (5, 6)")
    assert list(table) == list(REFERENCE)
    assert_array_equal(table.iloc[:, :3], expected.iloc[:, :3])
    assert_allclose(table.iloc[:, 3:6], expected.iloc[:, 3:6], rtol=1e-4)


def test_comsol_table_without_the_kind_of_pressure_is_refused_with_the_cure(cli):
    outcome = cli("import", COMSOL, "-o", "map.csv")
    assert outcome.status == 2
    assert "'Ps (Pa)'" in outcome.err
    assert "--pressure absolute or --pressure gauge" in outcome.err
    assert not Path("map.csv").exists()


def test_gauge_adds_the_ambient_pressure(imported):
    table = imported(COMSOL, "--pressure", "gauge", "--ambient", "0.95 bar", supply=None)
    assert set(table["supply_pressure_bar_abs"]) == {5.95, 6.95}


@pytest.mark.parametrize("flow", ['"Portata, totale (kg/s)"', "Portata, totale (kg/s)"])
def test_comsol_csv_reads_like_its_text_export(imported, flow):
    rows = [",".join(line.split()) for line in COMSOL.read_text("utf-8").splitlines()[5:]]
    head = [
        "% Model,pad.mph",
        '% Date,"Mar 3 2022, 10:15"',
        f"% ds (m),Ps (Pa),Gap (m),W (N),{flow}",
    ]
    table = imported("\n".join(head + rows), "--pressure", "absolute", supply=None)
    assert table.equals(imported(COMSOL, "--pressure", "absolute", supply=None))


def test_the_command_says_how_it_read_each_column(cli):
    outcome = cli("import", DATA / "spreadsheet-it.csv", "-o", "map.csv")
    assert "column 2 'Pressione [barg]', in bar gauge over 101325 Pa" in outcome.out
    assert "column 4 'Carico [daN]', in daN" in outcome.out
    assert outcome.out.endswith("Wrote map.csv: 46 rows.\n")


def test_measured_porous_files_make_one_map(cli):
    expected = []
    for supply in (0.2, 0.4, 0.6):
        files = [third_party(f"measured/porous-circular/bearing_{q}_{supply}MPa.csv") for q in "wq"]
        value = f"supply_pressure={supply} MPa gauge"
        outcome = cli("import", *files, "--value", value, "-o", "map.csv", "--append")
        assert (outcome.status, outcome.err) == (0, "")
        expected += [pd.read_csv(file).assign(supply=10 * supply + 1.01325) for file in files]
    table = pd.read_csv("map.csv")
    assert np.isnan(table["hole_diameter_mm"]).all()
    assert_allclose(
        table[["supply_pressure_bar_abs", "gap_um", "load_N", "flow_l_min"]],
        pd.concat(expected)[["supply", "h_um", "w_n", "qa_lpm"]],
        rtol=1e-12,
    )
