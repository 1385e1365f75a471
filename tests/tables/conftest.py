import io
from pathlib import Path

import pandas as pd
import pytest


@pytest.fixture
def run_import(cli):
    """Imports a path, or text or bytes as `table.txt`. `supply` goes to --value unless None."""

    def run(content, *options, supply="6 bar abs"):
        path = content if isinstance(content, Path) else Path("table.txt")
        if path is not content:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        value = ["--value", f"supply_pressure={supply}"] if supply else []
        return cli("import", path, "-o", "-", *value, *options)

    return run


@pytest.fixture
def imported(run_import):
    """The map of an import that must succeed with no warning."""

    def run(*arguments, **keywords):
        outcome = run_import(*arguments, **keywords)
        assert outcome.status == 0, outcome.err
        assert "warning:" not in outcome.err
        return pd.read_csv(io.StringIO(outcome.out))

    return run


@pytest.fixture
def refusal(run_import):
    """The message of an import that must be refused as bad input."""

    def run(*arguments, **keywords):
        outcome = run_import(*arguments, **keywords)
        assert (outcome.status, outcome.out) == (2, ""), outcome.err
        assert outcome.err.count("error:") == 1
        return outcome.err

    return run
