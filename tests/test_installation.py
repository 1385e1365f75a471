"""The package works from a wheel and from a git URL, away from the checkout."""

import os
import shutil
import subprocess
import sys

import pytest
from support import ROOT, tool


def run(*command, **options):
    return subprocess.run(
        [*map(str, command)], check=True, capture_output=True, text=True, **options
    ).stdout


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_an_installed_copy_runs_a_study_and_exports_a_model(tmp_path, way):
    source, site, git = tmp_path / "source", tmp_path / "site", tool("git")
    shutil.copytree(ROOT / "src", source / "src")
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, source)
    if way == "wheel":
        run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path / "dist", source)
        (requirement,) = (tmp_path / "dist").glob("*.whl")
    else:
        identity = "-c", "user.name=test", "-c", "user.email=test@example.invalid"
        for arguments in (["init"], ["add", "."], [*identity, "commit", "-m", "Snapshot"]):
            run(git, *arguments, cwd=source)
        requirement = f"git+{source.as_uri()}"
    offline = "--no-deps", "--no-index", "--no-build-isolation"
    run(sys.executable, "-m", "pip", "install", *offline, "--target", site, requirement)

    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    assert str(site) in run(
        sys.executable, "-c", "import aeropad; print(aeropad.__file__)", **options
    )
    run(sys.executable, site / "bin" / "aeropad", "run", **options)
    run(
        sys.executable,
        "-m",
        "aeropad",
        "export",
        "results/rectangle/models/network.json",
        "--to",
        "c",
        **options,
    )
    assert (tmp_path / "results/rectangle/report.html").stat().st_size > 1e6
    assert (site / "aeropad" / "py.typed").exists() and (tmp_path / "aeropad_network.c").exists()
