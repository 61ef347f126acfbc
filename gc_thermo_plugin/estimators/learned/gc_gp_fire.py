"""The flash point and the autoignition temperature as a provider."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from rdkit import Chem

from ..._tables import read_arrays
from ...provider import Prediction, PropertyProvider
from ...structure.molecule import Molecule
from .curve_targets import FIRE_TARGETS
from .features import features_of
from .gc_gp import domain_notes
from .gc_gp_curves import from_structure, widening

if TYPE_CHECKING:
    from .model import Answer, Model

FILE = "gc_gp_fire.npz"
CONSTANTS = FIRE_TARGETS["Tflash"].uses
_BATCH = 25
#: A liquid that boils 1 % above its estimate flashes this many percent higher.
_FOLLOWS_TB = 0.7
# Molecules of oxygen that an atom needs to burn. A halogen takes a hydrogen away with it.
_OXYGEN_DEMAND = {"C": 1, "H": 0.25, "O": -0.5, "S": 1, "Si": 1, "P": 1.25, "B": 0.75}
_OXYGEN_DEMAND |= dict.fromkeys(("F", "Cl", "Br", "I"), -0.25)
# How much of that demand a halogen on carbon quenches. These round figures part the common solvents and refrigerants:
# difluoromethane, the dichloroethenes and bromoethane burn; R-134a, trichloroethane and dibromoethane do not flash.
_QUENCHING = {"F": 0.5, "Cl": 0.75, "Br": 1.6, "I": 1.6}
_HALOGEN_ON_CARBON = Chem.MolFromSmarts("[F,Cl,Br,I;$(*[#6])]")
# The fluoroethenes and the haloethynes burn by their own energy, however little hydrogen they have.
_UNSTABLE = Chem.MolFromSmarts("[$(FC(F)=C([#9,#17,#35])F),$(FC(F)=[CH]F),$([F,Cl,Br,I]C#C)]")


def why_no_flame(molecule: Molecule) -> str | None:
    demand = sum(_OXYGEN_DEMAND.get(element, 0) * count for element, count in molecule.atoms.items())
    quenched = 0.0
    if not _QUENCHING.keys().isdisjoint(molecule.atoms):
        halogens = molecule.mol.GetSubstructMatches(_HALOGEN_ON_CARBON)
        quenched = sum(_QUENCHING[molecule.mol.GetAtomWithIdx(index).GetSymbol()] for (index,) in halogens)
    if quenched > max(demand, 0) and not molecule.mol.HasSubstructMatch(_UNSTABLE):
        return "with so much halogen it is not expected to burn in air, which only a test can show"
    if demand <= 0:
        return "it takes no oxygen from the air: either it does not burn, or it is an explosive"
    return None


def fire_points(answers: Mapping[str, "Answer"], estimated_Tb: float, known: Mapping[str, float]) -> Prediction:
    """With the model's own intervals, which are yet to be calibrated."""
    prediction, Tb = Prediction(), known.get("Tb", estimated_Tb)
    for name, answer in answers.items():
        factor = 1.0
        if name == "Tflash":
            # A vapour is flammable at some hundredths of an atmosphere, so well below the boiling point.
            factor = min((Tb / estimated_Tb) ** _FOLLOWS_TB, 0.92 * Tb / answer.columns[0])
            prediction.inputs[name] = ["Tb"] if "Tb" in known else []
        prediction.values[name] = factor * answer.columns[0]
        prediction.intervals[name] = factor * answer.low, factor * answer.high
        prediction.notes[name] = domain_notes(answer)
    return prediction


class LearnedFirePoints(PropertyProvider):
    """The flash point and the autoignition temperature of a neutral organic molecule that burns."""

    name = "gc-gp-fire"
    citation = "this package: Gaussian processes fitted to the safety tables of chemicals and to open measurements"
    properties = tuple(FIRE_TARGETS)

    @cached_property
    def model(self) -> "Model":
        from .model import Model

        return Model(read_arrays(FILE), FIRE_TARGETS)

    def declines(self, molecule: Molecule) -> str | None:
        return molecule.unsupported or why_no_flame(molecule)

    def anticipate(self, batch: Sequence[tuple[Molecule, Mapping[str, float]]], **options: Any) -> None:
        new = [molecule for molecule, _ in batch if "fire" not in molecule.memo]
        for start in range(0, len(new), _BATCH):
            molecules = new[start : start + _BATCH]
            given = [{name: own[name].columns[0] for name in CONSTANTS} for own in from_structure(molecules, CONSTANTS)]
            found = self.model.predict(features_of(molecules), given)
            for molecule, constants, answers in zip(molecules, given, found, strict=True):
                molecule.memo["fire"] = answers, constants["Tb"]

    def estimate(self, molecule: Molecule, known: Mapping[str, float], **options: Any) -> Prediction:
        self.anticipate([(molecule, known)])
        answers, estimated_Tb = molecule.memo["fire"]
        prediction = fire_points(answers, estimated_Tb, known)
        for name, (low, high) in prediction.intervals.items():
            value, power = prediction.values[name], widening(name, "Tb" in known)
            prediction.intervals[name] = value * (low / value) ** power, value * (high / value) ** power
        return prediction
