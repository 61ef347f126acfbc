"""The modified group vector space method of Li, Higashi and Tamura."""

from collections.abc import Mapping

import numpy as np
from rdkit import Chem

from ...provider import Prediction
from ...structure.fragmenter import Fragmentation
from ...structure.molecule import Molecule
from .additive import AdditiveMethod, Equation, not_a_hydrocarbon

_MOST_CARBONS = 100
_LOWEST_TM = 50.0


def topological_indices(molecule: Molecule) -> np.ndarray:
    """nu of each carbon, by equations 8 and 9. The ring set is the symmetrised one, which is unique."""
    distances = Chem.GetDistanceMatrix(molecule.mol)
    rows = [distances[i] for i, t in enumerate(molecule.view.types) if t.degree == 1]
    rows += [len(ring) + distances[list(ring)].min(axis=0) for ring in molecule.mol.GetRingInfo().AtomRings()]
    squares = np.square(rows).sum(axis=0)
    return np.sqrt(squares / squares.sum())


class GroupVectorSpace(AdditiveMethod):
    """Each carbon adds a group term g, and a term t times its position index nu (equations 17 and 18).

    >>> from gc_thermo_plugin import estimate
    >>> round(estimate("CC(C)CCC", method="gvs")["Tm"].value, 1)
    129.1
    """

    name = "gvs"
    citation = "H. Li, H. Higashi and K. Tamura, modified group vector space method, hdl.handle.net/2297/6633"
    table = "li_higashi_tamura_gvs"
    fitted_size = _MOST_CARBONS
    equations = {
        "Tb": Equation(("Tb_g", "Tb_t"), "g + t - 67.68, in K; t is weighted by nu", lambda g, t: g + t - 67.68),
        "Tm": Equation(
            ("Tm_g", "Tm_t"),
            "g + t - 107.53, and 40.40 more for an n-alkane, in K; t is weighted by nu",
            lambda g, t, n_alkane: g + t - 107.53 + 40.40 * n_alkane,
            ("n_alkane",),
        ),
    }

    def declines(self, molecule: Molecule) -> str | None:
        if molecule.heavy_atoms > _MOST_CARBONS:
            return f"its equations turn downwards past {_MOST_CARBONS} carbons"
        return not_a_hydrocarbon(molecule)

    def weights(self, molecule: Molecule, found: Fragmentation) -> np.ndarray:
        nu = topological_indices(molecule)
        positions = dict.fromkeys(found.counts(), 0.0)
        for row, (atom,) in found.matches:
            positions[row] += nu[atom]
        return np.array([[count, positions[row]] * 2 for row, count in found.counts().items()])

    def inputs(self, molecule: Molecule, known: Mapping[str, float]) -> dict[str, float]:
        types = molecule.view.types
        return {"n_alkane": all(t.degree <= 2 and t.degree + t.hydrogens == 4 and not t.in_ring for t in types)}

    def amend(self, molecule: Molecule, prediction: Prediction) -> None:
        if prediction.values["Tm"] < _LOWEST_TM:
            prediction.unavailable["Tm"] = f"the equation gives {prediction.values.pop('Tm'):.0f} K, which is too low"
        elif molecule.heavy_atoms > 43:
            prediction.note("extrapolated: Tm was fitted up to 43 carbons, and runs high beyond", "Tm")
