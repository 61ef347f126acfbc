"""A molecule with its groups coloured: a panel and a legend for each order."""

import io
from typing import Any

import numpy as np
from matplotlib import colormaps, rc_context
from matplotlib.image import imread
from matplotlib.patches import Patch
from rdkit import Chem
from rdkit.Chem.Draw import rdMolDraw2D

from ..structure.fragmenter import Fragmentation, Group
from ..structure.molecule import Molecule
from .figures import Picture, literal, shortened

_UNCOVERED = (1.0, 0.15, 0.15)
# Red is kept for uncovered atoms.
_PALETTE = [c for k, c in enumerate(colormaps["tab20"](range(20))[:, :3].tolist()) if k not in (6, 7)]
_COLOURS = [tuple(c) for c in _PALETTE[1::2]] + [tuple(0.35 + 0.65 * x for x in c) for c in _PALETTE[::2]]
_PANEL = (1300, 640)


def draw_groups(molecule: Molecule, groups: list[Group], found: Fragmentation, title: str, kind: str) -> bytes:
    counts = found.counts()
    orders = sorted({1, *(groups[row].order for row in counts)})
    rows_of = [[row for row in counts if groups[row].order == order] for order in orders]
    heights = [max(2.7, 0.23 * len(rows) + 0.7) for rows in rows_of]
    figure = Picture(figsize=(9, sum(heights) + 0.4), layout="constrained")
    figure.suptitle(literal(shortened(title, 90)), fontsize=11)
    grid = figure.subplots(len(orders), 2, squeeze=False, width_ratios=[3, 2], height_ratios=heights)
    for (picture, legend), order, rows in zip(grid, orders, rows_of, strict=True):
        colours = {row: _COLOURS[k % len(_COLOURS)] for k, row in enumerate(rows)}
        marks = [(colours[row], atoms) for row, atoms in found.matches if row in colours]
        handles = [
            Patch(color=colours[row], label=f"{counts[row]} × {shortened(groups[row].label, 44)}") for row in rows
        ]
        if order == 1 and found.uncovered:
            marks += [(_UNCOVERED, (atom,)) for atom in found.uncovered]
            handles.append(Patch(color=_UNCOVERED, label=f"{len(found.uncovered)} not covered by any group"))
        picture.imshow(_highlighted(molecule.mol, marks))
        legend.legend(
            handles=handles, title=f"order {order}", loc="center left", frameon=False, fontsize=9, alignment="left"
        )
        picture.axis("off")
        legend.axis("off")
    buffer = io.BytesIO()
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(buffer, format=kind, dpi=150)
    return buffer.getvalue()


def _highlighted(mol: Chem.Mol, marks: list[tuple[Any, tuple[int, ...]]]) -> np.ndarray:
    atoms: dict[int, list[Any]] = {}
    bonds: dict[int, list[Any]] = {}
    for colour, members in marks:
        inner = [b.GetIdx() for i in members for j in members if i < j and (b := mol.GetBondBetweenAtoms(i, j))]
        for target, indices in ((atoms, members), (bonds, inner)):
            for index in indices:
                if colour not in target.setdefault(index, []):
                    target[index].append(colour)
    drawer = rdMolDraw2D.MolDraw2DCairo(*_PANEL)
    options = drawer.drawOptions()
    options.useBWAtomPalette()
    options.bondLineWidth, options.maxFontSize, options.fixedBondLength = 3, 48, 120
    options.atomHighlightsAreCircles = True
    drawer.DrawMoleculeWithHighlights(Chem.Mol(mol), "", atoms, bonds, dict.fromkeys(atoms, 0.42), {})
    drawer.FinishDrawing()
    return imread(io.BytesIO(drawer.GetDrawingText()))
