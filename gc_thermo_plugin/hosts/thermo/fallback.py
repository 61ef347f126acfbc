"""Makes thermo's own classes fill their gaps, by rebinding the names that they look values up through."""

import re
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

from rdkit import Chem, rdBase
from thermo import Chemical, chemical, chemical_package, mixture

from ...errors import EstimationError
from ...identity.identifiers import ABBREVIATION, find_record, from_record, is_worded
from ...identity.subjects import Subject, identify, registered
from ...mixtures.unifac import DORTMUND
from ...resolution.components import Component, component
from ...resolution.resolve import check_policy
from ...results import Estimates
from . import packages, seams
from .metadata import metadata
from .sources import remembered

_METHOD_LISTS = {f"{function}_methods": name for function, name in seams.CONSTANTS.items()}
_LAZY_GROUPS = {"UNIFAC_groups": "UNIFAC", "UNIFAC_Dortmund_groups": DORTMUND, "PSRK_groups": "PSRK"}
_lock = threading.RLock()
_policies: list[str] = []
_originals: list[tuple[Any, str, Any]] = []
# The compound that this thread's Chemical is being built from.
_building = threading.local()
# thermo names the components of a derived Stream by CAS number, so the numbers that we invent must lead back.
_invented: dict[str, Subject] = {}


def install(replace: str = "estimates") -> None:
    """Fill the gaps of `Chemical`, `Mixture`, `Stream` and `ChemicalConstantsPackage.from_IDs`, in all threads.

    Calls nest: thermo is stock again after as many calls of `uninstall`. The latest `replace` holds.
    """
    check_policy(replace)
    with _lock:
        if not _policies:
            for owner, name, replacement in _patches():
                _originals.append((owner, name, vars(owner)[name]))
                setattr(owner, name, replacement)
        _policies.append(replace)


def uninstall() -> None:
    """Undo the latest `install`. Objects that were built meanwhile keep their values."""
    with _lock:
        if _policies:
            _release(_policies[-1])


@contextmanager
def fallback(replace: str = "estimates") -> Iterator[None]:
    """`install` for the length of a `with` block.

    >>> with fallback():
    ...     Chemical("CCCC(C)C(CC)COC(=O)CC(C)C").Tc_method
    'gc-gp'
    """
    install(replace)
    try:
        yield
    finally:
        with _lock:
            if replace in _policies:
                _release(replace)


def _release(replace: str) -> None:
    del _policies[len(_policies) - 1 - _policies[::-1].index(replace)]
    while _originals and not _policies:
        setattr(*_originals.pop())


def _policy() -> str:
    return (_policies[-1:] or ["estimates"])[0]


def _patches() -> list[tuple[Any, str, Any]]:
    steps = ("__init__", "set_constant_sources", "set_constants", "set_TP_sources")
    readers = [getattr(Chemical, step, None) for step in steps]
    readers += [getattr(getattr(Chemical, name, None), "fget", None) for name in _LAZY_GROUPS]
    seams.check(readers, {*seams.NAMES, *_METHOD_LISTS, "search_chemical"})
    seams.check([packages.stock_builder], packages.BUILDER_NAMES)
    stock, stock_init, stock_CAS = dict(vars(chemical)), Chemical.__init__, mixture.CAS_from_any

    def subject(ID: Any) -> Subject:
        return _subject(ID, stock["search_chemical"])

    def resolved(ID: Any) -> Component:
        found = subject(ID)
        try:
            return component(found, _policy())
        except EstimationError:
            # thermo builds a Chemical for any entry of its database, though it has no values.
            if not found.substance.record:
                raise
            return Component(found, Estimates(found.name, {}, {}))

    @wraps(stock_init)
    def init(self: Any, ID: Any, *args: Any, **kwargs: Any) -> None:
        if isinstance(ID, dict):
            return stock_init(self, ID, *args, **kwargs)
        found = _building.component = resolved(ID)
        try:
            stock_init(self, ID, *args, **kwargs)
            # These are read on first use, which may be after the names are restored.
            for name in _LAZY_GROUPS:
                getattr(self, name)
        finally:
            _building.component = None
        remembered([found])
        if not found.subject.substance.record:
            _invented[self.CAS] = found.subject

    def search(ID: Any, *args: Any, **kwargs: Any) -> Any:
        found = getattr(_building, "component", None)
        return metadata(found) if found else stock["search_chemical"](ID, *args, **kwargs)

    def method_list(function: str, name: str) -> Callable[..., list[str]]:
        def methods(CASRN: str, *args: Any, **kwargs: Any) -> list[str]:
            listed, found = stock[function](CASRN, *args, **kwargs), _current(CASRN)
            if not found or name not in found.values:
                return [] if found else listed
            source = seams.source_name(found, name)
            return [source, *(method for method in listed if method != source)]

        return methods

    def build(IDs: Any, correlations: bool = False) -> Any:
        return packages.build(remembered([resolved(ID) for ID in IDs]), _policy(), correlations)

    def number(ID: Any, *args: Any, **kwargs: Any) -> Any:
        return metadata(resolved(ID)).CASs if not args and not kwargs else stock_CAS(ID, *args, **kwargs)

    names = seams.stand_ins(stock, _current, _policy) | {"search_chemical": search}
    names |= {function: method_list(function, name) for function, name in _METHOD_LISTS.items()}
    return [
        *((chemical, name, replacement) for name, replacement in names.items()),
        (Chemical, "__init__", init),
        (chemical_package, "_from_IDs", build),
        (mixture, "CAS_from_any", number),
    ]


def _current(CAS: str) -> Component | None:
    found: Component | None = getattr(_building, "component", None)
    return found if found and metadata(found).CASs == CAS else None


def _subject(ID: Any, stock_search: Callable[[str], Any]) -> Subject:
    """A string keeps thermo's meaning, such as carbon monoxide for CO, unless it is plainly a SMILES."""
    if own := registered(ID) or (isinstance(ID, str) and _invented.get(ID)):
        return own
    if isinstance(ID, str) and ID.strip() and not _plainly_smiles(ID.strip()):
        try:
            record = find_record(ID.strip()) if is_worded(ID) else stock_search(ID)
        except (ValueError, IndexError, KeyError):
            record = None
        if record:
            return Subject(from_record(record, ID), ID, {})
    return identify(ID)


def _plainly_smiles(text: str) -> bool:
    if text.lower().startswith("smiles=") or len(text) > 2000:
        return True
    symbols = re.findall("Cl|Br|.", text)
    # Nobody writes a formula with a symbol twice, or with a bond or a ring in it.
    if " " in text or (text.isalpha() and len(set(symbols)) == len(symbols)):
        return False
    with rdBase.BlockLogs():
        return Chem.MolFromSmiles(text) is not None and not ABBREVIATION.fullmatch(text)
