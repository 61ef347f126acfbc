"""Builds the networks and the measured pairs of viscosity, volume and surface tension."""

import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from rdkit import rdBase

from ..._tables import write_arrays
from ...mixtures.excess import SIZE
from ...mixtures.options import MEASURED
from ...mixtures.pairs import prediction, property_terms
from ...mixtures.pairs.belief import Belief
from ...mixtures.pairs.observations import Observations
from ...mixtures.pairs.property_data import PRECISIONS, excess_points, pure_values
from ...mixtures.pairs.property_terms import LEARNED, TENSION, VISCOSITY, VOLUME, MixedProperty, TermInputs, term_shape
from ...mixtures.pairs.record import PairData
from ...mixtures.pairs.unifac_mean import LiquidPair
from ...mixtures.pairs.update import updated
from ...mixtures.species import Species
from ...mixtures.transport.butler import Surface, surface_of
from .data import MELINDER, MeasuredPair, PaperPoints, property_pairs
from .ensemble import ensemble, likeliest_widths, misfit
from .network import Examples, Training
from .table_rows import FittedRow, as_arrays

#: The file and the column of each property.
FILES = {
    VISCOSITY: ("viscosity", "mu_Pa_s"),
    VOLUME: ("density", "rho_kg_m3"),
    TENSION: ("surface_tension", "sigma_N_m"),
}
_TRAINING = {
    VISCOSITY: Training(LEARNED, networks=5, epochs=250, penalty=0.02),
    VOLUME: Training(LEARNED, networks=5, epochs=250, penalty=0.05),
    TENSION: Training(LEARNED, networks=5, epochs=150, penalty=0.1),
}
#: In units of a usual term: the width of the prior that linearises a pair's data, and its scatter about a prediction.
_WIDE, _SCATTER = 1.5, 0.12
#: Two like molecules are predicted to have no term, but may still have this share of a usual one.
_LEAST_SIZE = 0.1
#: Data of which half are this many standard deviations from the best fit are not of this pair.
_UNFITTED = 4.0
#: A liquid's curves are not used above this share of its critical temperature.
_HOTTEST = 0.85
#: Melinder's tables are smoothed, and reach where the pure liquids' curves are guesses, so they count as rougher.
_OF_MELINDER = 3.0


class PropertyEvidence(NamedTuple):
    """`data` are by paper."""

    pair: MeasuredPair
    data: list[tuple[str, Observations]]

    @property
    def observations(self) -> list[Observations]:
        return [found for _, found in self.data]


class PropertyLesson(NamedTuple):
    """A pair that the networks predict."""

    evidence: PropertyEvidence
    liquids: LiquidPair
    inputs: TermInputs


def build(of: MixedProperty, folder: Path, with_release: bool) -> str:
    """Returns the figures of cross-validation."""
    with rdBase.BlockLogs(), warnings.catch_warnings(action="ignore"):
        evidence = list(evidence_on(of, property_pairs(folder, *FILES[of], with_release)))
    lessons = list(lessons_of(of, evidence))
    arrays, unseen = learned(of, lessons)
    write_arrays(of.networks_file, arrays)
    prediction.networks_in.cache_clear()
    write_arrays(of.measured_file, as_arrays(list(fitted(of, evidence))))
    return report(of, lessons, unseen)


def evidence_on(of: MixedProperty, pairs: Sequence[MeasuredPair]) -> Iterator[PropertyEvidence]:
    for pair in pairs:
        species = (pair.first, pair.second)
        if all(curve in s.part.values.curves for s in species for curve in (of.curve, "Vml")):
            surface = surface_of(species, frozenset()) if of == TENSION else None
            if data := [(one.source, found) for one in pair.series if (found := _observed(of, species, one, surface))]:
                yield PropertyEvidence(pair, data)


def lessons_of(of: MixedProperty, evidence: Sequence[PropertyEvidence]) -> Iterator[PropertyLesson]:
    for one in evidence:
        liquids = property_terms.ordinary_liquids(one.pair.first, one.pair.second)
        if liquids and (inputs := property_terms.term_inputs(of, liquids)):
            yield PropertyLesson(one, liquids, inputs)


def _observed(
    of: MixedProperty, pair: tuple[Species, Species], paper: PaperPoints, surface: Surface | None
) -> Observations | None:
    kept = (_HOTTEST * min(s.selected.Tc for s in pair) > paper.T) & (paper.value > 0)
    T, x, values = paper.T[kept], paper.x[kept], paper.value[kept]
    if not ((x > 0) & (x < 1)).any():
        return None
    X, pure = np.stack([x, 1 - x], 1), pure_values(of.curve, pair, T)
    roughness = _OF_MELINDER if paper.source == MELINDER else 1.0
    if of == VOLUME:
        volumes = 1000 * X @ [s.substance.MW for s in pair] / values
        return excess_points(of, pair, T, x, volumes - 1e6 * (X * pure).sum(1), 1e6 * X * pure, roughness)
    plain = (X * np.log(pure)).sum(1)
    for one in np.unique(T).tolist() if surface else ():
        assert surface
        volumes = pure_values("Vml", pair, np.array([one]))[0]
        plain[one == T] = np.log(surface.tension(one, X[one == T], pure[one == T][0], volumes))
    return excess_points(of, pair, T, x, np.log(values) - plain, X, roughness)


def learned(of: MixedProperty, lessons: Sequence[PropertyLesson]) -> tuple[dict[str, np.ndarray], np.ndarray]:
    """The networks, and each pair's coefficients by those that never saw it."""
    rows, fits = [], []
    for evidence, liquids, inputs in lessons:
        size, shape = inputs.units[0] + _LEAST_SIZE * of.unit, term_shape(liquids.species)
        fits.append(fit := updated(Belief.prior(np.zeros(SIZE), _WIDE * size, shape), evidence.observations))
        information = fit.belief.information
        found = misfit(information[:, LEARNED] * inputs.units, fit.values, information * _SCATTER * size * shape)
        # It has a weight of 1, and says nothing of a split.
        rows.append((inputs.molecules, inputs.pair, *found, 1.0, [1.0], np.zeros((1, len(LEARNED))), 0.0))
    examples = Examples(*map(np.array, zip(*rows, strict=True)))
    arrays, outputs = ensemble(examples, [one.liquids for one in lessons], _TRAINING[of])
    unseen = np.zeros((len(lessons), SIZE))
    unseen[:, LEARNED] = outputs * [one.inputs.units for one in lessons]
    arrays["width"] = likeliest_widths(
        [fit.belief.information * fit.belief.shape * of.unit for fit in fits],
        [fit.values - fit.belief.information @ mean for fit, mean in zip(fits, unseen, strict=True)],
        np.array([one.inputs.doubts for one in lessons]),
    )
    return arrays, unseen


def fitted(of: MixedProperty, evidence: Sequence[PropertyEvidence]) -> Iterator[FittedRow]:
    for one in evidence:
        pair = (one.pair.first, one.pair.second)
        predicted = property_terms.property_term(of, *pair, frozenset([MEASURED]))
        prior = predicted.belief if predicted else Belief.prior(np.zeros(SIZE), _WIDE * of.unit, term_shape(pair))
        fit = updated(prior, one.observations)
        if np.median(np.abs(fit.residuals)) < _UNFITTED:
            Ts, sources = np.concatenate([found.T for found in one.observations]), sorted(dict(one.data))
            yield FittedRow(one.pair.key, fit.belief, PairData((of.name,), tuple(sources), (Ts.min(), Ts.max())))


def report(of: MixedProperty, lessons: Sequence[PropertyLesson], unseen: np.ndarray) -> str:
    def error(one: PropertyLesson, coefficients: np.ndarray) -> float:
        residuals = np.concatenate([found.at(coefficients).values for found in one.evidence.observations])
        return float(100 * PRECISIONS[of].point * np.abs(residuals).mean())

    both = np.array([[error(one, 0 * mean), error(one, mean)] for one, mean in zip(lessons, unseen, strict=True)])
    is_wet = np.array([one.liquids.has_water for one in lessons])
    parts = [
        f"{len(own)} pairs {name}, {np.median(own[:, 0]):.3g} to {np.median(own[:, 1]):.3g} %"
        for name, own in (("without water", both[~is_wet]), ("with it", both[is_wet]))
        if len(own)
    ]
    return f"{of.name}, the median error by the plain rule and with the learned term: {'; '.join(parts)}"
