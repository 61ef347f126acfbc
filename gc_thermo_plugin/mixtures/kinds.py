"""The kinds of pair, and how far each model is from measurements for each."""

from .species import Species

#: The median error of bubble pressure, as benchmarks/mixtures.py prints it.
_KINDS = ("non-polar", "polar", "aqueous", "gas + non-polar", "gas + polar", "compressed polar")
_ERRORS = {
    "auto": (0.011, 0.026, 0.041, 0.053, 0.17, 0.088),
    "PR": (0.026, 0.079, 1.0, 0.11, 0.26, 0.077),
    "UNIFAC": (0.018, 0.032, 0.10, 0.11, 0.26, 0.077),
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
