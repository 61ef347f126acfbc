"""The errors of a mixture's pairs, drawn at random, as what they add to each ln gamma."""

import numpy as np
from scipy.special import chdtri, ndtri, stdtrit

from ...mixtures.choice import all_pairs
from ...mixtures.excess import SIZE, binary_terms
from ...mixtures.pairs.accuracy import LEAST_ERROR, leverage
from ...mixtures.pairs.prediction import DEGREES
from ...mixtures.pairs.record import LiquidTerm
from ..building import Setup
from .sampling import strata

#: The errors of a class of pairs have a mean of about twice their median, as has Student's t with two degrees.
_CLASS_DEGREES = 2
#: No draw moves the logarithm of a pressure further.
LARGEST = 3.0


class PairErrors:
    """A pair with a covariance draws its coefficients from it. Any other draws a Margules term, sized by its error."""

    def __init__(self, setup: Setup, generator: np.random.Generator, count: int) -> None:
        species, pairs, errors = setup.species, all_pairs(setup.species), np.array(setup.mixing_errors)
        self._drawn: list[tuple[list[int], np.ndarray, np.ndarray]] = []
        for k, (i, j) in enumerate(pairs):
            record = setup.choice.records.get((i, j))
            if (
                record
                and isinstance(term := record.parameters, LiquidTerm)
                and not (species[i].is_cut or species[j].is_cut)
            ):
                tails = np.sqrt(DEGREES / chdtri(DEGREES, strata(generator, (), count)))
                draws = np.linalg.cholesky(term.belief.covariance) @ ndtri(strata(generator, (SIZE,), count)) * tails
                self._drawn.append(([i, j], term.liquids.areas, draws))
                errors[k] = LEAST_ERROR

        # Half of a pair's variance is common to all, since a model that errs for one cut errs for the next.
        self._first, self._second = np.triu_indices(len(species), 1)
        common, apart = ndtri(strata(generator, (), count)), ndtri(strata(generator, (len(pairs),), count))
        ranks = ((common + apart) if len(species) > 2 else apart).argsort(axis=1).argsort(axis=1)
        deviates = stdtrit(_CLASS_DEGREES, (np.arange(count) + 0.5) / count) / stdtrit(_CLASS_DEGREES, 0.75)
        leverages = np.array([leverage(species[i], species[j]) for i, j in pairs])
        self._margules = (np.log1p(errors)[:, None] * deviates[ranks]).clip(-LARGEST, LARGEST) * leverages[:, None]

    def ln_gammas(self, T: float, x: np.ndarray) -> np.ndarray:
        """By sample and component."""
        sums = np.zeros((len(x), self._margules.shape[1]))
        np.add.at(sums, self._first, self._margules * x[self._second, None])
        np.add.at(sums, self._second, self._margules * x[self._first, None])
        found = sums - x @ sums / 2
        for members, areas, draws in self._drawn:
            if (share := x[members].sum()) > 0:  # each counts with Kohler's weight
                own = x[members] / share
                gains = share * (binary_terms(areas, np.array([T]), own[:1])[0] @ draws).clip(-LARGEST, LARGEST)
                found -= share * (own @ gains)
                found[members] += gains + own @ gains
        return found.T
