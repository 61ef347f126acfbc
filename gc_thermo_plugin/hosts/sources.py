"""Tells where the values of a host's object came from."""

from ..results import Estimates
from .thermo import sources as in_thermo
from .thermosteam import sources as in_thermosteam


def sources(thermo_object: object) -> list[Estimates]:
    """For each component of a Chemical, Mixture, Stream, package, flasher or state: its values in SI, with sources.

    The chemicals, streams and units of thermosteam and BioSTEAM are taken too. An object carries its own sources,
    through copies and pickles too. One that has none, such as stock thermo's, is recognised by its values.

    >>> from gc_thermo_plugin import flasher
    >>> toluene, ester = sources(flasher(["toluene", "CCCC(C)C(CC)COC(=O)CC(C)C"], "auto"))
    >>> toluene["Tc"].kind, ester.estimated["Tc"]
    ('measured', 'gc-gp')
    """
    packages = {cls.__module__.partition(".")[0] for cls in type(thermo_object).__mro__}
    return (in_thermosteam if packages & {"thermosteam", "biosteam"} else in_thermo).sources(thermo_object)
