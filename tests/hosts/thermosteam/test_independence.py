import json
import subprocess
import sys
from pathlib import Path


def answers(when):
    script = Path(__file__).with_name("answers.py")
    done = subprocess.run([sys.executable, script, when], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_answers_do_not_depend_on_thermosteam():
    (without, after), (before,) = answers("after"), answers("before")
    assert after == without
    assert before == without
