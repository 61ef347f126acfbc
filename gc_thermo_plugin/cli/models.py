"""The options that choose a mixture's model."""

from typing import Annotated, Any

from typer import Option

from ..errors import EstimationError, shown
from .options import known_values, numbers

Model = Annotated[str, Option(help="PR, SRK or UNIFAC (Dortmund).")]
Kij = Annotated[str | None, Option(help="PPR78, or the pairs' values in the order 12,13,...,23,...")]
AllowMissing = Annotated[bool, Option("--allow-missing", help="Take unpublished UNIFAC parameters as zero.")]
Groups = Annotated[list[str] | None, Option(help="UNIFAC subgroups of your own, as 'ID:CH3*2+CH2*4'. Repeatable.")]


def model_options(
    ids: list[str], model: str, known: list[str] | None, kij: str | None, groups: list[str] | None
) -> dict[str, Any]:
    """The arguments of `flasher`."""
    options: dict[str, Any] = {"model": model, "known": list(map(known_values, _by_component(known, ids)))}
    if groups:
        terms = [
            [term.partition("*") for text in own for term in text.split("+")] for own in _by_component(groups, ids)
        ]
        options["groups"] = [{name.strip(): numbers(n or "1")[0] for name, _, n in own} or None for own in terms]
    if kij and kij.upper() != "PPR78":
        pairs = [(i, j) for i in range(len(ids)) for j in range(i + 1, len(ids))]
        if len(values := numbers(kij)) != len(pairs):
            raise EstimationError(f"--kij has {len(values)} values for {len(pairs)} pairs: give one for each")
        return options | {"kij": dict(zip(pairs, values, strict=True))}
    return options | {"kij": kij}


def _by_component(texts: list[str] | None, ids: list[str]) -> list[list[str]]:
    found: list[list[str]] = [[] for _ in ids]
    for text in texts or ():
        owner, _, rest = text.rpartition(":")
        if owner not in ids and (owner or len(ids) > 1):
            raise EstimationError(f"{shown(text)} names no component: begin it with one, as in '{ids[0]}:{rest}'")
        found[ids.index(owner) if owner else 0].append(rest)
    return found
