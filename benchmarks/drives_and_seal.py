"""Each command of the drives and the seal against a default `run`, all from an empty cache."""

import tempfile
from pathlib import Path

from measuring import REFERENCES, run_command

COMMANDS = (
    ("drive", "law"),
    ("drive", "cam"),
    ("drive", "cam", "cam-rig"),
    ("drive", "crank"),
    ("drive", "linkage"),
    ("drive", "indexer"),
    ("seal", "curve"),
    ("seal", "design"),
    ("seal", "identify", "--data", str(REFERENCES / "seal-ptfe.csv")),
)


def seconds(*command: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        return run_command(*command, "-o", folder, cache=Path(folder, "cache"))[0]


def main() -> None:
    print(f"{'run':<24}{(run := seconds('run')):5.1f} s")
    for command in COMMANDS:
        own = seconds(*command)
        print(f"{' '.join(command[:3]):<24}{own:5.1f} s  {own / run:4.2f} of a run", flush=True)


if __name__ == "__main__":
    main()
