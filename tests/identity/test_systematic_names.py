import os
import subprocess
import sys

import pytest
from rdkit import Chem

import gc_thermo_plugin as gct
from gc_thermo_plugin.identity import opsin as parser
from gc_thermo_plugin.identity.identifiers import read

ESTER = "2-ethyl-3-methylhexyl 3-methylbutanoate"


@pytest.mark.parametrize(
    ("name", "smiles"),
    [(ESTER, "CCCC(C)C(CC)COC(=O)CC(C)C"), ("(Z)–7–Fluorotridec–4–en–2–ol", r"CC(O)C/C=C\CC(F)CCCCCC")],
)
def test_a_name_that_the_database_lacks(name, smiles, opsin):
    identity = gct.estimate(name, "joback").identity
    assert identity.smiles == Chem.CanonSmiles(smiles) and "OPSIN" in identity.match


@pytest.mark.parametrize(
    ("name", "cause"),
    [("fluoromethylnonadecane", "several isomers"), ("cresol", "m-cresol"), ("potassium 7-fluorotridecanoate", "salt")],
)
def test_ambiguous_and_multi_fragment_answers_are_refused(name, cause, opsin):
    with pytest.raises(gct.EstimationError, match=cause):
        read(name)


def test_one_java_process_reads_a_whole_batch(opsin, monkeypatch):
    started, start = [], subprocess.Popen
    parser._stop_all()
    monkeypatch.setattr(subprocess, "Popen", lambda *args, **options: started.append(args) or start(*args, **options))
    names = [f"{a}-fluoro-{b}-chloroicosane" for a in range(1, 16) for b in range(1, 16)]
    frame = gct.estimate_many(names, "joback", 2)
    assert frame["error"].isna().all() and len(started) == 1


def test_without_opsin_the_refusal_says_how_to_get_it(no_opsin):
    with pytest.raises(gct.EstimationError, match=r"libopsin-java.*OPSIN_JAR"):
        read(ESTER)


def test_a_jar_that_is_not_opsin(monkeypatch, saved, opsin):
    monkeypatch.setenv("OPSIN_JAR", str(saved("no jar", "other.jar")))
    with pytest.raises(gct.EstimationError, match="does not start"):
        read(ESTER)


@pytest.fixture
def stand_in(monkeypatch, tmp_path, saved):
    """A Java with no compiler, whose parser knows one name and hangs on the others."""
    if os.name != "posix":
        pytest.skip("the stand-in is a script")
    script = f"""#!{sys.executable}
import sys, time
if "-jar" in sys.argv:
    for line in sys.stdin:
        print({{"methane": "C", "knownane": "CCF"}}.get(line.strip()) or time.sleep(60), flush=True)
"""
    saved(script, "java").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("OPSIN_JAR", str(saved("", "opsin.jar")))


def test_a_late_answer_costs_only_its_name(stand_in, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(gct.EstimationError, match="no answer within"):
        patch.setattr(parser, "NAME_LIMIT", 0.2)
        read("unobtainol")
    assert read("knownane").smiles == "CCF"


def test_a_java_that_hides_ambiguity_gives_a_warning(stand_in):
    assert "had to guess" in read("knownane").doubt
