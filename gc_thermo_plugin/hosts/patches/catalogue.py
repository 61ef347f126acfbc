"""What we change in the hosts, when, and why."""

from enum import Enum
from typing import NamedTuple


class When(Enum):
    """The values head the manual's tables."""

    IMPORTED = "From the import of this package on"
    INSTALLED = "Between `install` and `uninstall`"
    LOOKING_UP = "For the length of one of our look-ups"
    ONCE = "Once, when first needed"
    PRIVATE_COPY = "In private copies, which leave the host as it is"


class Patch(NamedTuple):
    """Each of `targets` is a module and a dotted path within it. `module` is the one of ours that makes the change."""

    when: When
    module: str
    targets: tuple[str, ...]
    reason: str


def _each(owner: str, names: str) -> tuple[str, ...]:
    return tuple(owner + name for name in names.split())


PATCHES = (
    Patch(
        When.IMPORTED,
        "saved_objects",
        ("thermo.heat_capacity:coolprop_fluids", "thermo.utils.t_dependent_property:coolprop_fluids"),
        "thermo's pickles name a CoolProp fluid by its CAS number, and look it up in a table that starts empty. Ours"
        " fills on demand, so that flashers saved by any release load.",
    ),
    Patch(
        When.IMPORTED,
        "saved_objects",
        _each("thermo:ViscosityLiquidMixture.", "__setstate__ _custom_from_json")
        + _each("thermo:ThermalConductivityLiquidMixture.", "__setstate__ _custom_from_json")
        + _each("thermo:SurfaceTensionMixture.", "__setstate__ _custom_from_json")
        + ("thermo:PropertyCorrelationsPackage._custom_from_json",),
        "Our mixing rules are saved as thermo's own, so that they load without this package. These hooks give them"
        " back, and to the oils of c7f3d12 theirs. An object without our mark loads as it would without us.",
    ),
    Patch(
        When.INSTALLED,
        "replacing",
        _each("thermo:Chemical.", "__init__ set_constant_sources set_constants set_TP_sources"),
        "A `Chemical` takes no constants as arguments, so its steps run on the selected values instead.",
    ),
    Patch(
        When.INSTALLED,
        "replacing",
        ("thermo.chemical_package:_from_IDs", "thermo.mixture:CAS_from_any"),
        "Packages and mixtures look their components up themselves, and would refuse a structure or a cut.",
    ),
    Patch(
        When.INSTALLED,
        "replacing",
        _each("thermo:Stream.", "__add__ __sub__"),
        "thermo builds a sum of streams anew from CAS numbers, which would lose your own values.",
    ),
    Patch(
        When.INSTALLED,
        "replacing",
        ("thermo:Mixture.set_TP_sources",),
        "thermo's mixing rules know neither pressure nor the pairs' data, and fail for petroleum.",
    ),
    Patch(
        When.INSTALLED,
        "replacing",
        _each("thermosteam:Chemical.", "__new__ chemical_cache"),
        "thermosteam builds its chemicals from its own look-ups, and what it caches must not outlive the fallback.",
    ),
    Patch(
        When.LOOKING_UP,
        "undo_thermosteam",
        ("chemicals.identifiers:pubchem_db", "thermo:TDependentProperty"),
        "Importing thermosteam replaces that database, reorders the methods of thermo's correlations and makes a failed"
        " one raise. Our answers must not depend on that, so the originals are put back meanwhile.",
    ),
    Patch(
        When.ONCE,
        "defer_coolprop",
        _each("thermo.coolprop:", "coolprop_fluids _has_CoolProp"),
        "thermo imports CoolProp, which takes seconds, only to learn its version. We fill thermo's table from the same"
        " file, so that CoolProp loads only when a value is wanted from it.",
    ),
    Patch(
        When.PRIVATE_COPY,
        "builder_copies",
        ("thermo.chemical_package:_from_IDs", "thermo:Chemical", "thermosteam:Chemical"),
        "The builders derive about a hundred fields from what they look up through global names. We run copies in which"
        " those names give the selected values, and refuse a version that no longer uses them.",
    ),
    Patch(
        When.PRIVATE_COPY,
        "skip_table_loading",
        ("thermo.chemical_package:_from_IDs",),
        "thermo's tables take seconds to load, and hold nothing for a cut or for a structure that is in no database.",
    ),
)
