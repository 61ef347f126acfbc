"""Writes the pages that are made from the code: api.md, rules.md and patches.md. A test holds them current."""

import ast
import inspect
import math
import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from importlib import import_module
from itertools import groupby, takewhile
from pathlib import Path

import gc_thermo_plugin as gct
from gc_thermo_plugin._tables import read_csv
from gc_thermo_plugin.hosts.patches.catalogue import PATCHES
from gc_thermo_plugin.property_records import CURVES, PROPERTIES
from gc_thermo_plugin.resolution.evidence import NARROWEST_INTERVAL, SMALLEST_MOLECULES
from gc_thermo_plugin.resolution.rules import RULES
from gc_thermo_plugin.resolution.rules.definition import Rule
from gc_thermo_plugin.resolution.sources import errata
from gc_thermo_plugin.resolution.tolerances import Range

DOCS = Path(__file__).parent
MADE = "<!-- Made by `python docs/make_reference.py`. Change the code, and run that again. -->"
SECTIONS = {
    "Values and curves": "resolve estimate estimate_many explain register Estimates Estimate Curve",
    "Flashes": "flasher properties pair model_of flash_uncertainty checked",
    "Pictures": "plot_Txy plot_Pxy plot_Psat plot_curve",
    "Petroleum": "Cut Assay",
    "thermo, BioSTEAM and CoolProp": "from_IDs fallback install uninstall sources to_thermosteam to_coolprop",
    "Plugins": "methods hookimpl PropertyProvider Prediction",
    "Errors and warnings": "EstimationError EstimationWarning",
}
#: Names that are not imported from the package, by their modules.
RETURNED = {
    "verdicts": "Verdicts Verdict",
    "results": "Identity",
    "curves": "Curves",
    "plots.explanation": "Explanation",
    "mixtures.description": "MixtureModel PairModel",
    "flashes.pair": "Pair",
    "flashes.phase_properties.listing": "PhaseProperties",
    "flashes.uncertainty.result": "Uncertainty Influence",
    "petroleum.viscosity": "Viscosity",
}
TYPES = {
    "identity.subjects": "Identifier",
    "identity.known_values": "Known",
    "resolution.components": "Identifiers KnownEach",
    "argument_types": "FilePath TableSource",
    "flashes.options": "Kij NrtlPairs GroupsEach ModelOptions FlasherOptions FlashArguments",
    "flashes.flashers": "Flasher",
    "flashes.pair": "Pair",
    "flashes.phase_properties.listing": "PhaseProperties",
    "flashes.uncertainty.result": "Interval",
    "plots.diagrams": "Measured",
    "petroleum.viscosity": "MeasuredViscosities",
    "petroleum.assay": "ReadOptions",
    "provider": "Kind",
    "verdicts": "Status",
    "curves": "Band",
}
#: Members that only the package itself uses: a cut's as a `Substance`, and the working of a few others.
INTERNAL = {
    "Cut": {"is_cut", "unsupported", "record", "notation", "estimates", "molecules", "given", "curve"},
    "Estimates": {"items"},
    "Curves": {"made"},
}
_WIDTH = 100


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(cell.replace('|', chr(92) + '|') for cell in line)} |" for line in lines)


@cache
def source_of(module: str) -> str:
    return inspect.getsource(import_module(f"gc_thermo_plugin.{module}"))


def name_of(node: ast.stmt) -> str:
    if isinstance(node, ast.Assign | ast.AnnAssign):
        return ast.unparse(node.targets[0] if isinstance(node, ast.Assign) else node.target)
    return getattr(node, "name", "")


def definition(module: str, name: str) -> ast.stmt:
    return next(node for node in ast.parse(source_of(module)).body if name_of(node) == name)


def text_of(module: str, node: ast.stmt) -> str:
    """Its docstring; or for an assignment, the `#:` comment above it."""
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return ast.get_docstring(node) or ""
    above = reversed(source_of(module).splitlines()[: node.lineno - 1])
    comment = list(takewhile(lambda line: line.strip().startswith("#:"), above))
    return "\n".join(line.strip()[3:] for line in reversed(comment))


def markdown(docstring: str) -> str:
    """With its example fenced."""
    prose, prompt, example = docstring.partition(">>>")
    return prose.strip() + (f"\n\n```pycon\n{prompt}{example}\n```" if prompt else "")


def signature(name: str, function: ast.FunctionDef, is_member: bool = False) -> str:
    arguments = ast.unparse(function.args)
    arguments = re.sub(r"^(self|cls)(: \w+)?(, )?", "", arguments) if is_member else arguments
    arguments = re.sub(r"(?<=[\w\]])=(?=\S)", " = ", arguments).replace("'", '"')
    result = "" if function.name == "__init__" else f" -> {ast.unparse(function.returns).strip(chr(39))}"
    if len(line := f"{name}({arguments}){result}") <= _WIDTH:
        return line
    each = re.split(r", (?=\*|\w+:)", arguments)
    return f"{name}(\n{textwrap.indent(chr(10).join(f'{argument},' for argument in each), '    ')}\n){result}"


def members(module: str, cls: ast.ClassDef) -> Iterator[str]:
    """A table of its attributes, and then each method."""
    public = [n for n in cls.body if re.match("[a-zA-Z]", name_of(n)) and name_of(n) not in INTERNAL.get(cls.name, ())]
    attributes, methods = [], []
    for node in public:
        text = text_of(module, node)
        if isinstance(node, ast.AnnAssign):
            attributes.append([f"`{name_of(node)}`", f"`{ast.unparse(node.annotation)}`", " ".join(text.split())])
        elif any("property" in ast.unparse(decorator) for decorator in node.decorator_list):
            attributes.append([f"`{node.name}`", f"`{ast.unparse(node.returns)}`", " ".join(text.split())])
        else:
            methods.append(f"```text\n{signature(f'{cls.name}.{node.name}', node, True)}\n```\n\n{markdown(text)}")
    if attributes:
        columns = 3 if any(row[2] for row in attributes) else 2
        yield table(["Attribute", "Type", "Meaning"][:columns], [row[:columns] for row in attributes])
    yield from methods


def entry(module: str, name: str) -> Iterator[str]:
    node = definition(module, name)
    yield f"### {name}"
    if isinstance(node, ast.FunctionDef):
        yield f"```text\n{signature(name, node)}\n```"
    elif isinstance(node, ast.AnnAssign):
        yield f"`{ast.unparse(node.value)}`"
    elif name == "Cut":  # the one class that users build with arguments of its own
        yield f"```text\n{signature(name, next(n for n in node.body if name_of(n) == '__init__'), True)}\n```"
    yield markdown(text_of(module, node))
    if isinstance(node, ast.ClassDef):
        yield from members(module, node)


def api_page() -> Iterator[str]:
    yield "# The Python interface"
    yield MADE
    yield (
        "Quantities are in SI and per mole, unless an entry says otherwise. The examples take the names from"
        " `gc_thermo_plugin`, which the other pages import as `gct`."
    )
    for title, names in SECTIONS.items():
        yield f"## {title}"
        for name in names.split():
            yield from entry(gct._MODULES[name], name)
    for title, listed in (("What the functions return", RETURNED), ("Types of arguments and attributes", TYPES)):
        yield f"## {title}"
        yield "These names are not imported from the package."
        for module, names in listed.items():
            for name in names.split():
                yield from entry(module, name)
    for title, records in (("Constants", PROPERTIES), ("Curves of temperature", CURVES)):
        yield f"## {title}"
        yield table(["Name", "Unit", "Meaning"], [[f"`{p.name}`", p.unit, p.meaning] for p in records.values()])


def thresholds(rule: Rule) -> str:
    def shown(value: object) -> str:
        if isinstance(value, Range):
            return str(value)
        return ", ".join(map(shown, value)) if isinstance(value, tuple) else f"{value:g}"

    flat: dict[str, object] = {}
    for name, value in rule.thresholds.items():
        is_group = hasattr(value, "_asdict") and not isinstance(value, Range)
        flat |= {f"{name}.{key}": each for key, each in value._asdict().items()} if is_group else {name: value}
    return "; ".join(f"`{name}` {shown(value)}" for name, value in flat.items())


def bounds(ends: tuple[float, float]) -> str:
    least, most = ends
    if most == math.inf:
        return f"above {least:.3g}" if least else ""
    return f"{least:.3g} to {most:.3g}"


def rule_row(rule: Rule) -> list[str]:
    scope = {"any": "", "organic": " (organic)", "inorganic": " (not organic)"}[rule.scope]
    identifier, name, known, replace = rule.example
    given = [f"`{key}={value}`" for key, value in (known or {}).items()]
    given += [f'`replace="{replace}"`'] * (replace != "estimates")
    example = f"{name} of {identifier}" + (f", with {', '.join(given)}" if given else "")
    label = f"`{rule.name}`" + " (routine)" * rule.is_routine
    return [label, (", ".join(rule.of) or "any") + scope, rule.reason, thresholds(rule), example]


def rules_page() -> Iterator[str]:
    yield "# The rules for stored values"
    yield MADE
    yield (
        "These rules reject or doubt a stored value or curve, in this order. The first that fires on a value is the one"
        " that [`--why`](values.md#seeing-why-and-choosing-a-source) names. A routine rule gives no note, and shows"
        " only there. Each example is a test: the rule fires on that property of that compound."
    )
    yield (
        "A half-interval is the distance from our estimate to the end of its 90 % interval. It counts as at least"
        f" {NARROWEST_INTERVAL * 100:g} % of the estimate. Our estimates have no say for molecules of up to"
        f" {SMALLEST_MOLECULES} heavy atoms. The curves of reference equations of state are exempt, and so are their"
        " constants until a value of yours breaks up their set."
    )
    for stage, rules in groupby(RULES, lambda rule: rule.stage):
        yield f"## {stage.value}"
        yield table(["Rule", "Judges", "Reason", "Thresholds", "Example"], map(rule_row, rules))
    yield "## How near two sources must be to agree"
    yield table(
        ["Constant", "Difference, in SI", "Plus this share"],
        [[f"`{p.name}`", *(f"{part:g}" if part else "" for part in p.agreement)] for p in PROPERTIES.values()],
    )
    yield "## What the curves of organic liquids keep within"
    yield table(
        ["Curve", "In SI", "Over the molar mass in g/mol"],
        [[f"`{p.name}`", bounds(p.organic_range), bounds(p.organic_range_per_gram)] for p in CURVES.values()],
    )
    yield "## Errata of the hosts' tables"
    yield "`tables/errata.csv` lists the faults that we have found in whole tables, and in single entries of them."
    yield table(
        ["Table", "Entry", "Action", "Reason"],
        [
            [f"{row['host']} `{row['table']}`", row["key"], f"{row['action']} {row['argument']}".strip(), row["reason"]]
            for row in read_csv(errata.FILE)
        ],
    )


def patches_page() -> Iterator[str]:
    yield "# What we change in the hosts"
    yield MADE
    yield (
        "`gc_thermo_plugin/hosts/patches/` makes every change to thermo, chemicals and thermosteam, and to how thermo"
        " loads CoolProp. Importing the package changes no result of thermo's."
    )
    for when, patches in groupby(PATCHES, lambda patch: patch.when):
        yield f"## {when.value}"
        rows = [[", ".join(f"`{t.replace(':', '.')}`" for t in p.targets), p.reason, f"`{p.module}`"] for p in patches]
        yield table(["What", "Why", "Module"], rows)


def pages() -> dict[str, str]:
    made = {"api.md": api_page(), "rules.md": rules_page(), "patches.md": patches_page()}
    return {name: "\n\n".join(filter(None, blocks)) + "\n" for name, blocks in made.items()}


if __name__ == "__main__":
    for name, text in pages().items():
        (DOCS / name).write_text(text, encoding="utf-8")
