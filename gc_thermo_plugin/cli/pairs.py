"""The command that shows a pair's record."""

from typing import Annotated

from typer import Argument, Option

from ..physics.units import quantity
from . import display
from .models import Groups, Kij, Nrtl, Without, model_options
from .options import Format, FormatOption, KnownEach, subject_of


def pair(
    first: Annotated[str, Argument(help="A name, CAS number, SMILES or cut.")],
    second: Annotated[str, Argument(help="The other component.")],
    T: Annotated[str, Option("--T", help="Temperature of the values shown, such as 350, 80C or 176F.")] = "25C",
    known: KnownEach = None,
    kij: Kij = None,
    nrtl: Nrtl = None,
    groups: Groups = None,
    without: Without = None,
    form: FormatOption = Format.table,
) -> None:
    """Show what auto uses for two components: its source, its activity coefficients and how sure they are."""
    from ..flashes.building import Setup
    from ..flashes.pair import Pair

    ids, kelvin = [first, second], quantity(T, "K")
    found = Pair(Setup(list(map(subject_of, ids)), **model_options(ids, "auto", known, kij, groups, nrtl, without)))
    if form is Format.json:
        display.show_json(found.as_dict(kelvin))
    elif form is Format.csv:
        solutions = zip(found.names, found.names[::-1], found.ln_gamma_inf(kelvin), strict=True)
        rows = [[solute, solvent, kelvin, e.value, e.low, e.high, e.kind, e.source] for solute, solvent, e in solutions]
        display.show_csv(["solute", "solvent", "T", "ln_gamma_inf", "low", "high", "kind", "source"], rows)
    else:
        print(found.report(kelvin))
