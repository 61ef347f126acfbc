"""The catalogue of patches is whole: nothing else in thermo differs from what thermo ships."""

import json
import subprocess
import sys
from pkgutil import resolve_name

from gc_thermo_plugin.hosts.patches.catalogue import PATCHES, When

PROGRAM = """
import json, sys, thermo

def owners():
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] in ("thermo", "chemicals"):
            yield name, module
            classes = (c for c in vars(module).values() if isinstance(c, type) and c.__module__ == name)
            yield from ((f"{name}.{c.__name__}", c) for c in classes)

def changed():
    now = dict(owners())
    is_code = lambda value: callable(value) or type(value).__module__.startswith("gc_thermo")
    return sorted(
        f"{path}.{key}" for path, old in before.items() for key, value in vars(now[path]).items()
        if is_code(value) and old.get(key) is not value
    )

thermo.Mixture(["toluene", "water"], zs=[0.5, 0.5]), thermo.ChemicalConstantsPackage.from_IDs(["toluene"])
before = {path: dict(vars(owner)) for path, owner in owners()}
import gc_thermo_plugin as gct
with gct.fallback():
    thermo.Mixture(["safrole", gct.Cut(500, SG=0.8)], zs=[0.5, 0.5])
    installed = changed()
gct.flasher(["ethanol", "water"], "auto").flash(T=300, P=1e5, zs=[0.5, 0.5])
print(json.dumps([installed, changed()]))
"""


def catalogued(*occasions):
    paths = set()
    for target in (target for patch in PATCHES if patch.when in occasions for target in patch.targets):
        module, _, path = target.partition(":")
        owner, _, name = path.rpartition(".")
        if module != "thermosteam":
            home = f"{resolve_name(f'{module}:{owner}').__module__}.{owner}" if owner else module
            paths.add(f"{home}.{name}")
    return paths


def test_what_changes_in_thermo_is_what_the_catalogue_lists():
    printed = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True, check=True).stdout
    installed, afterwards = map(set, json.loads(printed))
    assert installed == catalogued(When.IMPORTED, When.INSTALLED)
    assert afterwards == catalogued(When.IMPORTED)
