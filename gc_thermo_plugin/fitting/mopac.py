"""One molecule's enthalpy of formation by PM7 (Stewart 2013), from the program `mopac`."""

import re
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from rdkit import Chem, rdBase
from rdkit.Chem import rdDistGeom, rdForceFieldHelpers

from ..structure.molecule import Molecule

_CONFORMERS = 3
_JOULES_PER_KCAL = 4184
# At this gradient, in kcal/(mol angstrom), the energy has settled to well within PM7's own error.
_KEYWORDS = "PM7 GNORM=4 THREADS=1 GEO-OK"
_HEAT = re.compile(r"FINAL HEAT OF FORMATION =\s*(\S+) KCAL")
_POSITION = re.compile(r"^\s*\d+\s+[A-Z][a-z]?\s+(\S+)\s+(\S+)\s+(\S+)\s*$", re.MULTILINE)


def heat_of_formation(molecule: Molecule, seconds: float) -> float | None:
    """In J/mol. None if it has no conformer, takes too long, or turns into another molecule as it relaxes."""
    mol = Chem.AddHs(molecule.mol)
    if (start := _lowest_conformer(mol)) is None:
        return None
    lines = [
        f"{a.GetSymbol()} {x:.4f} 1 {y:.4f} 1 {z:.4f} 1" for a, (x, y, z) in zip(mol.GetAtoms(), start, strict=True)
    ]
    with tempfile.TemporaryDirectory() as folder:
        job = Path(folder) / "job.mop"
        job.write_text("\n".join([_KEYWORDS, "", "", *lines, ""]), encoding="ascii")
        try:
            subprocess.run(["mopac", job.name], cwd=folder, capture_output=True, timeout=seconds, check=False)
        except subprocess.TimeoutExpired:
            return None
        output = job.with_suffix(".out").read_text(encoding="ascii", errors="replace")
    heat, final = _HEAT.search(output), _POSITION.findall(output.rpartition("CARTESIAN COORDINATES")[2])[: len(lines)]
    if heat and len(final) == len(lines) and _keeps_its_bonds(mol, np.array(final, dtype=float)):
        return _JOULES_PER_KCAL * float(heat[1])
    return None


def _lowest_conformer(mol: Chem.Mol) -> np.ndarray | None:
    """By MMFF; or by UFF, where that lacks an atom type."""
    parameters = rdDistGeom.ETKDGv3()
    parameters.randomSeed, parameters.timeout, parameters.maxIterations = 1, 1, 20
    try:
        with rdBase.BlockLogs():
            rdDistGeom.EmbedMultipleConfs(mol, _CONFORMERS, parameters)
            if not mol.GetNumConformers():
                # A strained ring cannot have the usual angles.
                parameters.useBasicKnowledge = parameters.useExpTorsionAnglePrefs = False
                rdDistGeom.EmbedMultipleConfs(mol, _CONFORMERS, parameters)
            if not mol.GetNumConformers():
                return None
            if rdForceFieldHelpers.MMFFHasAllMoleculeParams(mol):
                results = rdForceFieldHelpers.MMFFOptimizeMoleculeConfs(mol, maxIters=150)
            else:
                results = rdForceFieldHelpers.UFFOptimizeMoleculeConfs(mol, maxIters=150)
    except (RuntimeError, ValueError):
        return None
    lowest = int(np.argmin([energy for _, energy in results]))
    return list(mol.GetConformers())[lowest].GetPositions()


def _keeps_its_bonds(mol: Chem.Mol, positions: np.ndarray) -> bool:
    radii = np.array([Chem.GetPeriodicTable().GetRcovalent(atom.GetAtomicNum()) for atom in mol.GetAtoms()])
    stretch = np.linalg.norm(positions[:, None] - positions, axis=2) / (radii[:, None] + radii)
    bonded = Chem.GetAdjacencyMatrix(mol) > 0
    apart = ~bonded & ~np.eye(len(radii), dtype=bool)
    return bool((stretch[bonded] <= 1.3).all() and (stretch[apart] >= 1.1).all())
