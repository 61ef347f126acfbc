"""Do thermo's own tests pass as well under `install()` as without?

Install pint, and give the unpacked source of thermo: `pip download --no-deps --no-binary thermo thermo==0.6.1`.
The tests that can reach what `install` replaces run with it, and those that fail run again without it. Name tests to
run only those.
"""

import argparse
import ast
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import pytest

REACHING = {"Chemical", "Mixture", "Stream", "from_IDs", "constants_from_IDs", "correlations_from_IDs"}
# These fuzz, draw or compile for minutes to hours.
MARKS = "not (slow or fuzz or plot or numba or sympy or slow_envelope)"


def reaching_tests(folder: Path) -> list[str]:
    """The tests that name one of those classes, or something of their module that does."""
    found = []
    for path in sorted(folder.glob("test_*.py")):
        names = set(REACHING)
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.Import | ast.ImportFrom) or names.isdisjoint(re.findall(r"\w+", ast.unparse(node))):
                continue
            if isinstance(node, ast.FunctionDef):
                names.add(node.name)
                found += [f"{folder.name}/{path.name}::{node.name}"] if node.name.startswith("test") else []
            elif isinstance(node, ast.Assign):
                names.update(re.findall(r"\w+", " ".join(map(ast.unparse, node.targets))))
    return list(dict.fromkeys(found))


class Recorder:
    """A pytest plugin: each test, with its error or None."""

    def __init__(self, tests: list[str]) -> None:
        self.tests = set(tests)
        self.errors: dict[str, str | None] = {}

    def pytest_collection_modifyitems(self, items: list[Any]) -> None:
        items[:] = [item for item in items if self.tests & {item.nodeid, item.nodeid.partition("[")[0]}]

    def pytest_runtest_logreport(self, report: Any) -> None:
        if report.failed:
            self.errors[report.nodeid] = report.longreprtext
        elif report.when == "call" and report.passed:
            self.errors[report.nodeid] = None


def run(source: Path, tests: list[str], mode: str) -> dict[str, str | None]:
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder) / "errors.json"
        command = [sys.executable, Path(__file__).resolve(), ".", *tests, "--mode", mode, "--report", report]
        subprocess.run(command, cwd=source, stdout=subprocess.DEVNULL, check=True)
        return json.loads(report.read_text())


def run_here(tests: list[str], mode: str, report: Path) -> None:
    if mode == "installed":
        import gc_thermo_plugin as gct

        gct.install()
    recorder = Recorder(tests)
    files = dict.fromkeys(test.partition("::")[0] for test in tests)
    pytest.main([*files, "-m", MARKS, "-o", "addopts=", "--tb=short", "-p", "no:cacheprovider"], [recorder])
    report.write_text(json.dumps(recorder.errors))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    parser.add_argument("tests", nargs="*")
    parser.add_argument("--mode", choices=["installed", "stock"], help=argparse.SUPPRESS)
    parser.add_argument("--report", type=Path, help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.mode:
        run_here(given.tests, given.mode, given.report)
        sys.exit()
    ours = run(given.source, given.tests or reaching_tests(given.source / "tests"), "installed")
    failed = [test for test, error in ours.items() if error]
    stock = run(given.source, failed, "stock") if failed else {}
    broken = [test for test in failed if not stock.get(test)]
    for test in broken:
        print(f"{test} fails only under install():\n{ours[test]}\n")
    print(
        f"{len(ours)} tests ran. {len(failed) - len(broken)} fail in stock thermo too, and {len(broken)} only with us."
    )
    sys.exit(bool(broken) or not ours)
