"""The state of a cut as plain lists and numbers, from which the same cut is made again without a new search."""

from collections.abc import Mapping
from dataclasses import astuple
from typing import Any

import numpy as np

from ..physics.viscosity import WaltherLine
from ..provider import Estimate
from .candidates import Candidates, shipped


def plain_state(state: Mapping[str, Any]) -> dict[str, Any]:
    """`state` holds the attributes of a `Cut`. Of the candidates, only those in its mixture are kept."""
    candidates, x = state["_candidates"], state["_x"]
    present = np.flatnonzero(x).tolist()
    Tb, line = state.get("_estimated_Tb"), state.get("_fitted_line")
    own = [_row(candidates, k) for k in present] if not candidates.are_shipped else None
    return {
        "name": state["_name"],
        "measured": dict(state["_measured"]),
        "method": state["_method"],
        "MW": state.get("_given_MW"),
        "estimated_Tb": Tb and [*Tb[:-1], list(Tb.notes)],
        "viscosities": list(map(list, state.get("_viscosities", ()))),
        "line": line and list(map(float, astuple(line))),
        "mixture": [[candidates.smiles[k], candidates.series[k], float(x[k])] for k in present],
        "own_candidates": own,
    }


def built_state(plain: Mapping[str, Any]) -> dict[str, Any]:
    mixture, Tb, line = plain["mixture"], plain["estimated_Tb"], plain["line"]
    if plain["own_candidates"]:
        candidates, x = Candidates.from_rows(plain["own_candidates"]), np.array([share for *_, share in mixture])
    else:
        candidates, shares = shipped(), {(smiles, series): share for smiles, series, share in mixture}
        x = np.array([shares.get(key, 0.0) for key in zip(candidates.smiles, candidates.series, strict=True)])
    return {
        "_name": plain["name"],
        "_measured": dict(plain["measured"]),
        "_method": plain["method"],
        "_given_MW": plain["MW"],
        "_estimated_Tb": Tb and Estimate._make([*Tb[:-1], tuple(Tb[-1])]),
        "_viscosities": tuple(map(tuple, plain["viscosities"])),
        "_fitted_line": line and WaltherLine(*line),
        "_candidates": candidates,
        "_x": x,
    }


def _row(candidates: Candidates, k: int) -> dict[str, Any]:
    numbers = {key: float(column[k]) for key, column in candidates.columns.items()}
    return {"smiles": candidates.smiles[k], "family": candidates.families[k], "series": candidates.series[k], **numbers}
