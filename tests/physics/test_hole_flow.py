import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import AIR

from aeropad.physics.hole_flow import HoleFlow
from aeropad.physics.restrictors import Restrictor

PRESSURES = st.floats(1.1e5, 9e5)


def flow(kind, supply, pressure, gap):
    throat = Restrictor(kind).throat(AIR, np.array([4e-4]), gap)
    return HoleFlow.of(throat, AIR, supply, np.array([pressure]))


@given(st.sampled_from(["inherent", "orifice"]), PRESSURES, PRESSURES, st.floats(2e-6, 9e-5))
def test_the_flow_reverses_with_the_pressures_and_its_slopes_are_its_differences(
    kind, supply, pressure, gap
):
    found, at = flow(kind, supply, pressure, gap), np.array([supply, pressure, gap])
    assert found.flow == pytest.approx(-flow(kind, pressure, supply, gap).flow)
    for slope, step in zip(
        (found.by_supply, found.by_pressure, found.by_gap), np.diag(1e-9 * at), strict=True
    ):
        change = flow(kind, *(at + step)).flow - flow(kind, *(at - step)).flow
        assert 2 * slope * step.sum() == pytest.approx(
            change, rel=2e-3, abs=1e-13 * abs(found.flow[0]) + 1e-25
        )
