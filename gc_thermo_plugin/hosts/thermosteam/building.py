"""A `thermosteam.Chemical`, built by thermosteam's own code from selected values."""

import inspect
import warnings
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import chemicals
import thermo

from ...errors import EstimationError, EstimationWarning, shown
from ...identity.known_values import Known
from ...identity.subjects import Identifier
from ...mixtures.groups import DORTMUND, groups_of
from ...mixtures.models import FLASH_NEEDS
from ...resolution.components import Component, component
from ..patches.builder_copies import with_names
from ..patches.undo_thermosteam import RAISES, settings_held
from ..thermo import lookup_overrides
from ..thermo.metadata import metadata
from . import formation
from .internals import LOOK_UPS, chemical_class
from .sources import record_on_chemical

if TYPE_CHECKING:
    import thermosteam

#: thermosteam's name for each table of groups, and ours.
_SCHEMES = {"Dortmund": DORTMUND, "UNIFAC": "UNIFAC", "PSRK": "PSRK", "NIST": "NIST"}
# What boils below this is a gas, which no one expects an activity model to cover.
_LIGHT = 273.15


def to_thermosteam(identifier: Identifier, ID: str | None = None, known: Known | None = None) -> "thermosteam.Chemical":
    """A complete `thermosteam.Chemical` for a name, a structure or a `Cut`, to use in BioSTEAM.

    `ID` is its name in flowsheets, by default the identifier. `known` holds your own values.

    >>> round(to_thermosteam("safrole", ID="Safrole").Tb)  # doctest: +SKIP
    508
    """
    if ID is not None and not (isinstance(ID, str) and ID.strip()):
        raise EstimationError(f"ID={shown(ID)} is no name: give a text that is not empty")
    cls = chemical_class()
    part = component(identifier, "estimates", known=known)
    part.require(("Tb", *FLASH_NEEDS), "thermosteam")
    # thermosteam turns this switch on whenever it builds a chemical.
    with settings_held([(thermo.TDependentProperty, RAISES, getattr(thermo.TDependentProperty, RAISES))]):
        chemical = built(cls, "new", part, "estimates", cache=False)
    chemical._ID = (ID or part.subject.name).strip()
    warn_if_ideal(chemical, part)
    return chemical


def built(cls: Any, ID: str, part: Component, replace: str, **arguments: Any) -> Any:
    """What `cls(ID, **arguments)` would give, if thermosteam's database held the selected values."""
    stock_new = inspect.unwrap(cls.__new__)
    chemical = stock_new(
        _selected_class(cls, part, replace), ID, **arguments | {"metadata": metadata(part), "db": "ChEDL"}
    )
    chemical.__class__ = cls
    record_on_chemical(chemical, part, replace, own_Hf="Hf" in arguments)
    return chemical


def warn_if_ideal(chemical: Any, part: Component) -> None:
    if not (chemical.Dortmund or chemical.locked_state or part.subject.substance.unsupported or chemical.Tb < _LIGHT):
        warnings.warn(
            f"Dortmund UNIFAC's groups do not cover {shown(part.subject.name)}, so BioSTEAM will take it to mix"
            " ideally: give it groups with its Dortmund.set_group_counts_by_name",
            EstimationWarning,
            stacklevel=3,
        )


def _selected_class(cls: Any, part: Component, replace: str) -> Any:
    """A subclass that lives for the building of one chemical, so that nothing global changes."""
    stock = vars(chemicals) | vars(thermo) | {name: getattr(chemicals, name) for name in LOOK_UPS}
    stand_ins = lookup_overrides.stand_ins(stock, lambda _: part, lambda: replace)
    names = {LOOK_UPS.get(name, name): stand_in for name, stand_in in stand_ins.items()}

    class Selected(cls):
        __slots__ = ()
        _init_handles = with_names(cls._init_handles, names)

        def _init_data(self: Any, *arguments: Any) -> None:
            with_names(cls._init_data, names)(self, *arguments)
            # Without an entropy of fusion, the entropy of a solid's liquid and vapour cannot be computed.
            if self.Tm:
                self._Sfus = self.Hfus / self.Tm

        def _init_groups(self, InChI_key: str | None) -> None:
            super()._init_groups(InChI_key)
            for table, scheme in () if part.subject.substance.unsupported else _SCHEMES.items():
                if not (groups := getattr(self, table)):
                    with suppress(EstimationError):
                        groups.update(groups_of(part.subject.substance, scheme))

        def _init_reactions(self: Any, Hf: Any, S0: Any, LHV: Any, HHV: Any, combustion: Any, atoms: Any) -> None:
            S0 = formation.entropy(self, part) if S0 is None else S0
            if Hf is None and (LHV or HHV) and not formation.stored_enthalpy(self, part):
                # thermosteam goes on to derive Hf from the user's heating value.
                super()._init_reactions(0.0, S0, LHV, HHV, combustion, atoms)
                self._Hf = None
            else:
                Hf = formation.enthalpy(self, part) if Hf is None else Hf
                super()._init_reactions(Hf, S0, LHV, HHV, combustion, atoms)

    return Selected
