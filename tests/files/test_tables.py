import csv
import json

import openpyxl
import pytest
from rdkit import Chem

import gc_thermo_plugin as gct
from gc_thermo_plugin.files import text
from gc_thermo_plugin.files.writing import write_file

CLEAN = "name,smiles,Tb\néthanol,CCO,351.4\nhexane,CCCCCC,\n"


def results(path):
    return gct.estimate_many(path, "joback")[["Tb", "Tc"]].to_numpy().ravel().tolist()


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        (CLEAN, "utf-8-sig"),
        (CLEAN.replace(",", "\t"), "utf-16"),
        (CLEAN, "utf-16-be"),
        (CLEAN.replace("\n", "\r\n"), "cp1252"),
        (CLEAN.replace("\n", "\r"), "utf-8"),
        ("Name;SMILES;Tb (°C)\néthanol;CCO;78,25\nhexane;CCCCCC;n/a\n", "cp1252"),
        ("Solvents, by name\n\n NAME , Smiles ,TB [K],,\n\néthanol,CCO,351.4,,\n,,\nhexane,CCCCCC\n\n", "utf-8"),
        ("sep=;\nsmiles;Tb_F\nCCO;172.85\nCCCCCC;\n", "utf-8"),
        ('smiles,Tb\nCCO,"351,4"\nCCCCCC,\n', "utf-8"),
        ("smiles,Tb\n,°C\nCCO,78.25\nCCCCCC,\n", "utf-8"),
        ("smiles,Tb\n,-\nCCO,351.4\nCCCCCC,\n", "utf-8"),
        ("smiles,Tb（℃）\nCCO,７８．２５\nCCCCCC,\n", "utf-8"),
        ("cas,Tb\n64-17-5,78.25 C\n110-54-3,\n", "utf-8"),
    ],
)
def test_files_as_people_save_them(saved, content, encoding):
    assert results(saved(content, "other.csv", encoding)) == pytest.approx(results(saved(CLEAN)))


def test_workbook_and_sd_file(saved, tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Notes"])
    sheet = workbook.create_sheet()
    for row in (["Solvents"], [], ["SMILES", "Tb (°C)"], ["CCO", 78.25], ["CCCCCC"]):
        sheet.append(row)
    workbook.save(tmp_path / "in.xlsx")
    ethanol, hexane = (Chem.MolToMolBlock(Chem.MolFromSmiles(smiles)) for smiles in ("CCO", "CCCCCC"))
    sdf = saved(f"{ethanol}> <Tb [K]>\n351.4\n\n$$$$\n{hexane}$$$$\n", "in.sdf")
    assert results(tmp_path / "in.xlsx") == pytest.approx(results(saved(CLEAN)))
    assert results(sdf) == pytest.approx(results(saved(CLEAN)))
    broken = gct.estimate_many(saved(f"junk\n$$$$\n{hexane}$$$$\n", "in.sdf"), "joback")
    assert broken["error"].isna().tolist() == [False, True]


def test_lists(saved):
    smi = gct.estimate_many(saved("CO wood alcohol\nCCO\n", "in.smi"), "joback")
    assert smi["name"][0] == "wood alcohol" and smi["error"].isna().all()
    assert gct.estimate_many(saved("1,2-dichloroethane\nacetic acid\n", "in.txt"), "joback")["error"].isna().all()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xd0\xcf\x11\xe0 old", "Excel"),
        (b"PK\x03\x04 broken", "not a readable xlsx"),
        (bytes(range(256)), "not text"),
        ("a,b\n1,2\n", "no column"),
        ("smiles,Tb (K),Tb (C)\nCCO,1,2\n", "both give Tb"),
        ("smiles,Tb (bar)\nCCO,1\n", "unit"),
        ('smiles,name\nCCO,"open\nCCC,x\n', "never closed"),
        ("smiles\n" + "C" * 200_000, "limit"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_files(saved, content, cause):
    with pytest.raises(gct.EstimationError, match=cause):
        gct.estimate_many(saved(content), "joback")


def test_the_size_limit(saved, monkeypatch):
    monkeypatch.setattr(text, "MAX_BYTES", 10)
    with pytest.raises(gct.EstimationError, match="above the limit"):
        gct.estimate_many(saved(CLEAN))


def test_ambiguous_cells_cost_only_their_row(saved):
    errors = gct.estimate_many(saved('smiles,Tc\nCCO,"1,234"\nCCO,514,0\nCCO,514\n'), "joback")["error"]
    assert "ambiguous" in errors[0] and "3 cells" in errors[1] and errors.isna()[2]


def test_text_stays_text(tmp_path):
    row = ["=1+1", "@SUM(A1)", "-5.5", "+cmd|x", "a\rb", 2.5]
    for suffix in ("csv", "xlsx", "jsonl"):
        write_file(tmp_path / f"out.{suffix}", ["=a", *"bcdef"], [row])
    with (tmp_path / "out.csv").open(newline="") as file:
        assert list(csv.reader(file)) == [["'=a", *"bcdef"], ["'=1+1", "'@SUM(A1)", "-5.5", "'+cmd|x", "a\nb", "2.5"]]
    cells = openpyxl.load_workbook(tmp_path / "out.xlsx").active[2]
    assert [cell.data_type for cell in cells] == [*"sssss", "n"] and cells[0].value == "=1+1"
    assert list(json.loads((tmp_path / "out.jsonl").read_text()).values()) == row


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_an_interrupted_write_leaves_the_old_file(saved, name):
    def rows():
        yield [1]
        raise KeyboardInterrupt

    path = saved("old", name)
    with pytest.raises(KeyboardInterrupt):
        write_file(path, ["a"], rows())
    assert list(path.parent.iterdir()) == [path] and path.read_text() == "old"
