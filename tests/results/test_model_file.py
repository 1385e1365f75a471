import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DATA, POINT, assert_refused

from aeropad import InputError, load_model

MODELS = DATA / "format-1" / "run" / "models"
NETWORK = (MODELS / "network.json").read_text("utf-8")


def edited(path, value):
    content = holder = json.loads(NETWORK)
    *parents, last = path.split(".")
    for key in parents:
        holder = holder[key]
    holder[last] = value
    return json.dumps(content)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (NETWORK[:900], "cut short"),
        ("", "cut short"),
        ("[1, 2]", "not an aeropad model"),
        ('{"format": 1}', "not a model"),
        (edited("format", 3), "Upgrade aeropad"),
        (edited("gas.viscosity", -1), "gas.viscosity"),
        (edited("gas.viscosity", float("nan")), "gas.viscosity"),
        (edited("nodes.counts", [4, 4]), "differ in length"),
        (edited("network.weights.values", [[[1.0]]]), "a table is not"),
        (edited("network.resistance.diameters", [4e-4, 3e-4, 5e-4, 6e-4]), "do not ascend"),
        (edited("network.resistance.values", [[[[0] * 3] * 3]] * 4), "damaged"),
        (edited("valid_range.gap_m", [2e-5, 1e-5]), "backward"),
        (edited("network", None), "either laws or a network"),
    ],
    ids=range(13),
)
def test_a_damaged_or_newer_model_gets_a_clear_error(cli, text, words):
    Path("model.json").write_text(text, "utf-8")
    assert_refused(cli("predict", "model.json", *POINT), "model.json", words)
    assert_refused(cli("export", "model.json", "--to", "c"), "model.json", words)


@settings(max_examples=150)
@given(st.sampled_from(["network", "gaussian"]), st.floats(0, 1), st.integers(1, 40))
def test_a_model_with_a_piece_missing_is_refused_or_still_a_model(tmp_path, name, share, length):
    text = (MODELS / f"{name}.json").read_text("utf-8")
    start = int(share * len(text))
    (path := tmp_path / "model.json").write_text(text[:start] + text[start + length :], "utf-8")
    try:
        model = load_model(path)
    except InputError as error:
        assert "model.json" in str(error)
    else:
        assert model.evaluate(*model.valid_range.values()).notna().all().all()


def test_a_model_that_notepad_saved_reads_the_same(tmp_path):
    (path := tmp_path / "model.json").write_bytes(NETWORK.replace("\n", "\r\n").encode("utf-16"))
    assert (
        load_model(path)
        .evaluate(5e-4, 6e5, 1e-5)
        .equals(load_model(MODELS / "network.json").evaluate(5e-4, 6e5, 1e-5))
    )
