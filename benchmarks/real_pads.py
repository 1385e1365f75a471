"""The run of an L-shaped pad with a recess, and of two bundled pads, against the default's."""

import json
import tempfile
from pathlib import Path

from measuring import REFERENCES, run_command

# The L-shaped pad has the default study's sweep. Its target is 3 times, and 0.1 % held out.
STUDIES = {
    "default": "rectangle",
    "L with a recess": str(REFERENCES / "studies" / "l-shape.toml"),
    "vacuum": "vacuum",
    "drawn": "drawn",
}


def main() -> None:
    times = {}
    for title, study in STUDIES.items():
        with tempfile.TemporaryDirectory() as folder:
            times[title], peak = run_command("run", study, "-o", folder, cache=Path(folder, "c"))
            summary = json.loads(Path(folder, "summary.json").read_text("utf-8"))
        errors = summary["models"]["network"]["held_out"]
        worst = ", ".join(
            f"{100 * errors[q]['max_error']:.2g} %" for q in ("load", "flow", "stiffness")
        )
        print(
            f"{title:<16}{times[title]:6.1f} s {times[title] / times['default']:5.2f} times "
            f"{peak:5.0f} MB   network held out: {worst}",
            flush=True,
        )


if __name__ == "__main__":
    main()
