import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import aeropad
from aeropad import InputError
from aeropad.pipeline.study.extensions import bundled_studies
from aeropad.pipeline.study.variables import Variable, with_values

ONE_POINT = ["sweep.hole_diameter=0.3 mm", "sweep.supply_pressure=5 bar gauge"]
PAD = aeropad.load_study("rectangle", ONE_POINT)
GROOVED = aeropad.load_study("grooved", ONE_POINT)


@pytest.mark.parametrize(
    ("study", "name", "value"),
    [
        (PAD, "hole_diameter", 3e-4),
        (PAD, "supply_pressure", 601325.0),
        (PAD, "Feed.Holes.Edge_Distance", 5e-3),
        (PAD, "feed.holes.columns", 3),
        (PAD, "discharge_scale", 1.0),
        (PAD, "form.tilt_x", 0.0),
        (PAD, "gas.viscosity", 1.81e-5),
        (PAD, "gas.temperature", 293.15),
        (PAD, "gas.ambient_pressure", 101325.0),
        (GROOVED, "grooves.1.depth", 60e-6),
        (GROOVED, "feed.holes.positions.2.2", 15e-3),
    ],
)
def test_a_key_is_read_and_set_in_si_units(study, name, value):
    # Workers get their variables this way.
    variable = pickle.loads(pickle.dumps(Variable.of(study, name)))
    assert variable.written(value) == Variable.of(study, name).written(value)
    assert variable.read(study) == pytest.approx(value)
    other = value + 1 if variable.is_count else 0.9 * value or 2e-5
    assert variable.read(with_values(study, {variable: other})) == pytest.approx(other, rel=1e-9)


def numbers_in(table, key=""):
    if isinstance(table, list):
        table = dict(enumerate(table, 1))
    if isinstance(table, dict) and key != "pad.drawn":
        for inner, value in table.items():
            yield from numbers_in(value, f"{key}.{inner}".lstrip("."))
    elif not isinstance(table, dict) and str(table).lstrip("-")[:1].isdigit():
        yield key


@pytest.mark.parametrize("name", bundled_studies())
def test_every_number_of_a_bundled_pad_is_a_variable(name):
    try:
        study = aeropad.load_study(name)
    except InputError:
        return  # The study of a component with no pad.
    sections = study.table.keys() - study.sections.keys() - {"sweep", "name", "format"}
    for key in numbers_in({section: study.table[section] for section in sections}):
        variable = Variable.of(study, key)
        assert with_values(study, {variable: variable.read(study)}).pad == study.pad


def test_words_lists_and_tables_are_no_variables():
    names = "feed.restrictor", "pad.shape", "mesh.quality", "feed.holes.filled", "feed.holes"
    assert [Variable.find(PAD, name) for name in names] == [None] * len(names)


def test_a_key_of_a_table_that_is_not_there_yet_is_known():
    diameter, depth = (Variable.of(PAD, f"feed.pocket.{key}") for key in ("diameter", "depth"))
    assert with_values(PAD, {diameter: 2e-3, depth: 1e-5}).pad.feed.pocket.depth == 1e-5


def test_a_difference_has_no_offset_and_no_kind():
    assert Variable.of(PAD, "gas.temperature").parse_difference("9 degF") == pytest.approx(5)
    assert Variable.of(PAD, "supply_pressure").parse_difference("0.2 bar gauge") == 2e4


def test_a_supply_must_say_its_kind_and_the_ambient_need_not():
    assert Variable.of(PAD, "supply_pressure").parse("1 barg", PAD) == 201325
    assert Variable.of(PAD, "gas.ambient_pressure").parse("0.9 bar", PAD) == 9e4
    with pytest.raises(InputError, match="absolute or gauge"):
        Variable.of(PAD, "supply_pressure").parse("6 bar", PAD)


@settings(max_examples=8)
@given(st.floats(-3e-6, 3e-6).filter(lambda value: abs(value) > 1e-9), st.booleans())
def test_a_flatness_below_zero_is_the_other_profile(value, is_concave):
    study = PAD.replace({"form.profile": "concave"}) if is_concave else PAD
    bowed = with_values(study, {Variable.of(study, "form.flatness"): value})
    assert bowed.pad.form.convexity == pytest.approx(-value if is_concave else value, rel=1e-9)
