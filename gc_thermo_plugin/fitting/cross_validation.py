"""Estimates of the measured table by models that never saw the compound, and what is learnt from them."""

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any

import numpy as np
from scipy.stats import spearmanr
from threadpoolctl import threadpool_limits

from ..estimators.intervals import interval
from ..estimators.learned.gc_gp import GaussianProcess
from ..estimators.measurements import FOLDS, fold_of, measured_table, skeleton
from ..plugins import provider_named
from ..property_records import PROPERTIES, SIGNED
from ..structure.molecule import molecule_of
from .scoring import cases, estimates_for

GP = GaussianProcess.name
_LEAST_PER_CLASS = 60
_LEAST_EVIDENCE = 100


def in_parallel(function: Callable[[Any], Any], items: Iterable[Any], jobs: int) -> list[Any]:
    if jobs == 1:
        return list(map(function, items))
    with ProcessPoolExecutor(jobs, get_context("spawn"), _one_thread) as pool:
        return list(pool.map(function, items))


def _one_thread() -> None:
    """Defined here, so that a worker has loaded every BLAS by the time it runs."""
    threadpool_limits(1)


def table_estimates(variant: str) -> np.ndarray:
    """Of a method that is not fitted to the table, or leaves each compound out by itself."""
    method, _, order = variant.partition(" order ")
    return estimates_for(provider_named(method), measured_table(), **({"order": int(order)} if order else {}))


def calibrate(estimates: Mapping[str, np.ndarray]) -> dict[str, dict[str, Any]]:
    """Each method's error quantiles. The intervals in `estimates` are rewritten from the other folds' errors."""
    table = measured_table()
    truth = np.array([m.value for m in table])
    sizes = {smiles: molecule_of(smiles).heavy_atoms for smiles in {m.smiles for m in table}}
    atoms = np.array([sizes[m.smiles] for m in table])
    fold = np.array([fold_of(skeleton(m.inchikey)) for m in table])
    found: dict[str, dict[str, Any]] = {}
    for label, chosen, column in cases(table):
        name = label.split()[0]
        for method, array in estimates.items():
            rows = chosen[~np.isnan(array[chosen, column])]
            array[chosen, column + 1 : column + 3] = np.nan
            if len(rows) < _LEAST_PER_CLASS:
                continue
            value = array[:, column]
            errors = truth - value if name in SIGNED else truth / value
            found.setdefault(method, {})[label] = _classes(errors[rows], atoms[rows], name)
            for f in range(FOLDS):
                others = rows[fold[rows] != f]
                classes = _classes(errors[others], atoms[others], name)
                for k in rows[fold[rows] == f]:
                    array[k, column + 1 : column + 3] = interval(name, value[k], atoms[k], classes)
    return found


def _classes(errors: np.ndarray, atoms: np.ndarray, name: str) -> dict[str, list[float]]:
    count = min(max(len(errors) // (2 * _LEAST_PER_CLASS), 1), 6)
    edges = np.unique(np.quantile(atoms, np.linspace(0, 1, count + 1)[1:].clip(max=0.98), method="higher"))
    member = np.searchsorted(edges, atoms).clip(max=len(edges) - 1)
    low, high = np.array(
        [np.quantile(errors[member == k], [0.05, 0.95], method="weibull") for k in range(len(edges))]
    ).T
    # A biased method's interval is stretched to hold its own estimate.
    exact = 0 if name in SIGNED else 1
    low, high = ([float(f"{x:.5g}") for x in side] for side in (low.clip(max=exact), high.clip(min=exact)))
    return {"atoms": edges.tolist(), "low": low, "high": high}


def rank(estimates: Mapping[str, np.ndarray]) -> dict[str, list[str]]:
    """By mean error relative to gc-gp's on the same compounds. To pass it, a method must win by two standard errors."""
    table = measured_table()
    truth, ranking = np.array([m.value for m in table]), {}
    for name, chosen, _ in (case for case in cases(table) if case[0] in PROPERTIES):
        ratios = {GP: 1.0}
        for method, array in estimates.items():
            rows = chosen[~np.isnan(array[chosen, 0] + estimates[GP][chosen, 0])]
            if method != GP and len(rows):
                own, reference = (np.abs(a[rows, 0] - truth[rows]) for a in (array, estimates[GP]))
                margin = 2 * (own - reference).std() / len(rows) ** 0.5
                ratio = (own.mean() + margin) / reference.mean()
                ratios[method] = ratio if len(rows) >= _LEAST_EVIDENCE else max(ratio, 1.01)
        order = sorted(ratios, key=ratios.__getitem__)
        # gc-gp declines only what no method can estimate, so nothing ranked below it would be asked.
        ranking[name] = order[: order.index(GP) + 1]
    return ranking


def error_correlation(estimates: np.ndarray) -> float:
    """The rank correlation between gc-gp's errors in Tc and in Pc, given Tb, each scaled by its interval."""
    errors: dict[str, dict[str, float]] = {"Tc": {}, "Pc": {}}
    for m, (value, low, high) in zip(measured_table(), estimates[:, 3:].tolist(), strict=True):
        if m.property in errors and not np.isnan(value):
            errors[m.property][m.inchikey] = (m.value - value) / (high - low)
    both = sorted(errors["Tc"].keys() & errors["Pc"].keys())
    return round(float(spearmanr(*([errors[name][key] for key in both] for name in errors)).statistic), 3)
