"""The options that choose a mixture's model."""

import re
from typing import Annotated, Any

from typer import Option

from ..errors import EstimationError, shown
from ..mixtures.models import MODELS
from .options import known_values, numbers

DEFAULT_MODEL = "auto"
Model = Annotated[str, Option(help=f"One of {', '.join(MODELS)}.")]
Kij = Annotated[str | None, Option(help="PPR78, or the pairs' values in the order 12,13,...,23,...; - skips a pair.")]
Nrtl = Annotated[
    list[str] | None,
    Option(help="NRTL parameters of your own, as '1-2:b12,b21,alpha' for components 1 and 2; b in K. Repeatable."),
]
Liquids = Annotated[int | None, Option(help="2 looks for a second liquid and 1 does not. auto looks by default.")]
Without = Annotated[list[str] | None, Option(help="What auto leaves out: UNIFAC-2.0, or measured.")]
AllowMissing = Annotated[bool, Option("--allow-missing", help="Let a named model take missing parameters as zero.")]
Groups = Annotated[list[str] | None, Option(help="UNIFAC subgroups of your own, as 'ID:CH3*2+CH2*4'. Repeatable.")]


def model_options(
    ids: list[str],
    model: str,
    known: list[str] | None,
    kij: str | None,
    groups: list[str] | None,
    nrtl: list[str] | None = None,
    without: list[str] | None = None,
) -> dict[str, Any]:
    """The arguments of `flasher`."""
    options: dict[str, Any] = {"model": model, "known": list(map(known_values, _by_component(known, ids)))}
    options |= {"without": without, "nrtl": dict(_nrtl_pair(text, len(ids)) for text in nrtl) if nrtl else None}
    if groups:
        terms = [
            [term.partition("*") for text in own for term in text.split("+")] for own in _by_component(groups, ids)
        ]
        options["groups"] = [{name.strip(): numbers(n or "1")[0] for name, _, n in own} or None for own in terms]
    if kij and kij.upper() != "PPR78":
        pairs = [(i, j) for i in range(len(ids)) for j in range(i + 1, len(ids))]
        if len(values := kij.replace(",", " ").split()) != len(pairs):
            raise EstimationError(f"--kij has {len(values)} values for {len(pairs)} pairs: give one for each")
        given = {pair: numbers(value)[0] for pair, value in zip(pairs, values, strict=True) if value != "-"}
        return options | {"kij": given}
    return options | {"kij": kij}


def _nrtl_pair(text: str, size: int) -> tuple[tuple[int, int], list[float]]:
    found = re.fullmatch(r"\s*(\d+)-(\d+):(.+)", text)
    if not found or not all(1 <= int(place) <= size for place in found.group(1, 2)):
        raise EstimationError(
            f"--nrtl {shown(text)} names no pair: begin it with the places of two components, as in '1-2:-55,670,0.3'"
        )
    return (int(found[1]) - 1, int(found[2]) - 1), numbers(found[3])


def _by_component(texts: list[str] | None, ids: list[str]) -> list[list[str]]:
    found: list[list[str]] = [[] for _ in ids]
    for text in texts or ():
        # An identifier may hold a colon, as a cut does, and so may a value that chooses a source.
        match = re.search(r"=\s*source\s*:.*", text, re.IGNORECASE)
        head, choice = (text[: match.start()], match[0]) if match else (text, "")
        owner, _, rest = head.rpartition(":")
        rest += choice
        if owner not in ids and (owner or len(ids) > 1):
            raise EstimationError(f"{shown(text)} names no component: begin it with one, as in '{ids[0]}:{rest}'")
        found[ids.index(owner) if owner else 0].append(rest)
    return found
