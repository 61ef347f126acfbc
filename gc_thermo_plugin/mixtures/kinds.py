"""The kinds of pair, and how far each model is from measurements for each."""

from .species import Species

_KINDS = ("non-polar", "polar", "aqueous", "gas + non-polar", "gas + polar", "compressed polar")
#: The median error of bubble pressure for each kind, as benchmarks/mixtures.py prints it.
_ERRORS = {
    "auto": (0.011, 0.025, 0.043, 0.064, 0.11, 0.024),
    "PR": (0.014, 0.064, 0.75, 0.25, 0.34, 0.16),
    "UNIFAC": (0.010, 0.030, 0.077, 0.064, 0.13, 0.044),
}


def kind_of(first: Species, second: Species) -> str:
    lighter, heavier = (first, second) if first.Tb < second.Tb else (second, first)
    if first.is_nonpolar and second.is_nonpolar:
        return "gas + non-polar" if lighter.is_light else "non-polar"
    if lighter.is_light:
        return "gas + polar" if lighter.is_nonpolar and heavier.is_polar_solvent else "compressed polar"
    return "aqueous" if first.is_water or second.is_water else "polar"


def expected_error(model: str, kind: str, has_parameters: bool) -> float:
    """A pair without parameters does as plain PR does. A model that was not scored is given auto's figure."""
    errors = _ERRORS.get(model, _ERRORS["auto"]) if has_parameters else _ERRORS["PR"]
    return errors[_KINDS.index(kind)]
