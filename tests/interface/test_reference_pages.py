"""The pages that are made from the code are current, and the interface's page is whole."""

import doctest
import inspect
import re
import runpy
from pathlib import Path

import pytest

import gc_thermo_plugin as gct

DOCS = Path(__file__).parents[2] / "docs"
MAKER = runpy.run_path(str(DOCS / "make_reference.py"))
ENTRIES = dict(re.findall(r"^### (\w+)\n(.*?)(?=^##|\Z)", (DOCS / "api.md").read_text(encoding="utf-8"), re.S | re.M))


def test_the_pages_are_current():
    stale = [name for name, text in MAKER["pages"]().items() if (DOCS / name).read_text(encoding="utf-8") != text]
    assert stale == [], "run python docs/make_reference.py"


@pytest.mark.parametrize("name", gct.__all__)
def test_each_name_has_an_example_that_runs_as_the_page_shows_it(name):
    examples = re.findall(r"```pycon\n(.*?)```", ENTRIES[name], re.S)
    assert examples
    for text in examples:
        scope = {public: getattr(gct, public) for public in gct.__all__}
        test = doctest.DocTestParser().get_doctest(text, scope, name, "api.md", 0)
        assert doctest.DocTestRunner().run(test).failed == 0


@pytest.mark.parametrize("name", [name for name in gct.__all__ if inspect.isclass(getattr(gct, name))])
def test_each_method_and_property_is_described(name):
    internal = MAKER["INTERNAL"].get(name, ())
    for key, member in vars(getattr(gct, name)).items():
        if (
            not key.startswith("_")
            and key not in internal
            and (inspect.isroutine(member) or isinstance(member, property))
        ):
            assert member.__doc__ and key in ENTRIES[name], key
