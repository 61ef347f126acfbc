"""Files as spreadsheets, PubChem and RDKit write them."""

import json

import openpyxl
import pandas as pd
import pytest
from rdkit import Chem

import gc_thermo_plugin as gct
from gc_thermo_plugin.files.table import open_table

TRANS = "C/C=C/C"


def compounds(source):
    frame = gct.estimate_many(source, "joback")
    assert frame["error"].isna().all(), frame["error"].tolist()
    return frame["identity_smiles"].tolist()


@pytest.fixture
def workbook(tmp_path):
    def write(*rows, edit=lambda book: None):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        edit(book)
        book.save(tmp_path / "in.xlsx")
        return tmp_path / "in.xlsx"

    return write


@pytest.mark.parametrize(
    ("value", "form"), [(12.5, '0.0"%"'), (12.5, r"0.0\%"), (12.5, '0.0" wt %"'), (12.5, "0.0_%"), (0.125, "0.0%")]
)
def test_per_cent_signs(workbook, value, form):
    path = workbook(["yield"], [value], edit=lambda book: setattr(book.active["A2"], "number_format", form))
    table = open_table(path, {"yield": ("yield", "%")})
    assert table.number(next(table.rows()), "yield") == pytest.approx(12.5)


def test_a_formula_without_a_result_names_its_cell(workbook):
    path = workbook(["smiles", "Tb", "cost"], ["CCO", "=78+273", 1], ["CCC", None, "=2*3"], ['=A2&"C"'])
    errors = gct.estimate_many(path, "joback")["error"]
    assert "Sheet!B2" in errors[0] and errors.isna()[1] and "Sheet!A4" in errors[2]


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_passed_over(workbook, state):
    def hide(book):
        book.active.sheet_state, visible = state, book.create_sheet()
        visible.append(["smiles"]), visible.append(["CCO"])
        book.active = 1

    assert compounds(workbook(["smiles", "name", "Tb"], ["CCC"], edit=hide)) == ["CCO"]


@pytest.mark.parametrize("value", [">99 %", "> 100 <closed cup>", "first\n> <second>", "$$$$ a kg"])
def test_an_sd_value_may_start_with_anything(saved, value):
    block = Chem.MolToMolBlock(Chem.MolFromSmiles("CCO"))
    frame = gct.estimate_many(saved(f"{block}> <remark>\n{value}\n\n> <Tb>\n351.4\n\n$$$$\n", "in.sdf"), "joback")
    assert frame[["remark", "Tb"]].to_numpy().tolist() == [[value, 351.4]]


def test_a_query_in_an_sd_file(saved):
    block = Chem.MolToMolBlock(Chem.MolFromSmarts("[C,N]CO"))
    assert "query" in gct.estimate_many(saved(f"{block}$$$$\n", "in.sdf"), "joback")["error"][0]


@pytest.mark.parametrize(("text", "mol"), [("ID", "ROMol"), ("Name", "ROMol"), ("name", "Molecule"), ("CAS", "mol")])
def test_a_frames_molecules_come_before_its_names(text, mol):
    assert compounds(pd.DataFrame({text: ["water"], mol: [Chem.MolFromSmiles("CCO")]})) == ["CCO"]


@pytest.mark.parametrize(
    "content",
    [
        f"CID,CanonicalSMILES,IsomericSMILES\n62695,CC=CC,{TRANS}",
        f"CID,Canonical SMILES,Isomeric SMILES\n62695,CC=CC,{TRANS}",
        f"cid,canonicalsmiles,isosmiles\n62695,CC=CC,{TRANS}",
        f"CID,ConnectivitySMILES,SMILES\n62695,CC=CC,{TRANS}",
        'CanonicalSMILES,InChI\nCC=CC,"InChI=1S/C4H8/c1-3-4-2/h3-4H,1-2H3/b4-3+"',
    ],
)
def test_pubchems_columns_keep_the_stereochemistry(saved, content):
    assert compounds(saved(content)) == [TRANS]


@pytest.mark.parametrize("cell", ["NA", "N/A", "-", "n/a", "#N/A", "null", "—"])
def test_a_missing_identifier_leaves_the_name(saved, cell):
    assert compounds(saved(f"smiles,cas,name\n{cell},{cell},ethanol\n")) == ["CCO"]


@pytest.mark.parametrize(
    ("content", "name"),
    [('smiles,name\n"{}",x\n', "a.csv"), ("smiles\n{}\n", "a.csv"), ("{} lot 7\n", "a.smi"), ("{}\n", "a.txt")],
)
def test_cxsmiles(saved, content, name):
    extended = "OCC |(0,0,;1,0,;2,1,),$;;end$|"
    assert compounds(saved(content.format(extended), name)) == ["CCO"]


def test_json_records(saved):
    records = [{"name": "ethanol", "lot": {"n": 7}}, {"smiles": "CCC", "Tb": None}]
    assert compounds(saved(json.dumps(records, indent=1), "a.json")) == ["CCO", "CCC"]
    assert compounds(saved("\n".join(map(json.dumps, records)), "a.jsonl")) == ["CCO", "CCC"]
    with pytest.raises(gct.EstimationError, match="line 2, is not valid JSON"):
        compounds(saved('{"name": "ethanol"}\n{"name"', "a.jsonl"))
