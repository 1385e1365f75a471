"""Markup in a header is shown as it is, and none of a user's text reaches the map."""

import pytest

HEADERS = [
    "<script>alert</script>",
    "=SUM(A1:A9)",
    "@cmd|calc",
    "+A1",
    "*/ x /*",
    "%} -->",
    "[red]x",
]


@pytest.mark.parametrize("header", HEADERS)
def test_header_is_quoted_on_screen_and_absent_from_the_map(run_import, header):
    clean = run_import("h (um),W (N)\n5,600\n")
    text = f"h (um),{header},{header} note\n5,600,{header}\n"
    outcome = run_import(text, "--column", f"load={header} [N]")
    assert (outcome.status, outcome.out) == (0, clean.out)
    assert f"column 2 '{header}', in N" in outcome.err


def test_a_formula_among_the_numbers_is_not_evaluated(refusal):
    assert "'=300*2' is not a finite number" in refusal("h (um),W (N)\n5,700\n6,=300*2\n")


def test_control_characters_do_not_reach_the_terminal(run_import):
    outcome = run_import("h (um),W (N),\x1b[2Jnote\n5,600,1\n")
    assert "\x1b" not in outcome.err
    assert r"\x1b[2Jnote" in outcome.err
