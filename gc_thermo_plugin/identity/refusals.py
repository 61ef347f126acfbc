"""Names that stand for no single compound, though the database files many of them under one."""

import re
from functools import cache
from typing import Any

from .._tables import read_csv
from ..errors import EstimationError, shown
from ..structure.database import is_mixture_number
from .spelling import plain, squeezed, words

SEVERAL_COMPOUNDS = "give each neutral compound as a component of its own"
_ADVICE = {
    "mixture": "is a mixture: give each of its compounds as a component of its own",
    "isomers": "is a mixture of isomers: name one, or give each as a component of its own",
    "solution": "is a solution: give the solute and the solvent as components of their own",
    "fuel": "is a mixture of many hydrocarbons: describe it as a Cut(Tb=..., SG=...) or an Assay",
    "polymer": "is a polymer, which has no boiling or critical point: give the SMILES of an oligomer, or its monomer",
}
_TRUE_COMPOUNDS = "thiazid|myxin|oxin|datin|godial|gal|poric|carpin|phyllin"
_WORDS = {
    "polymer": rf"polymer|oligomer|\b(methoxy|amino)?poly(?!{_TRUE_COMPOUNDS})|\b(resins?|rubber|latex|nylon)\b"
    r"|^(m?peg|ppg|tween|triton x|span|brij|pluronic) \d",
    "fuel": r"\b(naphthas?|petroleum|petrol|gasoline|keros[ei]ne|diesel|fuel|distillates?)\b",
    "solution": r"\b(solutions?|soln|aqueous|aq|dilute|in water)\b",
    "isomers": r"\bisomers\b|[a-z]{2}(ane|ene|sol|nol)s\b|\bc\d\d? c?\d\d\b",
    "mixture": r"\b(mixture|mixed|mixt|blend|crude|extract|oils?|spirits?|wax|tar|liquor|denatured)\b"
    r"|reaction product",
}
_PATTERNS = {kind: re.compile(pattern) for kind, pattern in _WORDS.items()}
_STRENGTH = re.compile(r"(\d+(?:\.\d+)?)\s*(?:wt\.?|vol\.?)?\s*%")
_PURE = 95.0


class MisleadingNameError(EstimationError):
    """The text means a mixture, a polymer or either of two compounds, whichever one the database would give."""


def check_material(text: str) -> None:
    """Refuses a mixture, solution, fuel or polymer by its name or number."""
    if row := _materials().get(squeezed(text)):
        raise _refusal(text, row["kind"], row["contents"])
    is_diluted = any(float(percent) < _PURE for percent in _STRENGTH.findall(text))
    if kind := _kind_by_words(text) or (is_diluted and "solution"):
        raise _refusal(text, kind)


def is_material(text: str) -> bool:
    return squeezed(text) in _materials()


def check_entry(text: str, entry: Any) -> None:
    """Refuses an entry that is itself a mixture or a polymer, with the structure of one of its parts."""
    # Catalogues head many a single compound with "solution", and dyes with "oil" or "spirit".
    is_polymer = _kind_by_words(entry.common_name) == "polymer"
    if is_polymer or is_mixture_number(entry.CASs) or re.search(r"\bmix(ed|ture)\b", plain(entry.common_name)):
        kind = "polymer" if is_polymer or re.match(r"90\d\d-", entry.CASs) else "mixture"
        filed = f". The database files it under {shown(entry.smiles)}" if entry.smiles else ""
        raise MisleadingNameError(f"{shown(text)} {_ADVICE[kind]}{filed}")


def refuse_blend(text: str, number: str) -> MisleadingNameError:
    """A refrigerant of the 400 or 500 series, with its components where `chemicals` lists them."""
    from chemicals.identifiers import mixture_from_any

    try:
        blend = mixture_from_any(number.upper())
    except ValueError:
        return _refusal(text, "mixture")
    parts = (f"{name.lower()} {z:.4f}" for name, z in zip(blend.names, blend.zs, strict=True))
    return _refusal(text, "mixture", f"mole fractions: {'; '.join(parts)}")


def _kind_by_words(text: str) -> str | None:
    spaced = " ".join(words(text))
    return next((kind for kind, pattern in _PATTERNS.items() if pattern.search(spaced)), None)


def _refusal(text: str, kind: str, contents: str = "") -> MisleadingNameError:
    return MisleadingNameError(f"{shown(text)} {_ADVICE[kind]}" + (f" ({contents})" if contents else ""))


@cache
def _materials() -> dict[str, dict[str, str]]:
    return {squeezed(name): row for row in read_csv("materials.csv") for name in row["names"].split("|")}
