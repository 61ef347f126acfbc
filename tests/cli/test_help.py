import subprocess
import sys

import pytest

from gc_thermo_plugin.cli.app import COMMANDS


def test_the_overview_lists_every_command_and_loads_no_library():
    script = "import sys; from gc_thermo_plugin.cli.app import run; run(['--help']); print(*sys.modules)"
    *overview, modules = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True
    ).stdout.splitlines()
    assert {line.split()[0] for line in overview if line} >= COMMANDS.keys()
    assert {"numpy", "typer", "rich", "thermo", "rdkit"}.isdisjoint(modules.split())


@pytest.mark.parametrize("name", COMMANDS)
def test_help_shows_no_type_for_a_flag(name, cli):
    text = cli(name, "--help")
    assert f"gc-thermo {name}" in text and "<bool>" not in text


def test_an_unknown_command(cli):
    assert "no command 'flush'" in cli("flush", fails=True)
