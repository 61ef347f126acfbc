"""Runs the examples and every snippet of the README and the docs, and checks what the pages point to.

With REDRAW=1 in the environment, the pictures that the snippets draw replace those of the manual.
"""

import os
import re
import runpy
import shlex
import shutil
import tomllib
from importlib.util import find_spec
from pathlib import Path

import pytest
from matplotlib.image import imread

import gc_thermo_plugin as gct
from gc_thermo_plugin import plugins
from gc_thermo_plugin.cli.app import COMMANDS

ROOT = Path(__file__).parents[1]
README, DOCS = ROOT / "README.md", ROOT / "docs"
PAGES = [README, *sorted(DOCS.rglob("*.md"))]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
FENCED = re.compile(r"```(\w*)\n(.*?)```", re.DOTALL)
# These need a network, or would run these tests again. .ci/run does their work.
INSTALLING = re.compile(r'python3 -m venv \.venv|pip install (\.|-e "\.\[test\]")|pytest -n 2')
# Importing BioSTEAM changes thermo for good, so its page and its examples run with that host's tests.
WITH_BIOSTEAM = (ROOT / "tests" / "hosts" / "thermosteam" / "test_flowsheets.py").read_text(encoding="utf-8")
PRINTED = {
    "fill_gaps": "from gc-gp",
    "new_solvent": "Tb of new ester",
    "coolprop_cycle": "Carnot",
    "crude_flash_drum": "propane",
}

# What the manual shows is ordinary, correct use.
pytestmark = pytest.mark.filterwarnings("error::gc_thermo_plugin.errors.EstimationWarning")


def each_page(pages=PAGES):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.relative_to(ROOT).as_posix())


def text_of(page):
    return page.read_text(encoding="utf-8")


def prose_of(page):
    return FENCED.sub("", text_of(page))


def pictures_of(page):
    return [(page.parent / target).resolve() for target in re.findall(r"!\[.*?\]\((.*?)\)", text_of(page))]


@pytest.fixture(autouse=True)
def _uninstall():
    yield
    gct.uninstall()


@pytest.mark.parametrize("name", PRINTED)
def test_examples(name, capsys):
    runpy.run_path(str(ROOT / "examples" / f"{name}.py"))
    assert PRINTED[name] in capsys.readouterr().out


def test_what_is_not_run_here_is_run_with_biosteam():
    others = [path.name for path in (ROOT / "examples").glob("*.py") if path.stem not in PRINTED]
    assert [name for name in (*others, "biosteam.md") if name not in WITH_BIOSTEAM] == []
    assert {language for language, _ in FENCED.findall(text_of(DOCS / "biosteam.md"))} == {"python"}


def run_shell(code, cli):
    for command in re.split(r"\n| && ", code.strip().replace(".venv/bin/", "")):
        if not INSTALLING.fullmatch(command):
            program, *arguments = shlex.split(command, comments=True)
            assert program == "gc-thermo", command
            cli(*arguments)


@each_page([page for page in PAGES if page.name != "biosteam.md"])
def test_snippets_run_and_draw_the_pictures(page, cli, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    scope = {}
    for language, code in FENCED.findall(text_of(page)):
        if language == "python":
            exec(code, scope)
        elif language == "sh":
            run_shell(code, cli)
        elif page.name == "api.md":
            assert language in ("pycon", "text")  # tests/interface runs its examples
        else:
            assert language == "toml" and tomllib.loads(code)["project"]["entry-points"].keys() == {plugins.GROUP}
    for picture in pictures_of(page) if page != README else ():
        if os.environ.get("REDRAW"):
            shutil.copyfile(picture.name, picture)
        assert imread(picture.name).shape == imread(picture).shape


def test_every_picture_has_a_page_that_draws_it():
    drawn = {picture for page in PAGES if page != README for picture in pictures_of(page)}
    assert drawn == {path.resolve() for path in (DOCS / "pictures").iterdir()}


def test_the_plugins_of_the_manual_work(monkeypatch):
    scope = {}
    for language, code in FENCED.findall(text_of(DOCS / "plugins.md")):
        exec(code if language == "python" else "", scope)
    providers = {cls.name: cls() for cls in (*scope["gc_thermo_estimators"](), scope["Macleod"])}
    monkeypatch.setattr(plugins, "_registry", {**gct.methods(), **providers})
    # The two rules, as the page states them.
    assert gct.estimate("CCCCCC", "trouton", known={"Tb": 342})["Hvap_Tb"].value == 88 * 342
    assert gct.estimate("CCCCCCCCCC", "macleod").curves["sigma"](293.15) == pytest.approx(2.3**4 / 1000)


@each_page()
def test_links_and_their_anchors(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose_of(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", prose_of(target), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in headings]


@each_page()
def test_the_files_and_commands_that_the_prose_names_exist(page):
    prose = prose_of(page)
    for path in re.findall(r"\b(?:benchmarks|tables|tests|examples)/[\w./]*\w", prose):
        assert (ROOT / path).exists(), path
    for module in re.findall(r"python -m (gc_thermo_plugin[\w.]*\w)", prose):
        assert find_spec(module), module
    assert set(re.findall(r"`gc-thermo (\w+)", prose)) <= COMMANDS.keys()
    assert set(re.findall(r"\bgct\.(\w+)", prose)) <= set(gct.__all__)
    assert set(re.findall(r'"\.\[(\w+)\]"', text_of(page))) <= PROJECT["project"]["optional-dependencies"].keys()


def test_the_manual_is_whole():
    manual = "".join(map(text_of, PAGES))
    assert [name for name in gct.__all__ if not re.search(rf"\b{name}\b", manual)] == []
    assert [name for name in COMMANDS if f"gc-thermo {name}" not in manual] == []
    assert [page.name for page in DOCS.glob("*.md") if f"(docs/{page.name})" not in text_of(README)] == []
    tables = {path.name.partition(".")[0].removesuffix("_patterns") for path in (ROOT / "tables").iterdir()}
    assert [name for name in tables if f"`{name}`" not in text_of(DOCS / "credits.md")] == []


def test_the_layers_are_those_that_are_enforced():
    enforced = PROJECT["tool"]["importlinter"]["contracts"][0]["layers"]
    table = text_of(DOCS / "architecture.md").partition("## Layers")[2]
    first_cells = " ".join(re.findall(r"^\| (`.*?) \|", table.partition("\n## ")[0], re.MULTILINE))
    assert re.findall(r"`(\w+)/`", first_cells) == enforced[-2:0:-1]
