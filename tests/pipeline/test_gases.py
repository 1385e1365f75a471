import tomllib

import pytest
from support import DATA, besides_slip

from aeropad import InputError, load_study, solve
from aeropad.physics.gas import Gas


def gas_of(**keys):
    return load_study().replace({"gas": keys}).gas


def test_the_standard_density_follows_the_gas():
    solution = solve(study := load_study(DATA / "studies" / "helium.toml"))
    assert solution.mass_flow / study.gas.litres_per_minute == pytest.approx(4.06, abs=0.01)


def test_the_viscosity_follows_the_temperature_unless_given():
    study = load_study(DATA / "studies" / "hot-air.toml")
    # The 1 % that the viscosity law may be off is worth 1 N.
    assert solve(study).load == pytest.approx(486, abs=1) and not besides_slip(study.cautions)
    pinned = study.replace({"gas.viscosity": "1.81e-5 Pa*s"})
    assert pinned.gas.viscosity == 1.81e-5 and "air at 473.15 K" in pinned.cautions[0]
    assert pinned.digest("sweep") != study.digest("sweep")


@pytest.mark.parametrize(
    ("name", "density", "viscosity"),
    # CoolProp 8.1 at 1 atm: the density at 20 °C and the viscosity at 200 °C.
    [
        ("Air", 1.20458, 2.6046e-5),
        ("N2", 1.16483, 2.4948e-5),
        ("helium", 0.16631, 2.7294e-5),
        ("argon", 1.66182, 3.2684e-5),
        ("carbon_dioxide", 1.83934, 2.2807e-5),
    ],
)
def test_named_gases_agree_with_their_source(name, density, viscosity):
    gas = gas_of(name=name, temperature="200 degC")
    assert gas.standard_density == pytest.approx(density, rel=6e-3)
    assert gas.viscosity == pytest.approx(viscosity, rel=1e-2)
    assert gas.litres == "at 20 °C and 1 atm"


def test_air_by_name_is_the_default_gas_and_other_litres_are_named():
    assert gas_of(name="air") == Gas()
    assert gas_of(standard_density="1.293 kg/m^3").litres == "at 1.293 kg/m³"


def test_a_written_out_study_keeps_its_gas(tmp_path):
    study = load_study(overrides=["gas.name=argon", "gas.temperature=77 degC"])
    (path := tmp_path / "study.toml").write_text(study.as_toml(), "utf-8")
    assert load_study(path).digest("sweep") == study.digest("sweep")
    with pytest.raises(InputError, match="gas_constant is that of argon"):
        load_study(path, ["gas.name=helium"])


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"gas_constant": "4124 J/(kg K)"}, "Give gas.viscosity"),
        ({"name": "helium", "standard_density": "1.204 kg/m^3"}, "litres are counted at"),
    ],
)
def test_a_constant_of_air_beside_another_gas_gets_a_caution(keys, words):
    (caution,) = besides_slip(load_study().replace({"gas": keys}).cautions)
    assert words in caution


def test_an_unknown_gas_is_refused_with_the_nearest_name():
    with pytest.raises(InputError, match=r"gas.name: unknown gas 'nitrogn'. Did you mean 'nitr"):
        gas_of(name="nitrogn")


def test_constants_that_are_left_from_another_gas_or_temperature_get_a_warning(cli):
    outcome = cli("seal", "curve", "--set", "gas.name=helium", "--set", "gas.gas_constant=")
    assert "litres are counted at 1.2" in outcome.err and "gas.viscosity is 1.87e-05" in outcome.err
    saved = load_study(tomllib.loads(load_study("rectangle", "gas.name=argon").as_toml()))
    assert not saved.standing_cautions and saved.describe().endswith("in argon")
    assert "argon at 353.15 K" in saved.replace({"gas.temperature": "80 degC"}).standing_cautions[0]
