"""What an optimum and 10,000 samples cost, against a default run. Each has an empty cache."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

from measuring import run_command

FLATNESS = "--set", "tolerances.form.flatness=1 um"
CASES = {
    "run": ("run",),
    "optimise": ("optimise", "sizing"),
    "tolerance": ("tolerance", "sizing", "--load", "450N", "--samples", "10000", *FLATNESS),
}
MOST_RATIOS = {"optimise": 6, "tolerance": 4}


def main() -> None:
    times = {}
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        for name, arguments in CASES.items():
            output, cache = folder / name, folder / f"{name}-cache"
            times[name], megabytes = run_command(*arguments, "-o", str(output), cache=cache)
            target = f", at most {MOST_RATIOS[name]}" if name in MOST_RATIOS else ""
            print(
                f"{name:<10}{times[name]:6.1f} s {megabytes:5.0f} MB  "
                f"{times[name] / times['run']:.2f} times a run{target}"
            )
        optimum = json.loads((folder / "optimise" / "optimum.json").read_text("utf-8"))
        draws = json.loads((folder / "tolerance" / "tolerance.json").read_text("utf-8"))
    print(f"optimum: {optimum['stiffness_N_per_um']:.4g} N/um, {optimum['designs_tried']} designs")
    for header, error in draws["monte_carlo"]["largest_error"].items():
        print(f"Monte Carlo, {header}: within {error / draws['nominal'][header]:.1e} of its checks")


if __name__ == "__main__":
    main()
