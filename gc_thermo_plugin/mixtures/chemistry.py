"""What no model here covers: ions, vapours that associate, and components that react with each other."""

from collections.abc import Sequence

from rdkit import Chem

from ..errors import EstimationError, shown
from ..resolution.components import Component
from .species import Species

_SALT_METALS = {"Li", "Na", "K", "Rb", "Cs", "Mg", "Ca", "Sr", "Ba"}
_NON_METALS = {"H", "B", "C", "N", "O", "F", "Si", "P", "S", "Cl", "As", "Se", "Br", "Te", "I"}
_NOBLE_GASES = {"He", "Ne", "Ar", "Kr", "Xe", "Rn"}
# Hydrogen halides; sulfuric and sulfonic, nitric, perchloric and phosphoric acid; sulfur trioxide.
_STRONG_ACID = Chem.MolFromSmarts(
    "[$([Cl,Br,I;H1;D0]),$([OH]S(~[OD1])~[OD1]),$([OH]N(~[OD1])~[OD1]),$([OH]Cl~[OD1]),$([OH]P([OH])([OH])~[OD1]),"
    "$([SD3](~[OD1])(~[OD1])~[OD1])]"
)
_CARBOXYL = "[CX3](=O)[OH]"
_BASE = "[NX3;!$(N~[!#6]);!$(N[#6;!X4])]"
_ACID_GASES = ("CO2", "H2S", "O2S", "ClH", "BrH", "FH", "CHN")
#: Above this boiling point, in K, an acid's vapour holds few dimers.
_LAST_ASSOCIATING_TB = 485.0


def refuse_electrolytes(parts: Sequence[Component]) -> None:
    """A compound by itself has nothing to dissolve in, and is let through."""
    has_water = _has_water(parts)
    for part in parts if len(parts) > 1 else ():
        if cause := _why_ionic(part, has_water):
            raise EstimationError(
                f"{shown(part.subject.name)} {cause}, and no model here covers electrolytes:"
                " leave it out, or use a program with an electrolyte model"
            )


def electrolytes(parts: Sequence[Component]) -> list[bool]:
    """A compound by itself is none."""
    return [len(parts) > 1 and _why_ionic(part, _has_water(parts)) is not None for part in parts]


def _has_water(parts: Sequence[Component]) -> bool:
    return any(part.subject.substance.atoms == {"H": 2, "O": 1} for part in parts)


def _why_ionic(part: Component, has_water: bool) -> str | None:
    substance = part.subject.substance
    elements = set(substance.atoms)
    if elements <= {"C", "H"} and not substance.unsupported:
        return None
    metals = elements - _NON_METALS - _NOBLE_GASES
    if metals and elements & _NON_METALS and (metals & _SALT_METALS or (has_water and "C" not in elements)):
        return "is a salt or a base"
    for molecule, _ in substance.molecules():
        pieces = Chem.GetMolFrags(molecule.mol, asMols=True, sanitizeFrags=False)
        # The database writes volatile compounds of metals, such as TiCl4, as ions too.
        if any(map(Chem.GetFormalCharge, pieces)) and (has_water or not metals):
            return "is made of ions"
        if (has_water or len(pieces) > 1) and molecule.mol.HasSubstructMatch(_STRONG_ACID):
            return "is a strong acid, which forms ions" if len(pieces) == 1 else "is a salt"
    return None


def has_associating_vapour(species: Species) -> bool:
    return species.formula in ("FH", "NO2") or (species.Tb < _LAST_ASSOCIATING_TB and species.has(_CARBOXYL))


def cautions(species: Sequence[Species]) -> list[str]:
    found = []
    acids = [s for s in species if s.has(_CARBOXYL)]
    if associating := list(filter(has_associating_vapour, species)):
        found.append(
            f"the vapour of {_names(associating)} associates, which no model here describes: its density and the heat"
            " of vaporisation can be off by a factor of two, and a mixture's split by 10 % or more. Check against data"
        )
    has_water = any(s.is_water for s in species)
    bases = [s for s in species if s.has(_BASE)]
    acids += [s for s in species if s.formula in _ACID_GASES]
    if bases and (partners := [s for s in acids if s not in bases]):
        found.append(
            f"{_names(bases)} can form ions with {_names(partners)}, which no model here describes:"
            " far more will stay in the liquid than is shown. Use a program with an electrolyte model"
        )
    if has_water and (reacting := [s for s in species if s.formula in ("CH2O", "FH", "Cl2", "NO2")]):
        found.append(f"{_names(reacting)} reacts with water, which no model here describes: check against data")
    return found


def _names(species: Sequence[Species]) -> str:
    return " and ".join(shown(s.name) for s in species[:3]) + (" and others" if len(species) > 3 else "")
