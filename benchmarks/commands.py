"""Time and memory of whole commands, each from an empty cache unless it says otherwise."""

import json
import sys
import tempfile
from pathlib import Path

from measuring import run_command

LARGE = (
    'sweep.hole_diameter={from="0.2 mm", to="1 mm", count=10}',
    'sweep.supply_pressure={from="4 bar abs", to="8 bar abs", count=50}',
    'sweep.gap={from="4 um", to="26 um", count=200}',
)
HOLES_64 = ('feed.holes={columns=8, rows=8, edge_distance="5 mm", filled=true}',)
TILTED = ("form.tilt_x=50 urad", "form.tilt_y=30 urad")
POINT = ("--diameter", "0.5mm", "--supply", "6bara", "--gap", "10um")


def settings(overrides: tuple[str, ...]) -> list[str]:
    return [word for override in overrides for word in ("--set", override)]


CASES = {
    **{
        name: ["run", name]
        for name in ("rectangle", "published", "circle", "grooved", "porous", "valve")
    },
    "100,000-point sweep": ["sweep", *settings(LARGE)],
    "100,000-point run": ["run", *settings(LARGE)],
    "64 holes": ["run", *settings(HOLES_64)],
    "tilted": ["run", *settings(TILTED)],
    "dynamics": ["dynamics", *POINT],
    "reduce": ["reduce", *POINT[:2]],
    "reduce --tilt": ["reduce", *POINT[:2], "--tilt"],
    "tilted solve --gap": ["solve", *settings(TILTED), *POINT],
    "tilted solve --load": ["solve", *settings(TILTED), *POINT[:4], "--load", "500N"],
}

RATIOS = {"reduce": "rectangle", "tilted": "rectangle", "tilted solve --load": "tilted solve --gap"}


def main() -> None:
    """Arguments name the cases to run; with none, all are."""
    print(f"{'--help':<22}{run_command('--help')[0]:6.2f} s")
    times = {}
    for title in sys.argv[1:] or CASES:
        with tempfile.TemporaryDirectory() as folder:
            command, cache = (
                [*CASES[title], *(["-o", folder] if "solve" not in title else [])],
                Path(folder, "cache"),
            )
            seconds, peak = run_command(*command, cache=cache)
            times[title] = seconds
            line = f"{title:<22}{seconds:6.1f} s {peak:5.0f} MB"
            if command[0] == "run":
                summary = json.loads(Path(folder, "summary.json").read_text("utf-8"))
                errors = summary["models"][summary["best_model"]]["held_out"]
                line += f"   repeat {run_command(*command, cache=cache)[0]:3.1f} s"
                size = Path(folder, "report.html").stat().st_size
                line += f"   report {size / 1e6:.1f} MB   held out:"
                line += "".join(
                    f" {100 * errors[q]['max_error']:.2g} %" for q in ("load", "flow", "stiffness")
                )
            print(line, flush=True)
    for title, base in RATIOS.items():
        if {title, base} <= times.keys():
            print(f"{title} over {base}: {times[title] / times[base]:.2f}")


if __name__ == "__main__":
    main()
