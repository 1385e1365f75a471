"""Names and units in headers, --column and --value, and values that no pad can have."""

import pytest


@pytest.mark.parametrize(
    ("header", "cell", "name", "expected"),
    [
        ("Fp [kN]", 0.5, "load_N", 500),
        ("Load capacity / kgf", 10, "load_N", 98.0665),
        ("CARICO IN DAN", 50, "load_N", 500),
        ("G (g/s)", 0.1, "mass_flow_kg_s", 1e-4),
        ("qa_lpm", 2, "flow_l_min", 2),
        ("Air consumption (Nm3/h)", 0.6, "flow_l_min", 10),
        ("Q (ML/min)", 300, "flow_l_min", 0.3),
    ],
)
def test_usual_name_and_unit(imported, header, cell, name, expected):
    assert imported(f"h_um,{header}\n5,{cell}\n")[name][0] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("header", ["Ps (bar g)", "ps_barg", "Pressione relativa [bar]"])
def test_a_header_that_says_gauge_overrules_the_option(imported, header):
    table = imported(f"h_um,w_N,{header}\n5,600,5\n", "--pressure", "absolute", supply=None)
    assert table["supply_pressure_bar_abs"][0] == 6.01325


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("W,x", "has no unit"),
        ("W (kg),x", "write kgf"),
        ("W (N) [daN],x", "two different units"),
        ("W (x10) (N),x", "'x10' could multiply or divide"),
        ("W (N),Q [10^-5] (kg/s)", "'10^-5' could multiply or divide"),
        ("W (N),Fp (N)", "--column load=2"),
        ("W (N),Gauge pressure (bar abs)", "both absolute and gauge"),
    ],
)
def test_nothing_is_guessed_from_a_doubtful_header(refusal, header, cause):
    assert cause in refusal(f"h (um),{header}\n5,600,3\n")


@pytest.mark.parametrize(
    ("choice", "load"),
    [("Cell B (N)", 7), ("cell b", 7), ("3", 7), ("3 [daN]", 70), ("A [kN]", 2000)],
)
def test_column_option(imported, choice, load):
    table = imported("h (um),A,Cell B (N)\n5,2,7\n", "--column", f"load={choice}")
    assert table["load_N"][0] == load


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        (["--column", "lod=2"], "Did you mean 'load'?"),
        (["--column", "load=9"], "but the file has column 1 'h (um)', column 2 'W (N)'"),
        (["--column", "load"], "write it like"),
        (["--value", "hole_diameter=0.5"], "has no unit"),
        (["--value", "hole_pressure=4 bar"], "'4 bar abs' or '4 bar gauge'"),
        (["--density", "0 kg/m^3"], "--density"),
    ],
)
def test_bad_option_is_refused(refusal, option, cause):
    assert cause in refusal("h (um),W (N)\n5,600\n", *option)


def test_value_does_not_overrule_the_file_unless_its_column_is_dropped(run_import, imported):
    text = "h (um),W (N),Ps (bara)\n5,600,4\n"
    outcome = run_import(text)
    assert "--value is not used" in outcome.err
    assert ",4.0,5.0,600.0" in outcome.out
    assert imported(text, "--column", "supply_pressure=none")["supply_pressure_bar_abs"][0] == 6


def test_columns_that_give_nothing_are_pointed_out(run_import):
    outcome = run_import("h (um),W (N),Durchfluss (l/min),P2 (bara)\n5,600,2,\n")
    assert "--column flow=3" in outcome.err
    assert "empty            column 4 'P2 (bara)'" in outcome.err


def test_density_turns_volume_into_mass(imported):
    table = imported("h (um),Q (l/min)\n5,60\n", "--density", "1.293 kg/m^3")
    assert table["mass_flow_kg_s"][0] == pytest.approx(1.293e-3, rel=1e-12)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("6,0,600,4", "gap 0 µm is not positive"),
        ("6,5e-6,600,4", "gap 5e-06 µm is beyond any air bearing"),
        ("1,5,600,1", "supply 1 bar abs is not above ambient"),
        ("6,5,-600,4", "load -600 N is negative"),
        ("6,5,600,7", "hole pressure 7 bar abs is not between ambient and the supply"),
    ],
)
def test_impossible_value_is_refused_by_row(refusal, row, cause):
    text = f"Ps (bara),h (um),W (N),P2 (bara)\n6,9,400,3\n{row}\n"
    assert f"row 3: {cause}" in refusal(text, supply=None)
