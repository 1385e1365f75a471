import numpy as np
import pytest

from aeropad.physics.linear import StateSpace


def lags(static, rates, gains):
    return StateSpace.of_lags(static, np.array(rates), np.array(gains))


def test_a_fast_lag_is_a_spring_and_a_damper():
    stiffness, damping, mass = 2e7, 4e3, 50.0
    stability = lags(stiffness, [1e9], [damping * 1e9]).stability(mass)
    assert stability.is_stable
    assert stability.natural_frequency == pytest.approx(
        np.sqrt(stiffness / mass) / (2 * np.pi), rel=1e-5
    )
    assert stability.damping_ratio == pytest.approx(
        damping / (2 * np.sqrt(stiffness * mass)), rel=1e-4
    )


def test_the_critical_mass_is_where_the_damping_changes_sign():
    (slow, fast), (loss, gain) = (100.0, 5000.0), (-1e7, 3e7)
    model = lags(2e7, [slow, fast], [loss, gain])
    square = -(loss * slow * fast**2 + gain * fast * slow**2) / (loss * slow + gain * fast)
    expected = model.response(np.sqrt(square) / (2 * np.pi))[0].real / square
    assert model.critical_mass() == pytest.approx(expected, rel=1e-8)
    assert model.stability(0.9 * expected).is_stable
    assert not model.stability(1.1 * expected).is_stable


def test_positive_damping_has_no_critical_mass():
    assert lags(2e7, [100.0, 5000.0], [1e7, 3e7]).critical_mass() is None


def test_a_negative_stiffness_diverges():
    stability = lags(-1e6, [100.0], [1e7]).stability(1.0)
    assert not stability.is_stable
    assert stability.poles[0].imag == 0
