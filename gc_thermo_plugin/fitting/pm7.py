"""The table of computed Hfg: for the compounds that have a measured one, and for database molecules unlike them."""

import csv
import gzip
import heapq
import io
import math
import shutil
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import combinations, islice
from pathlib import Path

from rdkit import Chem
from rdkit.Chem import rdFingerprintGenerator

from .._tables import FORMAT_VERSION, table_path
from ..errors import EstimationError
from ..estimators.learned.targets import PM7
from ..estimators.measurements import Measurement, skeleton
from ..structure.molecule import Molecule, molecule_of
from .measured import database_molecules
from .mopac import heat_of_formation

FILE = "computed_pm7.csv.gz"
UNMEASURED = 2250
#: The largest molecules that are computed, in valence orbitals, and the seconds that each may take.
_MEASURED_LIMITS, _UNMEASURED_LIMITS = (235, 30), (125, 4)
_RARE_ELEMENT = Chem.MolFromSmarts("[#5,#14,#15]")
_FUSED_OR_STRAINED = Chem.MolFromSmarts("[R2,R3,r3,r4]")
_FIRST_SHELLS = rdFingerprintGenerator.GetMorganGenerator(radius=1)


def computed_table() -> list[Measurement]:
    with gzip.open(table_path(FILE), "rt", encoding="utf-8", newline="") as file:
        rows = csv.DictReader(line for line in file if not line.startswith("#"))
        return [Measurement(row["inchikey"], row["smiles"], PM7, float(row["Hfg"]), "PM7") for row in rows]


def build(measured: Iterable[Measurement], journal: Path) -> None:
    """Each result is added to `journal` at once, so that a run that is stopped goes on from there."""
    if not shutil.which("mopac"):
        raise EstimationError("the program mopac is not installed: install it, or leave out the step pm7")
    known = {m.inchikey: molecule_of(m.smiles) for m in measured}
    skeletons, candidates = set(map(skeleton, known)), dict[str, Molecule]()
    for molecule in database_molecules():
        if not molecule.unsupported and not molecule.has_isotopes and _orbitals(molecule) <= _UNMEASURED_LIMITS[0]:
            candidates.setdefault(skeleton(molecule.inchikey), molecule)
    unmeasured = [molecule for key, molecule in candidates.items() if key and key not in skeletons]
    chosen = islice(most_informative(unmeasured, list(known.values())), UNMEASURED)
    compute(known.values(), *_MEASURED_LIMITS, journal)
    compute(chosen, *_UNMEASURED_LIMITS, journal)
    write(journal)


def compute(molecules: Iterable[Molecule], most_orbitals: int, seconds: float, journal: Path) -> None:
    with journal.open("a+", encoding="utf-8", newline="", buffering=1) as file:
        file.seek(0)
        done = {row[0] for row in csv.reader(file)}
        for molecule in molecules:
            if molecule.inchikey not in done and _orbitals(molecule) <= most_orbitals:
                Hfg = heat_of_formation(molecule, seconds)
                csv.writer(file).writerow([molecule.inchikey, molecule.smiles, None if Hfg is None else round(Hfg, -1)])


def write(journal: Path) -> None:
    with journal.open(encoding="utf-8", newline="") as file:
        rows = {key: (key, smiles, f"{float(Hfg):.0f}") for key, smiles, Hfg in csv.reader(file) if Hfg}
    text = io.StringIO()
    text.write(
        f"# format_version {FORMAT_VERSION}. COMPUTED, not measured: Hfg in J/mol by PM7, uncorrected, from MOPAC.\n"
    )
    csv.writer(text, lineterminator="\n").writerows([("inchikey", "smiles", "Hfg"), *sorted(rows.values())])
    table_path(FILE).write_bytes(gzip.compress(text.getvalue().encode(), mtime=0))


def most_informative(candidates: Sequence[Molecule], measured: Sequence[Molecule]) -> Iterator[Molecule]:
    """Next comes the molecule that adds most, for its cost, of the pieces that are common but seldom covered so far."""
    pieces, worth = [_pieces(m) for m in candidates], [_worth(m) for m in candidates]
    frequency = Counter(piece for own in pieces for piece in own)
    covered = Counter(piece for molecule in measured for piece in _pieces(molecule))

    def gain(k: int) -> float:
        return worth[k] * math.fsum(math.sqrt(frequency[p] - 0.9) / (1 + covered[p]) ** 1.3 for p in pieces[k])

    # A gain can only fall, so only the head of the queue needs to be worked out again.
    queue = sorted((-gain(k), k) for k in range(len(candidates)))
    while queue:
        _, k = heapq.heappop(queue)
        if queue and (now := gain(k)) < -queue[0][0]:
            heapq.heappush(queue, (-now, k))
        else:
            covered.update(pieces[k])
            yield candidates[k]


def _orbitals(molecule: Molecule) -> int:
    return 4 * molecule.heavy_atoms + molecule.atoms.get("H", 0)


def _worth(molecule: Molecule) -> float:
    """The measurements lack P, Si and B, fused and strained rings, and the plain skeletons that show their strain."""
    mol, hydrocarbon = molecule.mol, molecule.atoms.keys() <= {"C", "H"}
    need = (
        1
        + 2.5 * mol.HasSubstructMatch(_RARE_ELEMENT)
        + 0.5 * mol.HasSubstructMatch(_FUSED_OR_STRAINED)
        + 4 * hydrocarbon
    )
    return float(need / (1 + (_orbitals(molecule) / 45) ** 2.5))


def _pieces(molecule: Molecule) -> set[Hashable]:
    """Its atoms with their neighbours, what its rings are made of, and how they are joined."""
    types, rings = molecule.view.types, [set(ring) for ring in molecule.mol.GetRingInfo().AtomRings()]
    found: set[Hashable] = set(_FIRST_SHELLS.GetSparseCountFingerprint(molecule.mol).GetNonzeroElements())
    for ring in rings:
        found.add(tuple(sorted((t.element, t.aromatic, t.degree + t.hydrogens) for t in (types[k] for k in ring))))
    for first, second in combinations(rings, 2):
        if shared := first & second:
            found.add((*sorted([len(first), len(second)]), len(shared), sum(types[k].aromatic for k in first | second)))
    return found
