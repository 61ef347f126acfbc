"""A class is found by its name."""

import ast
from collections import Counter
from pathlib import Path

import gc_thermo_plugin as gct


def test_no_two_classes_have_one_name():
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in Path(gct.__file__).parent.rglob("*.py"))
    names = Counter(n.name.lstrip("_") for tree in trees for n in ast.walk(tree) if isinstance(n, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []
