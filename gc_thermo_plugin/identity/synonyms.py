"""Whether a synonym of the database names the structure that it is filed under. Some hundreds do not.

The evidence is OPSIN's reading of the name. For the small tables, the readings that disagree are shipped, so that
common names start no Java. OPSIN misreads trivial names too, so it overrules only a name with locants.
"""

import re
from enum import Enum, auto
from functools import cache, lru_cache
from typing import Any, NamedTuple

from rdkit import Chem, rdBase

from .._tables import read_csv
from ..structure.database import by_key
from .name_index import is_own_name
from .opsin import Reading, UnavailableParserError, read_name
from .spelling import plain

TABLE = "contested_synonyms.csv"
_LOCANT = re.compile(r"\d-[a-z(\[]")
# OPSIN reads a remark in brackets, such as [german], as a second compound.
_REMARK = re.compile(r" [(\[][^()]*[)\]]$")
_DEUTERATED = re.compile(r"deuter|[a-z]{4}[,-] ?d\d+\b")
_METALS = {"lithium": "Li", "sodium": "Na", "potassium": "K", "magnesium": "Mg", "calcium": "Ca", "barium": "Ba"}
_METALS |= {"aluminum": "Al", "aluminium": "Al", "zinc": "Zn", "lead": "Pb", "copper": "Cu", "iron": "Fe", "tin": "Sn"}
_METALS |= {"cobalt": "Co", "nickel": "Ni", "manganese": "Mn", "silver": "Ag", "cadmium": "Cd", "strontium": "Sr"}
_SALT_WORDS = _METALS | {"ammonium": "N", "hydrochloride": "Cl", "hydrobromide": "Br"}
_SALT_WORD = re.compile(rf"\b(?:mono|di|tri|tetra)?({'|'.join(_SALT_WORDS)})\b")

# A bare atom and its hydride were once written alike, and the names of each are filed under the other.
_ELEMENT_WORDS = {"CH4": ("carbon", "graphit", "coal", "diamond"), "H2S": ("sulfur", "brimstone"), "Si": ("silane",)}
_ELEMENT_WORDS |= {"H3P": ("phosphorus",), "AsH3": ("arsenic",), "H2Se": ("selenium",), "C": ("methane",)}


class SynonymFault(Enum):
    SALT = auto()
    MISFILED = auto()
    WRONG = auto()
    ION = auto()
    VAGUE = auto()
    CONTESTED = auto()


class Objection(NamedTuple):
    """`smiles` is what the name spells out, where that is known."""

    fault: SynonymFault
    smiles: str = ""


def objection(name: str, entry: Any, may_ask: bool) -> Objection | None:
    """`may_ask` lets OPSIN be run, on a name that the shipped readings do not cover."""
    if is_own_name(name, entry) or not entry.smiles:
        return None
    name = plain(name)
    elements = set(re.findall("[A-Z][a-z]?", entry.formula))
    if any(_SALT_WORDS[word] not in elements for word in _SALT_WORD.findall(name)):
        return Objection(SynonymFault.SALT)
    if re.fullmatch(r"\S+ate", name) and plain(entry.common_name).endswith("ic acid"):
        return Objection(SynonymFault.ION)
    if any(word in name and "hydr" not in name for word in _ELEMENT_WORDS.get(entry.formula, ())):
        return Objection(SynonymFault.MISFILED)
    if _DEUTERATED.search(name) and "D" not in elements and "[2H]" not in entry.smiles:
        return Objection(SynonymFault.MISFILED)
    reading = _shipped().get(name)
    if reading is None and may_ask and _LOCANT.search(name):
        try:
            reading = read_name(name)
        except UnavailableParserError:
            return None
    return compared(name, reading, entry) if reading else None


def compared(name: str, reading: Reading, entry: Any) -> Objection | None:
    if not reading.smiles or _REMARK.search(name) or "." in entry.smiles:
        return None
    spelled, filed = _layers(reading.smiles), _layers(entry.smiles)
    if not spelled or not filed:
        return None
    if "." in reading.smiles:
        is_foreign = not set(re.findall("[A-Z][a-z]?", spelled[""])) <= set(re.findall("[A-Z][a-z]?", filed[""]))
        return Objection(SynonymFault.SALT) if is_foreign or ("c" in filed and "." in spelled[""]) else None
    if "c" not in filed:
        return None
    if any(spelled.get(layer) != filed.get(layer) for layer in "pq"):
        return Objection(SynonymFault.ION)
    is_other_geometry = "b" in spelled and "b" in filed and spelled["b"] != filed["b"] and "?" not in spelled["b"]
    if not is_other_geometry and all(spelled.get(layer) == filed.get(layer) for layer in ("", "c", "i")):
        return None
    if reading.is_ambiguous is not False and spelled[""] == filed[""]:
        return Objection(SynonymFault.VAGUE)
    # Another isomer may be OPSIN's slip, unless the database knows that compound as well.
    is_sure = _LOCANT.search(name) and reading.is_ambiguous is False
    is_sure = is_sure and (spelled[""] != filed[""] or by_key(spelled["key"]))
    return Objection(SynonymFault.WRONG if is_sure else SynonymFault.CONTESTED, reading.smiles)


@lru_cache(maxsize=256)
def _layers(smiles: str) -> dict[str, str]:
    """Those of its InChI, by their letters: c for the bonds, b for cis and trans. The formula has no letter."""
    with rdBase.BlockLogs():
        mol = Chem.MolFromSmiles(smiles)
        inchi = Chem.MolToInchi(mol) if mol else ""
    if not inchi:
        return {}
    _, formula, *layers = inchi.split("/")
    return {layer[0]: layer[1:] for layer in reversed(layers)} | {"": formula, "key": Chem.InchiToInchiKey(inchi)}


@cache
def _shipped() -> dict[str, Reading]:
    return {row["name"]: Reading(row["smiles"], row["ambiguous"] == "yes") for row in read_csv(TABLE)}
