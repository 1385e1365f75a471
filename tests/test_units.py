import math

import pint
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
        ("3/8 in", units.LENGTH, 9.525e-3),
        ("-1 1/2 in.", units.LENGTH, -38.1e-3),
        ("1½ inch", units.LENGTH, 38.1e-3),
        ('2"', units.LENGTH, 50.8e-3),
        ("400 µin", units.LENGTH, 10.16e-6),
        ("0.5 N/mm²", units.PRESSURE, 5e5),
        ("2 kg/cm2", units.PRESSURE, 196_133),
        ("5 Ms", units.TIME, 5e-3),
        ("6 m·min⁻¹", units.SPEED, 0.1),
        ("2 Nm", units.MOMENT, 2),
        ("2 N m", units.MOMENT, 2),
        ("500 Nmm", units.MOMENT, 0.5),
        ("3 kgm²", units.INERTIA, 3),
        ("250 MV", units.VOLTAGE, 0.25),
        ("5 µm/m", units.ANGLE, 5e-6),
    ],
)
def test_quantity_in_si(text, dimension, expected):
    assert units.parse_quantity(text, dimension) == expected


@pytest.mark.parametrize(
    ("spellings", "litres_a_minute"),
    [
        ("l/min,Nl/min,NL/MIN,ln/min,slpm,l/min ANR,L/min (ANR),L·min⁻¹,Nl min-1,Ndm³/min", 1),
        ("Ncc/min,Ncm3/min,NmL/min,mln/min,sccm,scc/min,std cm^3/min", 1e-3),
        ("Nm3/h,Sm³/h,m3(n)/h,Nm^3 h^-1", 1000 / 60),
    ],
)
def test_a_normal_volume_is_that_volume(spellings, litres_a_minute):
    for unit in spellings.split(","):
        factor = units.unit_factor(unit, units.VOLUME_FLOW)
        assert factor == pytest.approx(litres_a_minute / 60_000, rel=1e-14), unit


@pytest.mark.parametrize(
    "text", ["3000 rpm", "3000RPM", "50 Hz", "3000 1/min", "3000 rev/min", "18000 deg/s"]
)
def test_a_rotation_counts_whole_turns(text):
    assert units.parse_quantity(text, units.ROTATION) == pytest.approx(100 * math.pi, rel=1e-12)


def test_pint_values_of_rotation_count_whole_turns_too():
    for speed in (pint.Quantity(50, "Hz"), pint.Quantity(100 * math.pi, "rad/s")):
        assert units.magnitude(speed, units.ROTATION) == pytest.approx(100 * math.pi)
    with pytest.raises(InputError, match="not a unit of frequency"):
        units.magnitude(pint.Quantity(1, "rad/s"), units.FREQUENCY)


@pytest.mark.parametrize(
    ("text", "dimension", "cure"),
    [
        ("30", units.ANGLE, "'30 deg'"),
        ("100lb", units.FORCE, "'100 lbf'"),
        ("40 kg", units.FORCE, "'40 kgf'"),
        ("5 lbs/in", units.STIFFNESS, "'5 lbf/in'"),
        ("2 Nm", units.LENGTH, "not a unit of length"),
        ("2 N*m/rad", units.MOMENT, "not a unit of moment"),
        ("4/6 bar", units.PRESSURE, "not a unit of pressure"),
    ],
)
def test_a_near_miss_gets_its_own_cure(text, dimension, cure):
    with pytest.raises(InputError, match=cure):
        units.parse_quantity(text, dimension)


def test_a_misspelt_kind_of_pressure_is_named():
    with pytest.raises(InputError, match=r"'guage'.*Did you mean '6 bar gauge'"):
        units.parse_pressure("6 bar guage")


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
        ("5 kgf/cm² G", 5 * 98_066.5 + 101_325),
        ("5 kgf/cm2G", 5 * 98_066.5 + 101_325),
        ("0.5 N/mm2 abs", 5e5),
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
