"""Runs the examples, and every snippet of the README and the docs."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

import gc_thermo_plugin as gct

ROOT = Path(__file__).parents[1]
# The page on BioSTEAM is run with that host's tests.
PAGES = [ROOT / "README.md", *sorted(page for page in (ROOT / "docs").rglob("*.md") if page.name != "biosteam.md")]


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("fill_gaps", "from gc-gp"),
        ("new_solvent", "Tb of new ester"),
        ("coolprop_cycle", "Carnot"),
        ("crude_flash_drum", "propane"),
    ],
)
def test_examples(name, printed, capsys):
    try:
        runpy.run_path(str(ROOT / "examples" / f"{name}.py"))
    finally:
        gct.uninstall()
    assert printed in capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_snippets_and_links(page, cli, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    text, scope = page.read_text(encoding="utf-8"), {}
    for language, code in re.findall(r"```(python|sh)\n(.*?)```", text, re.DOTALL):
        if language == "python":
            exec(code, scope)
        for command in re.findall(r"(?:^|/)gc-thermo (.*)", code, re.MULTILINE) if language == "sh" else ():
            cli(*shlex.split(command, comments=True))
    for target in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / target).exists(), target
