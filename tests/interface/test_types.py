"""Editors and mypy see every public name, with real types."""

import ast
import inspect
import os
import re
import subprocess
import sys
from functools import cached_property
from pathlib import Path

import pytest

import gc_thermo_plugin as gct

SCRIPT = Path(__file__).with_name("typed_script.py")


def test_the_imports_for_type_checkers_are_those_that_load_lazily():
    tree = ast.parse(inspect.getsource(gct))
    block = next(node for node in tree.body if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING")
    imported = {alias.name: line.module for line in block.body for alias in line.names}
    assert imported == {name: gct._MODULES[name] for name in gct.__all__}


def public_functions():
    for name in gct.__all__:
        found = getattr(gct, name)
        if inspect.isfunction(found):
            yield name, found
        elif inspect.isclass(found):
            for key, member in vars(found).items():
                function = member.func if isinstance(member, cached_property) else getattr(member, "fget", member)
                function = getattr(function, "__func__", function)
                if inspect.isfunction(function) and (key in ("__init__", "__call__") or not key.startswith("_")):
                    yield f"{name}.{key}", function


#: A plugin names its own options.
OPEN = {("PropertyProvider.estimate", "options")}


FUNCTIONS = dict(public_functions())


@pytest.mark.parametrize("name", FUNCTIONS)
def test_nothing_is_left_untyped(name):
    signature = inspect.signature(FUNCTIONS[name])
    types = {key: p.annotation for key, p in signature.parameters.items() if key not in ("self", "cls")}
    for key, annotation in {**types, "result": signature.return_annotation}.items():
        assert annotation is not signature.empty, key
        assert str(annotation).removeprefix("typing.") != "Any" or (name, key) in OPEN, key


def test_a_users_script_passes_strict_mypy_and_its_mistakes_are_found(tmp_path):
    assert [name for name in gct.__all__ if not re.search(rf"\b{name}\b", SCRIPT.read_text())] == []
    # As for an installed package, whose own lines mypy does not report on. None of our settings apply.
    options = ["--strict", "--follow-imports=silent", "--config-file=", "--cache-dir", os.devnull]
    environment = os.environ | {"MYPYPATH": str(Path(gct.__file__).parents[1])}
    command = [sys.executable, "-m", "mypy", *options, str(SCRIPT)]
    result = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, env=environment)
    assert result.returncode == 0, result.stdout + result.stderr
