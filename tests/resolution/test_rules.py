"""Each rule fires on a real compound, and the list of rules is whole."""

import ast
import inspect
import pkgutil
import textwrap
import warnings
from importlib import import_module
from pathlib import Path

import pytest

import gc_thermo_plugin as gct
from gc_thermo_plugin._tables import read_csv
from gc_thermo_plugin.resolution import rules
from gc_thermo_plugin.resolution.rules import RULES
from gc_thermo_plugin.resolution.rules.definition import Rule, Stage
from gc_thermo_plugin.resolution.sources import errata

each_rule = pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.name)


def resolved(example):
    with warnings.catch_warnings(action="ignore", category=gct.EstimationWarning):
        return gct.resolve(example.identifier, example.known, example.replace)


@each_rule
def test_a_rule_fires_on_its_example(rule):
    assert rule.name in [row.rule for row in resolved(rule.example).why(rule.example.property)]


@pytest.mark.parametrize("rule", [rule for rule in RULES if rule.stage is not Stage.RANK], ids=lambda rule: rule.name)
def test_without_a_rule_its_example_comes_out_otherwise(rule, monkeypatch):
    def outcome():
        values = resolved(rule.example)
        curves = [curve.at((curve.Tmin + curve.Tmax) / 2) for curve in values.curves.values()]
        return [(e.value, e.source, len(e.notes)) for e in (*values.values(), *curves)]

    with_it = outcome()
    monkeypatch.setattr(rule, "test", lambda *_: None)
    assert outcome() != with_it


@each_rule
def test_a_rule_has_a_reason_and_no_unnamed_threshold(rule):
    function = ast.parse(textwrap.dedent(inspect.getsource(rule.test))).body[0]
    numbers = {
        node.value
        for statement in function.body
        for node in ast.walk(statement)
        if isinstance(node, ast.Constant) and isinstance(node.value, int | float)
    }
    assert rule.reason and numbers <= {0, 1, 2, 1e3, 1e6}  # halves, and changes of unit


def test_the_list_holds_every_rule_once_in_the_order_of_the_stages():
    modules = (import_module(f"{rules.__name__}.{found.name}") for found in pkgutil.iter_modules(rules.__path__))
    defined = {member for module in modules for member in vars(module).values() if isinstance(member, Rule)}
    assert defined == set(RULES) and len({rule.name for rule in RULES}) == len(RULES)
    stages = [rule.stage for rule in RULES]
    assert stages == sorted(stages, key=list(Stage).index) and set(stages) == set(Stage)


def test_every_erratum_has_a_reason_and_an_action_that_the_code_asks_for():
    package = [path.read_text(encoding="utf-8") for path in Path(gct.__file__).parent.rglob("*.py")]
    for row in read_csv(errata.FILE):
        assert row["reason"] and any(f'("{row["action"]}", ' in text for text in package), row
