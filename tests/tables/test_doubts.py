"""What could change a file's meaning is said, and what cannot is passed in silence."""

import pytest

HEAD = "h (um),W (N)\n5,600\n6,500\n"
RUNS = "Run,h (um),W (N)\n1,5,600\n2,6,500\n"
MAP = "hole_diameter_mm,supply_pressure_bar_abs,gap_um,load_N\n0.5,6,5,600\n0.5,6,30,-40\n"


@pytest.mark.parametrize(
    ("text", "warning", "loads"),
    [
        (HEAD + "# Ps = 5 barg\n9,300\n", "To set the supply pressure", [600, 500, 300]),
        (HEAD + "# in daN from here\n9,30\n", "Only the header's units count", [600, 500, 30]),
        (HEAD + "All loads in lbf.\n", "Only the header's units count", [600, 500]),
        (HEAD + "Room,21\n", "row 4: 'Room 21' is skipped", [600, 500]),
        (HEAD + "*7,55\n9,300\n", "row 4: skipped as commented out", [600, 500, 300]),
        (HEAD + "10,100\n7,400\n", "row 5: its values are the means", [600, 500, 100, 400]),
        (HEAD + "Total,1100\n", "row 4: 'Total' marks a summary", [600, 500]),
        (HEAD + "\nStatistics\nMean,550\n", "row 6: 'Mean' marks a summary", [600, 500]),
        ("h (um),W (N),n\n5,600,1\n6,55,# 2\n7,400,3\n", "row 3: skipped, as one", [600, 400]),
        (RUNS + "Gem.,5.5,550\n", "labelled 'Gem.', unlike the others, and left out", [600, 500]),
        (HEAD + "\nh_um,W_N,x,y\n7,9,1,1\n8,8,1,1\n", "row 2, 3: these numbers stand", [9, 8]),
        ("h (um),W (N) (cold)\n5,600\n", "though 'cold' is not understood", [600]),
        ("h (um),Load (N),Load (N).1\n5,600,610\n", "not column 3 'Load (N).1'", [600]),
        ("h (um),W (N),Line (barg)\n5,600,3\n", "--column supply_pressure=3", [600]),
        ("h (um);W (N)\n5,5;1.105\n6;1.025\n", "read as a thousands mark", [1105, 1025]),
        ("h (um),W (N),Q (m3/min)\n6,600,1.25\n", "hundred times what a large pad", [600]),
        (MAP, "row 3: the load is negative", [600, -40]),
    ],
)
def test_a_doubt_is_a_warning(run_import, text, warning, loads):
    outcome = run_import(text)
    assert outcome.err.startswith("warning:")
    assert warning in outcome.err.splitlines()[0]
    assert [float(line.split(",")[3]) for line in outcome.out.splitlines()[1:]] == loads


@pytest.mark.parametrize(
    "text",
    [
        "Run,h (um),W (N)\n#1,5,600\n#2,6,500\n",
        "h (um),W (N),Note\n5,600,max load\n6,500,out of range\n",
        "Kind,h (um),W (N)\nmean,5,600\nmean,6,500\n",
        "h (um),W (N),W std dev (N),Groove depth (um),± (N)\n5,600,2,20,1\n6,500,2,20,1\n",
        "Operator,AB\nLoad cell,HBM\n" + HEAD,
        "Date,2024-01-01,Room,lab\nh (um),W (N),a,b\n5,600,1,2\n6,500,1,2\n",
        "# h (um) W (N)\n# measured today\n5 600\n# a bad point follows\n6 500\n",
        "a,b,c,h (um),W (N)\n1,2,3,4,5\n0,0,0,5,600\n0,0,0,6,500\n",
    ],
)
def test_what_leaves_no_doubt_is_read_in_silence(imported, text):
    assert imported(text)["load_N"].tolist() == [600, 500]


@pytest.mark.parametrize(
    "header", ["W/1000 (N)", "W (1e3 N)", "W (N) 10⁻³", "W x2 (N)", "2*W (N)", "W (N) ÷ 10"]
)
def test_a_multiplier_is_refused_until_the_unit_is_given(imported, refusal, header):
    text = f"h (um),{header}\n5,60\n"
    assert "could multiply or divide" in refusal(text, "--column", "load=2")
    assert imported(text, "--column", "load=2 [daN]")["load_N"].tolist() == [600]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEAD + "# gap,drag\n5,1\n", "row 4: a second header"),
        (HEAD + "% um,daN\n5,1\n", "row 4: a second header"),
        ("h (um),Load ± (N)\n5,2\n", "found no load"),
        ("h (um),Q (kg/s)\n5,1.25\n", "row 2: flow 62292.4 l/min at its gap is beyond any"),
        ("h (um),Q (l/min)\n5,2e-5\n6,4e-5\n", "row 2: flow 2e-05 l/min at its gap is beyond any"),
        (HEAD + "30,-40\n", "aeropad import --vacuum"),
    ],
)
def test_what_cannot_be_right_is_refused(refusal, text, cause):
    assert cause in refusal(text)


def test_a_pad_with_vacuum_may_pull(imported):
    assert imported(HEAD + "30,-40\n", "--vacuum")["load_N"].tolist() == [600, 500, -40]
