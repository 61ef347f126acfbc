"""Trains gc-gp on a subset of a library's compounds. Nothing outside that subset enters any stage."""

from collections.abc import Mapping

import numpy as np

from ..estimators.learned.descriptors import Descriptors, Sizes
from ..estimators.learned.error_model import ErrorModel
from ..estimators.learned.model import structural_inputs
from ..estimators.learned.targets import TARGETS, RegressionTarget
from .calibration import error_model, terms_left_out
from .library import SPLITS, Library
from .points import Columns
from .posterior import Posterior, Situation, fit


def train(
    library: Library, shown: np.ndarray, targets: Mapping[str, RegressionTarget] = TARGETS, given: Columns | None = None
) -> Columns:
    """The arrays that `Model` reads, from the compounds where `shown` is true.

    `given` has a value for each compound, of whatever the targets use that is not itself a target.
    """
    structure = structural_inputs(Sizes(*library.sizes.T), Descriptors(*library.descriptors.T))
    # A model learns from inputs like those it will be given: estimates made without the compound itself.
    inputs = {Situation(split, helped): structure | (given or {}) for split in SPLITS for helped in (False, True)}
    arrays: Columns = {}
    for name, target in targets.items():
        wanted = shown & np.any([library.has(other) for other in _dependants(name, targets)], axis=0)
        posterior = fit(library, shown, name, target, inputs, wanted)
        own = posterior.arrays | _error_arrays(library, name, target, posterior)
        arrays |= {f"{name}/{key}": array for key, array in own.items()}
        sharpens = any(name == other.sharpened_by for other in targets.values())
        for situation, x in inputs.items():
            known = shown & library.has(name) & (sharpens and situation.helped)
            x[name] = np.where(known, library.values[name], posterior.left_out[situation])
    return arrays | _compounds(library, {name: arrays[f"{name}/rows"] for name in targets})


def _dependants(name: str, targets: Mapping[str, RegressionTarget]) -> set[str]:
    return {name}.union(*(_dependants(other, targets) for other in targets if name in targets[other].uses))


def _error_arrays(library: Library, name: str, target: RegressionTarget, posterior: Posterior) -> Columns:
    """Each field of the error model: from structure alone, and with the value that sharpens the property."""
    fitted = posterior.arrays["rows"]
    rows = fitted[posterior.arrays["measured"]]
    terms, truth, models = terms_left_out(library, rows, fitted), library.values[name][rows], []
    for helped in (False, True):
        # Only compounds that have the sharpening value say how much it helps.
        helper = target.sharpened_by if helped and target.sharpened_by in library.values else name
        chosen = (library.has(helper) & library.organic)[rows]
        estimates = {split: posterior.left_out[Situation(split, helped)][rows] for split in SPLITS}
        errors = {s: (truth - e if target.signed else np.log(truth / e))[chosen] for s, e in estimates.items()}
        models.append(error_model(errors, {s: terms[s][chosen] for s in SPLITS}, library.families[rows[chosen]]))
    return {f"error_{field}": np.array([getattr(model, field) for model in models]) for field in ErrorModel._fields}


def _compounds(library: Library, rows: Mapping[str, np.ndarray]) -> Columns:
    """The features of the fitted compounds, and each property's rows counted among them."""
    fitted = np.unique(np.concatenate(list(rows.values())))
    counts = library.counts[fitted]
    used, tokens = np.unique(counts.indices, return_inverse=True)
    return {
        "vocabulary": library.vocabulary[used],
        "tokens": tokens.astype(np.int32),
        "counts": counts.data.astype(np.uint16),
        "starts": counts.indptr.astype(np.int32),
        "descriptors": library.descriptors[fitted],
        "atoms": library.atoms[fitted],
        "skeletons": library.skeletons[fitted],
        **{f"{name}/rows": np.searchsorted(fitted, own).astype(np.int32) for name, own in rows.items()},
    }
