import pytest

from aeropad import units
from aeropad.errors import InputError


@pytest.mark.parametrize(
    ("text", "dimension", "expected"),
    [
        ("0.2mm", units.LENGTH, 0.2e-3),
        ("0,5 mm", units.LENGTH, 0.5e-3),
        ("12 µm", units.LENGTH, 12e-6),
        ("12 \u03bcm", units.LENGTH, 12e-6),
        ("12\xa0UM", units.LENGTH, 12e-6),
        ("−20 Mm", units.LENGTH, -0.02),
        ("1 mil", units.LENGTH, 25.4e-6),
        ("1.44e-15 m²", units.AREA, 1.44e-15),
        ("2 cm3", units.VOLUME, 2e-6),
        ("50 urad", units.ANGLE, 50e-6),
        ("40 daN", units.FORCE, 400),
        ("1.1 N / um", units.STIFFNESS, 1.1e6),
        ("0.5 Mpa", units.PRESSURE, 5e5),
        ("1.81e-5 Pa·s", units.VISCOSITY, 1.81e-5),
        ("20 °C", units.TEMPERATURE, 293.15),
        ("287 J/(kg*K)", units.GAS_CONSTANT, 287),
        ("2 KHZ", units.FREQUENCY, 2000),
    ],
)
def test_quantity_in_si(text, dimension, expected):
    assert units.parse_quantity(text, dimension) == expected


@pytest.mark.parametrize("unit", ["l/min", "Nl/min", "NL/MIN", "ln/min", "slpm", "l/min ANR"])
def test_standard_litres_are_litres(unit):
    assert units.unit_factor(unit, units.VOLUME_FLOW) == pytest.approx(1 / 60_000, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("12", "has no unit"),
        ("mm", "not a number with a unit"),
        ("nan mm", "not a number with a unit"),
        ("12 N", "not a unit of length"),
        ("1,234 mm", "'1.234 mm' or '1234 mm'"),
        ("1 000 mm", "not a unit of length"),
        ("1 m^9^9^9", "not a unit of length"),
        ("1e999 mm", "too large"),
    ],
)
def test_bad_length_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        units.parse_quantity(text, units.LENGTH)


def test_radians_a_second_are_not_hertz():
    assert not units.measures("rad/s", units.FREQUENCY)


@pytest.mark.parametrize(
    ("text", "absolute"),
    [
        ("6 bar abs", 6e5),
        ("6bara", 6e5),
        ("600000 Pa absolute", 6e5),
        ("5 bar(g)", 601_325),
        ("5BARG", 601_325),
        ("0.5 MPa gauge", 601_325),
        ("80psig", 80 * 6894.757293168 + 101_325),
    ],
)
def test_marked_pressure(text, absolute):
    assert units.parse_pressure(text).absolute(101_325) == pytest.approx(absolute, rel=1e-12)


@pytest.mark.parametrize("text", ["6 bar", "600000 Pa", "0.6 MPa", "80 psi"])
def test_bare_pressure_is_refused_with_both_spellings(text):
    with pytest.raises(InputError, match=f"'{text} abs' or '{text} gauge'"):
        units.parse_pressure(text)
