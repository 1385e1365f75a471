"""`journal run` of each bundled bearing beside a default `run`, all from an empty cache."""

import json
import sys
import tempfile
from pathlib import Path

from measuring import run_command

STUDIES = ("journal-spindle", "journal-porous", "journal-plain", "journal-foil")


def main() -> None:
    """Arguments name the studies to run; with none, all are."""
    with tempfile.TemporaryDirectory() as folder:
        cache = Path(folder, "cache")
        default, _ = run_command("run", "-o", f"{folder}/pad", cache=cache)
        print(f"{'run':<17}{default:6.1f} s")
        for study in sys.argv[1:] or STUDIES:
            output = Path(folder, study)
            seconds, peak = run_command("journal", "run", study, "-o", str(output), cache=cache)
            summary = json.loads((output / "journal_summary.json").read_text("utf-8"))
            points = len((output / "journal.csv").read_text("utf-8").splitlines()) - 1
            print(
                f"{study:<17}{seconds:6.1f} s {peak:5.0f} MB, {points} points, ratio "
                f"{seconds / default:.1f}, held out "
                f"{100 * max(summary['held_out_max_error'].values()):.2g} %",
                flush=True,
            )


if __name__ == "__main__":
    main()
