"""The learned curves as a provider."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

from rdkit import Chem

from ..._tables import read_arrays, read_json
from ...curves import Curve
from ...plugins import provider_named
from ...provider import Constants, Prediction, PropertyProvider
from ...structure.molecule import Molecule
from . import liquid_curves, vapour_curves
from .curve_forms import CONSTANTS, liquid_of
from .curve_targets import CURVE_TARGETS
from .features import features_of
from .gc_gp import GaussianProcess, domain_notes
from .liquid_curves import Basis, Shape

if TYPE_CHECKING:
    from .model import Answer, Model

FILE = "gc_gp_curves.npz"
#: The factors that calibrate the intervals, and the cross-validated scores.
ERRORS = "curve_errors.json"
SHAPES: Mapping[str, Callable[[Basis], Shape]] = {
    "Psat": vapour_curves.vapour_pressure,
    "Hvap": vapour_curves.enthalpy_of_vaporisation,
    "Vml": liquid_curves.volume,
    "Cpl": liquid_curves.heat_capacity,
    "mul": liquid_curves.viscosity,
    "kl": liquid_curves.conductivity,
    "sigma": liquid_curves.surface_tension,
}
# The regression whose training compounds say whether a curve is out of its domain.
_DOMAIN = {"Hvap": "Psat level", "Vml": "Vml slope"}
_BATCH = 25
_ACID = Chem.MolFromSmarts("C(=O)[OH]")


def from_structure(molecules: Sequence[Molecule], names: Sequence[str]) -> Sequence[Mapping[str, "Answer"]]:
    """gc-gp's answers when nothing is known."""
    return cast(GaussianProcess, provider_named(GaussianProcess.name)).from_structure(molecules, names)


def widening(name: str, Tb_is_measured: bool) -> float:
    """The factor on a model's expected error that makes its interval hold 90 % of unseen measurements."""
    return float(read_json(ERRORS)["widening"][f"{name} given Tb" if Tb_is_measured else name])


class LearnedCurves(PropertyProvider):
    """The curves of any neutral organic liquid, each with a band that widens away from the data."""

    name = "gc-gp-curves"
    citation = "this package: Gaussian processes fitted to thermo's correlations of data and to open measurements"
    curves = tuple(SHAPES)

    @cached_property
    def model(self) -> "Model":
        from .model import Model

        return Model(read_arrays(FILE), CURVE_TARGETS)

    def estimate(self, molecule: Molecule, known: Mapping[str, float], **options: Any) -> Prediction:
        return Prediction()

    def anticipate(self, batch: Sequence[tuple[Molecule, Mapping[str, float]]], **options: Any) -> None:
        new = [molecule for molecule, _ in batch if "lines" not in molecule.memo]
        for start in range(0, len(new), _BATCH):
            molecules = new[start : start + _BATCH]
            structures = features_of(molecules)
            liquids = list(map(liquid_of, from_structure(molecules, CONSTANTS), structures))
            found = self.model.predict(structures, [liquid._asdict() for liquid in liquids])
            for molecule, liquid, answers in zip(molecules, liquids, found, strict=True):
                molecule.memo["lines"] = liquid, answers

    def curve(self, name: str, molecule: Molecule, constants: Constants) -> Curve:
        self.anticipate([(molecule, {})])
        liquid, answers = molecule.memo["lines"]
        basis = Basis(liquid, answers, constants, molecule.memo.setdefault("vapour pressures", {}))
        notes = domain_notes(answers[_DOMAIN.get(name, f"{name} level")])
        if name == "Hvap" and molecule.mol.HasSubstructMatch(_ACID):
            notes.append("an acid's vapour holds dimers, which this leaves out: it may miss by more than its interval")
        return SHAPES[name](basis).curve(widening(name, basis.Tb_is_measured), tuple(notes))
