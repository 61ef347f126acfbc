import json
import subprocess
import sys
from pathlib import Path

import pytest


def answers(when):
    script = Path(__file__).with_name("answers.py")
    done = subprocess.run([sys.executable, script, when], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


def differences(expected, found, path=""):
    if isinstance(expected, dict | list) and type(found) is type(expected) and len(found) == len(expected):
        for key in expected if isinstance(expected, dict) else range(len(expected)):
            yield from differences(expected[key], found[key], f"{path}/{key}")
    elif found != expected and found != pytest.approx(expected, rel=1e-9):
        yield f"{path}: {found!r:.80}, not {expected!r:.80}"


def test_answers_do_not_depend_on_thermosteam():
    (without, after), (before,) = answers("after"), answers("before")
    for found in (after, before):
        assert list(differences(without, found)) == []
