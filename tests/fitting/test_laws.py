import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, SMALL, settings

from aeropad.fitting.law_fits import fit_law
from aeropad.lumped.laws import Law

GAPS = np.arange(4, 27) * 1e-6
laws = st.builds(
    Law, st.just("exponential"), st.floats(0.4, 1.1), st.floats(0.01, 0.5), st.just(20.0)
) | st.builds(Law, st.just("gaussian"), st.floats(0.3, 1), st.floats(-20, 10), st.floats(25, 90))


@given(laws)
def test_exact_ratios_give_back_their_law(law):
    found = fit_law(law.kind, GAPS, law.at(GAPS)[0]).law
    assert (found.a, found.b, found.c) == pytest.approx((law.a, law.b, law.c), rel=1e-3, abs=1e-3)


def test_standard_errors_match_the_scatter_of_repeated_fits():
    random, exact = np.random.default_rng(0), Law("gaussian", 0.5, 3.0, 50.0).at(GAPS)[0]
    fits = [
        fit_law("gaussian", GAPS, exact + random.normal(0, 5e-4, len(GAPS))) for _ in range(100)
    ]
    scatter = np.std([(fit.law.a, fit.law.b, fit.law.c) for fit in fits], axis=0)
    assert np.mean([fit.errors for fit in fits], axis=0) == pytest.approx(scatter, rel=0.25)
    assert {fit.status for fit in fits} == {"ok"}


@pytest.mark.parametrize("kind", ["exponential", "gaussian"])
def test_a_ratio_that_rises_ever_faster_is_flagged(kind):
    assert fit_law(kind, GAPS, 0.5 + 3e8 * GAPS**2).status in ("degenerate", "at_bound")


def test_the_absolute_ratio_is_available_and_reported_as_degenerate(cli):
    outcome = cli("run", *settings(*SMALL, "identify.ratio=absolute"), "-o", "out")
    assert outcome.status == 0 and "degenerate" in outcome.err
    assert set(pd.read_csv("out/coefficients.csv")["status"]) == {"degenerate"}


def test_the_published_table_is_reproduced(results):
    keys = ["hole_diameter_mm", "supply_pressure_bar_abs", "law", "source"]
    ours = pd.read_csv(results("run", "published") / "coefficients.csv")
    both = (
        pd.read_csv(DATA / "published-coefficients.csv")
        .astype({keys[1]: float})
        .merge(ours, on=keys)
    )
    assert len(both) == 80
    for row in both.itertuples():
        theirs, found = (
            Law(row.law, *abc).at(GAPS)[0]
            for abc in ((row.a_x, row.b_x, row.c_x), (row.a_y, row.b_y, row.c_y))
        )
        allowed = (
            0.015 if row.supply_pressure_bar_abs == 4 else {"load": 0.07, "flow": 0.105}[row.source]
        )
        assert np.abs(found / theirs - 1).max() < allowed
