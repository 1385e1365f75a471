import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from aeropad.lumped.dynamic.signals import smooth


def test_a_sine_keeps_its_peaks():
    times, fine = np.linspace(0, 3, 100), np.linspace(0.1, 2.9, 3000)
    signal = smooth(times, np.sin(2 * np.pi * times))
    assert np.abs(signal(fine) - np.sin(2 * np.pi * fine)).max() < 1e-5


@given(
    st.lists(
        st.tuples(st.floats(1e-3, 1), st.sampled_from([0, 0, 0.01, 1])), min_size=2, max_size=12
    )
)
def test_rising_steps_never_ring(rows):
    times, values = np.cumsum(rows, axis=0).T
    assert np.diff(smooth(times, values)(np.linspace(times[0], times[-1], 4000))).min() > -1e-12
