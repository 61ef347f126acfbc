"""The learned curves and fire points on unseen compounds, beside peers that are given the same constants.

    python benchmarks/curves.py [--extra FOLDER] [--work FOLDER]

It reads the fold models that `python -m gc_thermo_plugin.fitting folds curve-folds` left in the work folder.
With --speed it only times the shipped models.
"""

import argparse
import statistics
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from math import nan
from pathlib import Path

from common import organic_records, print_table
from thermo.group_contribution.joback import Joback

import gc_thermo_plugin as gct
from gc_thermo_plugin.estimators.learned.curve_forms import CONSTANTS
from gc_thermo_plugin.estimators.learned.gc_gp_curves import SHAPES, LearnedCurves, from_structure
from gc_thermo_plugin.estimators.learned.gc_gp_fire import LearnedFirePoints
from gc_thermo_plugin.fitting.curve_data import CurveData, DataSeries, curve_data
from gc_thermo_plugin.fitting.curve_folds import Unseen, unseen
from gc_thermo_plugin.fitting.curve_scoring import ALL, NEW, Outcome, curve_scores, log_error
from gc_thermo_plugin.fitting.curve_validation import cross_validated
from gc_thermo_plugin.fitting.scoring import GIVEN, Score
from gc_thermo_plugin.resolution.sources.correlations import correlation_for
from gc_thermo_plugin.structure.molecule import molecule_of

OURS = (LearnedCurves.name, LearnedFirePoints.name)
FAMILIES = (
    "18 heavy atoms or more",
    "hydrogen-bonded",
    "polyols",
    "acids",
    "di- and triesters",
    "siloxanes and silanes",
)


def error_of(function: Callable[[float], float | None], series: DataSeries) -> float:
    """NaN where the peer has no value at one of the points."""
    with suppress(Exception):
        values = [function(T) for T in series.Ts]
        if None not in values:
            return statistics.mean(log_error(*pair) for pair in zip(values, series.values, strict=True))
    return nan


def errors(data: CurveData, compound: Unseen, name: str) -> Iterator[tuple[str, float]]:
    series, constants = data.series[name][compound.row], compound.basis.constants
    if name == "Tflash":
        # Hshieh, Fire and Materials 21 (1997) 277, in Celsius.
        Tb = constants["Tb"].value - 273.15
        yield "Hshieh", abs(273.15 - 54.5377 + 0.5883 * Tb + 0.00022 * Tb**2 - series.values[0])
    elif name == "Tautoignition":
        others = data.library.outside("skeleton", compound.fold)
        usual = statistics.median(own.values[0] for row, own in data.series[name].items() if others[row])
        yield "one constant", abs(usual - series.values[0])
    else:
        # Without its entry in the database, thermo has only its fallbacks.
        anonymous = molecule_of(data.library.smiles[compound.row])
        anonymous.record = None
        yield "thermo", error_of(correlation_for(name, anonymous, constants).T_dependent_property, series)
    if name == "mul":
        joback = error_of(lambda T: Joback(data.library.smiles[compound.row]).mul(T), series)
        yield "Joback", joback
        ours = error_of(SHAPES[name](compound.basis).function, series)
        yield "ours, where Joback has a value", ours + 0 * joback


def peers(data: CurveData, work: Path) -> list[Score]:
    outcomes: dict[tuple[str, str], list[Outcome]] = {}
    for compound in (compound for compound in unseen(data, work) if not compound.basis.Tb_is_measured):
        for name in (name for name, series in data.series.items() if compound.row in series):
            smiles, new = data.library.smiles[compound.row], data.series[name][compound.row].new
            for peer, error in errors(data, compound, name):
                outcomes.setdefault((peer, name), []).append(Outcome(smiles, error, nan, new))
    return [score for (peer, name), own in outcomes.items() for score in curve_scores(peer, name, own, True)]


def cell(score: Score | None, with_interval: bool = False) -> str:
    if not score or score.median_error is None:
        return ""
    held = f", {score.within_interval:.0%}" if with_interval else ""
    return f"{score.median_error:.3g} ({score.mean_error:.3g}){held} [{score.estimated}]"


def accuracy(extra: Path | None, work: Path) -> None:
    ours = {(s.property, s.family): s for s in cross_validated(OURS, by_family=True)}
    others, names = (
        peers(curve_data(extra), work),
        [name for name, family in ours if family == ALL and GIVEN not in name],
    )
    print("Median (mean) error, share within the interval [compounds]\n")
    for family in (ALL, NEW):
        rows = [
            [
                name,
                ours[name, family].measured,
                cell(ours[name, family], True),
                cell(ours.get((name + GIVEN, family)), True),
                "; ".join(f"{s.method} {cell(s)}" for s in others if (s.property, s.family) == (name, family)),
            ]
            for name in names
            if (name, family) in ours
        ]
        print_table([family, "measured", "from structure", "given Tb", "peers"], rows)
    print_table(["", *FAMILIES], ([name, *(cell(ours.get((name, f)), True) for f in FAMILIES)] for name in names))
    thermo = {(s.property, s.family): s for s in others if s.method == "thermo"}
    print_table(["thermo", *FAMILIES], ([name, *(cell(thermo.get((name, f))) for f in FAMILIES)] for name in SHAPES))


def speed(count: int = 300) -> None:
    """Each curve made and called once, after the constants; the peer builds thermo's objects on the same constants."""
    smiles = [record.smiles for record in organic_records(count) if not molecule_of(record.smiles).unsupported]
    dict(gct.estimate("CCCCCO").curves)
    results, molecules = [gct.estimate(text) for text in smiles], [molecule_of(text) for text in smiles]
    makers = {
        "learned curves": lambda values, molecule, name: name in values.curves and values.curves[name](300),
        "thermo's fallbacks": lambda values, molecule, name: correlation_for(
            name, molecule, values
        ).T_dependent_property(300),
    }
    rows = []
    for label, make in makers.items():
        start = time.process_time()
        for values, molecule in zip(results, molecules, strict=True):
            for name in SHAPES:
                make(values, molecule, name)
        rows.append([label, 1e3 * (time.process_time() - start) / len(smiles)])
    learned, fresh = gct.methods()[LearnedCurves.name], [molecule_of(text) for text in smiles]
    from_structure(fresh, CONSTANTS)
    start = time.process_time()
    learned.anticipate([(molecule, {}) for molecule in fresh])
    rows.append(["the regressions alone, in batches", 1e3 * (time.process_time() - start) / len(smiles)])
    print_table(["all seven curves", "ms a compound"], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--extra", type=Path, metavar="FOLDER")
    parser.add_argument("--work", type=Path, default=Path("build/fitting"), metavar="FOLDER")
    parser.add_argument("--speed", action="store_true")
    arguments = parser.parse_args()
    speed() if arguments.speed else accuracy(arguments.extra, arguments.work)
