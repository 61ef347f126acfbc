"""The order of sources, as the reasons why a value that no other rule rejects is still not the selected one."""

from typing import NamedTuple

from ...provider import Estimate, Kind
from .definition import Example, Stage, rule


class Standing(NamedTuple):
    """A source's kind, beside what was selected in its place and the `replace` that held."""

    kind: Kind
    selected: Estimate | None
    is_users_choice: bool
    replace: str


@rule("your-value-first", Stage.RANK, routine=True, example=Example("toluene", "Tc", {"Tc": "source:IUPAC"}))
def your_value_first(standing: Standing) -> str | None:
    """Your own value, or the source that you have chosen, comes before any other."""
    return "your value comes first" if standing.is_users_choice else None


@rule("stored-estimate", Stage.RANK, routine=True, example=Example("safrole", "Tc"))
def stored_estimate(standing: Standing) -> str | None:
    """The estimates that `chemicals` stores, by Joback and others, count as gaps."""
    return "it is an estimate" if standing.kind == "estimated" and standing.replace != "none" else None


@rule("unsourced-compilation", Stage.RANK, routine=True, example=Example("toluene", "Tc"))
def unsourced_compilation(standing: Standing) -> str | None:
    """A compilation comes after any measurement. With `replace="compiled"` it counts as a gap."""
    is_measured = standing.selected is not None and standing.selected.kind == "measured"
    if standing.kind == "compiled" and (is_measured or standing.replace == "compiled"):
        return "it is an unsourced compilation"
    return None


@rule("lower-rank", Stage.RANK, routine=True, example=Example("toluene", "Tc"))
def lower_rank(standing: Standing) -> str | None:
    """Among sources of one kind, thermo's order holds. A value that follows exactly from others comes first too."""
    return (
        f"the value from {standing.selected.source} comes first" if standing.selected else "another source comes first"
    )
