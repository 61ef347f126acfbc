from collections import Counter

import pytest
from rdkit import Chem
from thermo.group_contribution.joback import Joback

import gc_thermo_plugin as gct
from gc_thermo_plugin.estimators.measurements import measured_table

THERMO_NAMES = {
    "Tb": "Tb",
    "Tm": "Tm",
    "Pc": "Pc",
    "Vc": "Vc",
    "Hfg": "Hf",
    "Gfg": "Gf",
    "Hvap_Tb": "Hvap",
    "Hfus_Tm": "Hfus",
}

# Where only one of the two finds a cover. Where both do, the values must agree.
ONLY_OURS = {
    "thermo's aldehyde pattern leaves out aromatic aldehydes": "a[CH]=O",
    "thermo counts the oxygen of an anhydride in two ester groups": "O=[#6][#8][#6]=O",
    "thermo counts the carbonyl of a carbonate in two ester groups": "[#8][#6](=O)[#8]",
    "thermo does not split a nitrate into -O- and -NO2": "O[N+](=O)[O-]",
}
ONLY_THERMO = {
    "thermo takes hydrogen cyanide for -CN, which has no hydrogen": "[CH]#N",
    "thermo takes an azoxy group for neutral nitrogen and oxygen groups": "N=[N+][O-]",
}


def test_the_critical_temperature_takes_a_known_boiling_point():
    theirs = Joback("Clc1ccc(Cl)cc1")
    result = gct.estimate("Clc1ccc(Cl)cc1", "joback", known={"Tb": 447})
    assert result["Tc"].value == pytest.approx(theirs.Tc(theirs.counts, Tb=447))
    assert result["Pc"].value == pytest.approx(theirs.Pc(theirs.counts, theirs.atom_count))
    assert gct.estimate("Clc1ccc(Cl)cc1", "joback")["Tb"].value == pytest.approx(theirs.Tb(theirs.counts))


def difference(mol, ours, theirs):
    """None where the two agree, else the kind of difference."""
    if (theirs.status == "OK") != bool(ours):
        kinds = ONLY_OURS if ours else ONLY_THERMO
        found = (kind for kind, smarts in kinds.items() if mol.HasSubstructMatch(Chem.MolFromSmarts(smarts)))
        return next(found, f"unexplained: {Chem.MolToSmiles(mol)} {theirs.status}")
    if not ours:
        return None
    for name, key in THERMO_NAMES.items():
        try:
            expected = getattr(theirs, key)(theirs.counts, *[theirs.atom_count] * (key == "Pc"))
        except TypeError:
            expected = None
        if name in ours and expected is not None and ours[name].value != pytest.approx(expected, rel=1e-6, abs=1e-9):
            return f"unexplained: {Chem.MolToSmiles(mol)} {name} {dict(ours.groups)} {theirs.counts}"
    if "Cpg" in ours and ours.Cpg(500) != pytest.approx(theirs.Cpig(500)):
        return f"unexplained: {Chem.MolToSmiles(mol)} Cp"
    if "Tc" in ours and ours["Tc"].value != pytest.approx(theirs.Tc(theirs.counts)):
        return f"unexplained: {Chem.MolToSmiles(mol)} Tc"
    return None


def test_against_thermo_on_database_compounds():
    kinds, agreeing = Counter(), 0
    for smiles in sorted({m.smiles for m in measured_table() if m.property == "Tb"})[::4]:
        mol, ours = Chem.MolFromSmiles(smiles), gct.estimate(f"smiles={smiles}", "joback")
        kind = difference(mol, ours, Joback(mol))
        kinds[kind] += 1
        agreeing += bool(ours) and kind is None
    assert not [kind for kind in kinds if kind and kind.startswith("unexplained")]
    assert agreeing > 1300
