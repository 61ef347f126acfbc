"""Arguments that several commands share, and their conversion."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..errors import EstimationError, shown


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"


Identifier = Annotated[
    str, Argument(help="A name, CAS number, SMILES or InChI. smiles=... forces SMILES; cut:Tb=255C,d20=0.81 is a cut.")
]
Identifiers = Annotated[list[str], Argument(help="Names, CAS numbers, SMILES, InChI, or cuts as cut:Tb=255C,d20=0.81.")]
FormatOption = Annotated[Format, Option("--format", help="A table for people, or json or csv in SI.")]
Method = Annotated[str, Option("--method", "-m", help="One of those that `gc-thermo methods` lists.")]
Order = Annotated[int | None, Option(help="The highest order of groups to use.")]
Known = Annotated[
    list[str] | None,
    Option(
        "--known",
        "-k",
        help="A value of your own, such as Tc=650K or mul=2.1cP@25C; or a stored one, as Tc=source:IUPAC. Repeatable.",
    ),
]
KnownTb = Annotated[str | None, Option("--Tb", help="A known boiling point, such as 255C, or 120C@10mmHg.")]
KnownEach = Annotated[
    list[str] | None, Option("--known", "-k", help="A value of your own, as ID:Tb=520K; for one component, Tb=520K.")
]
Data = Annotated[Path | None, Option(help="A file of your own measurements, for the -nw and -dw methods.")]
Replace = Annotated[str, Option(help="Which stored values count as gaps: estimates, compiled or none.")]
Plot = Annotated[Path | None, Option(help="Draw a picture into this .png, .svg or .pdf file.")]


def subject_of(text: str) -> Any:
    if not text.lower().startswith("cut:"):
        return text
    from ..petroleum.cut import Cut

    names = {name.lower(): name for name in ("Tb", "MW", "d20", "n20", "SG", "API", "method", "name")}
    pairs = [_pair(part) for part in text[4:].split(",")]
    keys = {key.lower() for key, _ in pairs}
    if not (keys & {"tb", "mw"} and keys <= names.keys()):
        raise EstimationError(
            f"{shown(text)} is no cut: write it like cut:Tb=255C,d20=0.81,n20=1.45 or cut:MW=200,SG=0.83"
        )
    arguments: dict[str, Any] = {names[key.lower()]: value for key, value in pairs}
    return Cut(**arguments)


def known_values(texts: list[str] | None, Tb: str | None = None) -> dict[str, str]:
    from ..identity.curve_points import is_points
    from ..identity.known_values import known_name

    known: dict[str, str] = {}
    for key, value in [*map(_pair, texts or ()), *([("Tb", Tb)] if Tb else ())]:
        name = known_name(key) or key
        if name not in known:
            known[name] = value
        elif is_points(known[name]) and is_points(value):
            known[name] += f";{value}"
        else:
            raise EstimationError(f"{name} is given twice: drop one")
    return known


def numbers(text: str, unit: str = "") -> list[float]:
    from ..physics.units import quantity

    return [quantity(part, unit) for part in text.split(",")]


def optional(text: str | None, unit: str) -> float | None:
    from ..physics.units import quantity

    return None if text is None else quantity(text, unit)


def named_numbers(texts: list[str] | None) -> dict[str, float] | None:
    return {key: numbers(value, "%")[0] for key, value in map(_pair, texts)} if texts else None


def _pair(text: str) -> tuple[str, str]:
    key, sign, value = text.rpartition("=")
    if not (sign and key.strip() and value.strip()):
        raise EstimationError(f"{shown(text)} is not NAME=VALUE: write it like Tb=255C")
    return key.strip(), value.strip()
