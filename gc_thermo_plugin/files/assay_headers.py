"""The headers of assay files. Some state a condition, as `Density @ 15C` and `D1160 at 10 mmHg` do."""

import re
import unicodedata
from collections.abc import Iterator, Mapping

from ..petroleum.conversions import KINDS
from ..physics.units import quantity

Meaning = tuple[str, str | None]
BASES = {"volume": ("vol", "volume", "lv", "v"), "mass": ("wt", "mass", "weight", "w"), "mole": ("mol", "mole")}
#: The tests, each of which is also the key of its column of temperatures.
TESTS = tuple(dict.fromkeys(KINDS.values()))
_LEADS = {
    "share": ("", "yield"),
    "cumulative": ("cumulative", "cum", "cum.", "cumulative yield", "distilled", "recovered"),
}
_PERCENT = ("%", " %", " pct", " percent", " fraction", "")
_TEMPERATURES = ("t", "temp", "temperature", "boiling point", "aet", "vapor temperature", "vapour temperature")
_FIXED: dict[str, Meaning] = {
    **{
        " ".join(form.split()): (f"{role} {basis}".strip(), "%")
        for basis, words in {**BASES, "": ("",)}.items()
        for word in words
        for mark in _PERCENT
        for role, leads in _LEADS.items()
        for lead in leads
        for form in (
            f"{lead} {word}{mark}",
            f"{lead} {mark} {word}",
            f"{lead} {mark}{word}",
            f"{word}{mark} {lead}",
            f"{lead} ({word}{mark})",
            f"{lead} [{word}{mark}]",
            f"{lead} ({mark.strip()} {word})",
        )
        if len(form.strip(" ()[]")) > 1 or "%" in form
    },
    **dict.fromkeys(_TEMPERATURES, ("T", "K")),
    **dict.fromkeys(("tb", "nbp", "mean boiling point", "mid boiling point", "vabp", "meabp"), ("Tb", "K")),
    **{
        f"{prefix}{spelling}{suffix}": (test, "K")
        for name, test in KINDS.items()
        for spelling in {re.sub(r"^d(?=\d)", f"d{gap}", name.lower()) for gap in ("", " ", "-")}
        for prefix in ("", "astm ", "t ")
        for suffix in ("", " temp", " temperature", " aet")
    },
    **dict.fromkeys(("start", "from", "ibp", "initial", "cut start", "start temperature"), ("start", "K")),
    **dict.fromkeys(("end", "to", "fbp", "final", "cut end", "end temperature", "end point"), ("end", "K")),
    **dict.fromkeys(("range", "boiling range", "cut range", "tbp range", "temperature range"), ("range", "K")),
    **dict.fromkeys(("cut", "tbp cut", "cut points"), ("cut", "K")),
    **dict.fromkeys(("p", "pressure"), ("P", "Pa")),
    **dict.fromkeys(("d20", "density"), ("d20", "g/cm3")),
    **dict.fromkeys(("sg", "specific gravity", "relative density"), ("SG", "")),
    **dict.fromkeys(("api", "api gravity", "°api", "gravity (api)", "gravity (°api)"), ("API", "")),
    **dict.fromkeys(("n20", "ri", "refractive index"), ("n20", "")),
    **dict.fromkeys(("name", "component"), ("name", None)),
    **{
        name + unit: ("MW", "")
        for name in ("mw", "molar mass", "molecular weight", "mol wt")
        for unit in ("", " (g/mol)", " [g/mol]", " g/mol", ", g/mol", " (kg/kmol)")
    },
    "matched": ("matched", None),
}
# These are matched against a header's words, without its brackets, commas, "@" and "at".
_AT = r"(?P<degrees>\d+(?:\.\d+)?) ?(?P<scale>[cfk])?"
_DENSITY_UNIT = r"(?: (?:g/cm3|g/cc|g/ml|kg/l|kg/m3))?"
_DENSITY = re.compile(
    rf"(?:liquid )?(?:density|rho|d(?= ?(?:15|20|25|60)(?!\d))){_DENSITY_UNIT} ?{_AT}(?:/4 ?c?)?{_DENSITY_UNIT}"
)
_GRAVITY = re.compile(
    r"(?:sg|specific gravity|relative density) (?:60 ?f?(?:/60 ?f?)?|15(?:\.\d+)? ?c?(?:/15[.\d]* ?c?)?)"
)
_VISCOSITY_UNIT = r"cst|mm2/s|m2/s|cp|mpa[ .·]?s|pa[ .·]?s"
_VISCOSITY = re.compile(
    rf"(?P<kinematic>kinematic |kin\.? |k)?(?:dynamic )?(?:viscosity|visc\.?|v)(?: (?P<before>{_VISCOSITY_UNIT}))?"
    rf" ?{_AT}(?: (?P<after>{_VISCOSITY_UNIT}))?"
)
_PRESSURE = re.compile(r"\b\d+(?:\.\d+)? ?(?:mm ?hg|torr|kpa|mbar|pa|atm|bar)\b")


class _Vocabulary(Mapping[str, Meaning]):
    """The key of a density or a viscosity holds its temperature in K, and that of a viscosity its unit too."""

    def __getitem__(self, header: str) -> Meaning:
        if header in _FIXED:
            return _FIXED[header]
        words = _words(header)
        if found := _DENSITY.fullmatch(words):
            return "d20" if (T := _temperature(found)) == 293.15 else f"density {T}", "g/cm3"
        if _GRAVITY.fullmatch(words):
            return "SG", ""
        if found := _VISCOSITY.fullmatch(words):
            if unit := found["before"] or found["after"] or (found["kinematic"] and "cSt"):
                return f"viscosity {_temperature(found)} {unit}", ""
        elif _PRESSURE.search(words):
            name = re.sub(r" [cfk]$", "", " ".join(_PRESSURE.sub("", words).split()))
            if _FIXED.get(name, ("",))[0] in ("T", *TESTS):
                return _FIXED[name]
        raise KeyError(header)

    def __iter__(self) -> Iterator[str]:
        return iter(_FIXED)

    def __len__(self) -> int:
        return len(_FIXED)


VOCABULARY = _Vocabulary()


def _words(header: str) -> str:
    plain = re.sub(r"(?<=\d),(?=\d)", ".", unicodedata.normalize("NFKC", header.replace("º", "°")).lower())
    return " ".join(re.sub(r"[()\[\],@_]|\bat\b|°|deg\b|deg(?=[cf]\b)", " ", plain).split())


def _temperature(found: re.Match[str]) -> float:
    """The trade's bare 60 and 210 are in Fahrenheit; its bare 15, 20, 40 and 100 are in Celsius."""
    scale = found["scale"] or ("f" if float(found["degrees"]) in (60, 210) else "c")
    return round(quantity(found["degrees"] + scale, "K"), 2)


def stated_pressure(text: str) -> str | None:
    """The pressure in a header such as `D1160 at 10 mmHg (C)`. An atmospheric equivalent temperature is at 1 atm."""
    words = _words(text)
    if "aet" in words.split():
        return "1 atm"
    return found[0] if (found := _PRESSURE.search(words)) else None


def stated_scale(header: str) -> str:
    """The unit of temperature in such a header, or nothing."""
    return next((word for word in _words(header).split() if word in ("c", "f", "k")), "")
