"""The pure fluids that CoolProp has a reference equation for. They come from a table, as its import takes seconds."""

from functools import cache
from typing import NamedTuple

from rdkit import rdBase

from .._tables import read_csv
from ..structure.molecule import Molecule, molecule_of
from ..substance import Substance
from .spelling import squeezed

TABLE = "coolprop_fluids.csv"


class ReferenceFluid(NamedTuple):
    """`CAS` is that of its entry in the database, and is empty if it has none."""

    name: str
    CAS: str
    smiles: str
    inchikey: str
    aliases: str


@cache
def fluids() -> list[ReferenceFluid]:
    return [ReferenceFluid(**row) for row in read_csv(TABLE)]


def reference_fluid(substance: Substance) -> str | None:
    """CoolProp's name for a substance, whether that came by name, CAS number or structure."""
    entry = substance.record
    fluid = _by_identity().get(entry.CASs if entry else "")
    if not fluid and isinstance(substance, Molecule) and substance.formula in _formulas():
        fluid = _by_identity().get(substance.inchikey)
    return fluid.name if fluid else None


def fluid_named(text: str) -> ReferenceFluid | None:
    return _by_name().get(squeezed(text))


def spin_isomer(CAS: str) -> str:
    """The SMILES of parahydrogen and its like, whose entries hold none; else empty."""
    fluid = _by_identity().get(CAS)
    return fluid.smiles if fluid else ""


@cache
def _by_identity() -> dict[str, ReferenceFluid]:
    return {key: fluid for fluid in fluids() for key in (fluid.CAS, fluid.inchikey) if key}


@cache
def _formulas() -> set[str]:
    """They rule out nearly every other structure, whose InChIKey would take ten times as long."""
    with rdBase.BlockLogs():
        return {molecule_of(fluid.smiles).formula for fluid in fluids() if fluid.inchikey}


@cache
def _by_name() -> dict[str, ReferenceFluid]:
    return {squeezed(name): fluid for fluid in fluids() for name in (fluid.name, *fluid.aliases.split("|")) if name}
