import os
import subprocess
import sys


def test_a_step_that_fails_in_its_process_gives_one_line(tmp_path):
    command = [sys.executable, "-m", "gc_thermo_plugin.fitting", "pm7", "--work", tmp_path]
    without_mopac = os.environ | {"PATH": str(tmp_path)}
    done = subprocess.run(command, env=without_mopac, capture_output=True, text=True, check=False)
    assert done.returncode == 1
    assert done.stderr.splitlines() == [
        "error: the program mopac is not installed: install it, or leave out the step pm7"
    ]
