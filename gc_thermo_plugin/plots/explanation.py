"""An additive method's working, laid out to be checked by hand."""

import math
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any

import numpy as np

from ..argument_types import FilePath
from ..errors import EstimationError, shown
from ..estimators.estimation import estimate
from ..estimators.provider_calls import checked_options
from ..estimators.published.additive import AdditiveMethod
from ..files.writing import replacing
from ..identity.known_values import Known
from ..identity.subjects import Identifier, identify
from ..plugins import methods, provider_named
from ..provider import written
from ..results import Estimates, remarks
from ..structure.fragmenter import Fragmentation
from ..structure.molecule import Molecule
from ..text_tables import html_table, text_table


@dataclass(frozen=True, repr=False)
class Explanation:
    """Prints as the groups, their contributions, the sums and the equations. A notebook shows the picture too."""

    estimates: Estimates
    _method: AdditiveMethod
    _molecule: Molecule
    _found: Fragmentation

    @property
    def uncovered(self) -> tuple[int, ...]:
        """The atoms that no group covers, counted from 0 in the order of the input."""
        return self._found.uncovered

    def table(self) -> tuple[list[str], list[list[Any]]]:
        """A header, and a row for each group with its contribution to each column; then the row of sums."""
        method, counts = self._method, self._found.counts()
        header = ["order", "group", "count", *method.columns]
        groups, cells = method.fragmenter.groups, method.contributions[list(counts)]
        rows = [
            [groups[row].order, groups[row].label, n, *own]
            for (row, n), own in zip(counts.items(), cells.tolist(), strict=True)
        ]
        if not self.uncovered:
            weights = method.weights(self._molecule, self._found)
            rows.append([None, "sum S", None, *method.sums(self._molecule, self._found).values()])
            if weights.shape[1] > 1:
                header.append("sum of nu")
                rows = [[*row, nu] for row, nu in zip(rows, [*weights[:, 1].tolist(), None], strict=True)]
        return header, [[None if isinstance(x, float) and math.isnan(x) else x for x in row] for row in rows]

    def equations(self) -> list[str]:
        """Each property's equation, with the sums that it takes and its result."""
        lines = []
        for name, equation in self._method.equations.items():
            if name in self.estimates:
                e = self.estimates[name]
                result = written(e.value, e.unit) + (", as given" if e.kind == "user" else "")
                atoms = f", atoms = {sum(self._molecule.atoms.values())}" * ("atoms" in equation.uses)
                lines.append(f"{name} = {equation.text}  [sums of {', '.join(equation.columns)}{atoms}]  ->  {result}")
        return lines

    def svg(self) -> str:
        """The molecule with its groups coloured, as the text of an SVG file."""
        return self._picture("svg").decode()

    def save(self, path: FilePath) -> None:
        """The molecule with its groups coloured and a legend, as SVG or PNG by the file's suffix."""
        if (kind := Path(path).suffix.lower()[1:]) not in ("svg", "png"):
            raise EstimationError(f"{path} is not a picture's name: end it in .svg or .png")
        with replacing(Path(path)) as temporary:
            temporary.write_bytes(self._picture(kind))

    def _picture(self, kind: str) -> bytes:
        from .groups import draw_groups

        return draw_groups(self._molecule, self._method.fragmenter.groups, self._found, self._title, kind)

    @property
    def _title(self) -> str:
        return f"{self.estimates.name} by {self._method.name}"

    def _blocks(self, columns: int) -> list[tuple[list[str], list[list[str]]]]:
        """The table as text, cut into blocks of so many columns."""
        header, rows = self.table()
        text = [[str(x or "") for x in row[:3]] + ["-" if x is None else f"{x:.7g}" for x in row[3:]] for row in rows]
        parts = np.array_split(np.arange(3, len(header)), math.ceil((len(header) - 3) / columns))
        return [
            ([*header[:3], *(header[k] for k in part)], [[*r[:3], *(r[k] for k in part)] for r in text])
            for part in parts
        ]

    def __repr__(self) -> str:
        tables = [text_table(*block) for block in self._blocks(7)]
        return "\n\n".join(
            filter(None, [self._title, *tables, "\n".join(self.equations()), "\n".join(remarks(self.estimates))])
        )

    def _repr_html_(self) -> str:
        lines = "".join(f"<li>{escape(line)}</li>" for line in self.equations() + remarks(self.estimates))
        return f"<div>{self.svg().partition('?>')[2]}</div>{html_table(*self._blocks(99)[0])}<ul>{lines}</ul>"


def explain(
    identifier: Identifier, method: str = "marrero-gani", *, order: int | None = None, known: Known | None = None
) -> Explanation:
    """How a published method arrives at its estimates. A failed fragmentation shows the uncovered atoms.

    >>> round(explain("CCC(C)(C)O", method="joback").estimates["Tb"].value, 2)  # in K
    402.95
    """
    provider = provider_named(method)
    if not isinstance(provider, AdditiveMethod):
        additive = ", ".join(name for name, p in methods().items() if isinstance(p, AdditiveMethod))
        raise EstimationError(f"{method} is no sum over a fixed table of groups: use one of {additive}")
    options, subject = checked_options(provider, order=order), identify(identifier, known)
    molecule = subject.molecule("explain one of the molecules of its mixture")
    if reason := provider.declines(molecule):
        raise EstimationError(f"{method} declines {shown(subject.name)}: {reason}")
    found = provider.fragment(molecule, options.get("order", provider.orders))
    return Explanation(estimate(subject, method, order=order), provider, molecule, found)
