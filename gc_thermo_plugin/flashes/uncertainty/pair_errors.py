"""The errors of a mixture's pairs, drawn at random, as what they add to each ln gamma."""

import numpy as np
from scipy.special import chdtri, ndtri, stdtrit

from ...mixtures.choice import all_pairs
from ...mixtures.excess import SIZE, binary_terms
from ...mixtures.pairs.accuracy import LEAST_ERROR, error_of_class, leverage, nearness_to_Tc
from ...mixtures.pairs.belief import DEGREES
from ...mixtures.pairs.record import LiquidTerm
from ..building import Setup
from .sampling import strata

#: The errors of a class of pairs have a mean of about twice their median, as has Student's t with two degrees.
_CLASS_DEGREES = 2
_NINETY, _MEDIAN = stdtrit(_CLASS_DEGREES, (0.95, 0.75))
#: No draw moves the logarithm of a pressure further.
LARGEST = 3.0


class PairErrors:
    """A pair with a covariance draws its coefficients from it. A Margules term holds the rest, or all of any other."""

    def __init__(self, setup: Setup, generator: np.random.Generator, count: int) -> None:
        self._species, pairs = setup.species, all_pairs(setup.species)
        self._drawn: list[tuple[list[int], np.ndarray, np.ndarray]] = []
        # The 90 % points of ln P for each pair's Margules term: among ordinary liquids, and near a critical point.
        self._cold = np.log1p(setup.mixing_errors) * _NINETY / _MEDIAN
        self._hot = self._cold.copy()
        for k, (i, j) in enumerate(pairs):
            first, second, record = self._species[i], self._species[j], setup.choice.records.get((i, j))
            if record and isinstance(term := record.parameters, LiquidTerm):
                self._hot[k] = max(self._hot[k], error_of_class(first, second, record).ninety)
                if not (first.is_cut or second.is_cut):
                    tails = np.sqrt(DEGREES / chdtri(DEGREES, strata(generator, (), count)))
                    draws = np.linalg.cholesky(term.belief.covariance) @ ndtri(strata(generator, (SIZE,), count))
                    self._drawn.append(([i, j], term.liquids.areas, draws * tails))
                    self._cold[k] = LEAST_ERROR * _NINETY / _MEDIAN
            elif not (record and record.kind == "user"):
                self._cold[k] = self._hot[k] = error_of_class(first, second, record).ninety

        # Half of a pair's variance is common to all, since a model that errs for one cut errs for the next.
        self._first, self._second = np.triu_indices(len(self._species), 1)
        common, apart = ndtri(strata(generator, (), count)), ndtri(strata(generator, (len(pairs),), count))
        ranks = ((common + apart) if len(pairs) > 1 else apart).argsort(axis=1).argsort(axis=1)
        self._deviates = stdtrit(_CLASS_DEGREES, (np.arange(count) + 0.5) / count)[ranks] / _NINETY

    def _margules(self, T: float) -> np.ndarray:
        pairs = [(self._species[i], self._species[j]) for i, j in all_pairs(self._species)]
        sizes = self._cold + (self._hot - self._cold) * [nearness_to_Tc(*pair, T) for pair in pairs]
        leverages = np.array([leverage(*pair) for pair in pairs])
        return (sizes[:, None] * self._deviates).clip(-LARGEST, LARGEST) * leverages[:, None]

    def ln_gammas(self, T: float, x: np.ndarray) -> np.ndarray:
        """By sample and component."""
        margules = self._margules(T)
        sums = np.zeros((len(x), margules.shape[1]))
        np.add.at(sums, self._first, margules * x[self._second, None])
        np.add.at(sums, self._second, margules * x[self._first, None])
        found = sums - x @ sums / 2
        for members, areas, draws in self._drawn:
            if (share := x[members].sum()) > 0:  # each counts with Kohler's weight
                own = x[members] / share
                gains = share * (binary_terms(areas, np.array([T]), own[:1])[0] @ draws).clip(-LARGEST, LARGEST)
                found -= share * (own @ gains)
                found[members] += gains + own @ gains
        return found.T
