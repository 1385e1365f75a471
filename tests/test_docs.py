"""Every `sh` and `python` block of the docs runs, page by page, in an empty folder."""

import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest
from support import DATA, ROOT

from aeropad.pipeline.study import extensions, schema
from aeropad.pipeline.study.fields import Section
from aeropad.pipeline.study.study import Study

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_examples_run_and_its_links_lead_somewhere(cli, page, monkeypatch):
    # The pages are run to show that they work, which the coarsest mesh does sooner.
    monkeypatch.setattr(Study, "refinements", 0)
    shutil.copytree(DATA, "tests/data")
    text, names = page.read_text("utf-8"), {}
    for language, block in BLOCK.findall(text):
        if language == "python":
            exec(block, names)
        elif language == "toml":
            assert tomllib.loads(block)
        elif language == "sh":
            for line in block.replace("\\\n", " ").splitlines():
                command, _, target = line.partition(" > ")
                program, *arguments = shlex.split(command, comments=True)
                outcome = cli(*arguments)
                assert (program, outcome.status) == ("aeropad", 0), (line, outcome.err)
                if target:
                    Path(shlex.split(target, comments=True)[0]).write_text(outcome.out, "utf-8")
    for link in re.findall(r"\]\((?!https?:)([^)#]+)", text):
        assert (page.parent / link).exists(), link


def test_every_key_of_a_study_is_documented():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    extensions.declared("PAD_SECTIONS")
    classes = [Section, schema.Document]
    for known in classes:
        classes += known.__subclasses__()
    keys = {field.alias or name for c in classes for name, field in c.model_fields.items()}
    assert not {key for key in keys if not re.search(rf"[`\[.]{key}[`\]]", text)}
