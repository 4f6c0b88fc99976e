"""Excel workbooks, and the formats that are refused by name."""

import datetime
import io
import zipfile

import pytest
from read.plain_tables import plain_table
from read.support import distances_of, spelled, workbook

from nnet_core._read.groups import read_groups
from nnet_core._read.tables import read_rows

TABLE = [["id", "x", "y", "z"], ["a", 1, 0, 1], ["b", 1, 1, 0]]


def rewritten(content, change):
    """The workbook with `change` applied to the XML of its first sheet."""
    result = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheet1" in name else old.read(name))
    return result.getvalue()


@pytest.mark.parametrize("seed", range(8))
def test_a_sheet_gives_what_its_text_gives(seed, load):
    plain = plain_table(seed)
    rows = [[int(c) if c.isdigit() else c or None for c in row] for row in plain.rows]
    if seed % 2:
        rows = [["My table"], [], *([None, *row] for row in rows)]
        rows[0].insert(0, None)
    data = load(workbook(rows))
    assert (list(data.labels), load.warnings) == (plain.names, [])
    assert distances_of(data) == pytest.approx(plain.distances)


def test_names_stay_text_and_numbers_keep_their_digits(load):
    names, third = ["007", 'a, "b", c; d', "NA"], 0.123456789012345
    rows = [[None, *names], [names[0], 0], [names[1], third, 0], [names[2], 2, 1e-7, 0]]
    matrix = load(workbook(rows))
    assert matrix.labels == ("007", "NA", 'a, "b", c; d')
    assert matrix.distances[2].tolist() == [third, 1e-7, 0]


def test_the_first_sheet_with_data_is_read_and_the_others_are_named(load):
    assert spelled(load(workbook([], TABLE, [["notes"]]))) == {"a": "101", "b": "110"}
    assert load.warnings == ["input has several sheets with data: 'S2' was read, and not 'S3'"]


def test_a_fault_names_the_sheet_if_there_are_several(refusal):
    assert refusal(workbook([["notes"]], TABLE)).startswith("the first sheet, 'S1': expected")


def test_dates_are_warned_of(load):
    load(workbook([*TABLE, ["c", 1, 1, datetime.datetime(2024, 1, 2)]]))
    assert "has dates, such as 2024-01-02 in row 4" in load.warnings[0]


def test_groups_and_sheets(write):
    path = write(workbook([["taxon", "group"], [7, "x"], ["b", "y"]]))
    assert read_groups(path, ["7", "b"]).group == ("x", "y")
    assert read_rows(path) == [(1, ["taxon", "group"]), (2, ["7", "x"]), (3, ["b", "y"])]


def _far_cells(rows, column):
    cells = (b'<row r="%d"><c r="%s%d"><v>1</v></c></row>' % (i, column, i) for i in rows)
    return lambda xml: xml.replace(b"</sheetData>", b"".join(cells) + b"</sheetData>")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda xml: xml + b" " * 2**22, "the workbook expands to over the limit"),
        (_far_cells(range(4, 200), b"XFD"), "the workbook expands to over the limit"),
        (_far_cells([10**9], b"A"), "over the limit of 1,000 rows"),
        (lambda xml: xml[:-50], "is damaged"),
    ],
)
def test_the_limits_hold_for_a_workbook(change, words, refusal, monkeypatch):
    monkeypatch.setattr("nnet_core._read.workbook._ANY_WORKBOOK_MAY_REACH", 2**16)
    monkeypatch.setattr("nnet_core._read.workbook._MOST_EXPANSION", 20)
    monkeypatch.setattr("nnet_core._read.workbook._MOST_ROWS", 1000)
    assert words in refusal(rewritten(workbook(TABLE), change))


def test_a_formula_without_its_result(refusal):
    assert "row 4 has a formula" in refusal(workbook([*TABLE, ["c", 1, "=B2", 0]]))
    assert "no sheet with data" in refusal(workbook([]))


def _archive(member):
    result = io.BytesIO()
    with zipfile.ZipFile(result, "w") as archive:
        archive.writestr(member, "x")
    return result.getvalue()


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b"BCF\x02\x02\0\0", "BCF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0", "an old Excel workbook (.xls)"),
        (_archive("content.xml"), "an OpenDocument file"),
        (_archive("a.fasta"), "a zip archive"),
        ("2 2 4 1\nloc-1\nloc-2\n1 44 43\n2 44 33\n", "FSTAT"),
        ("##maf version=1\na score=1\ns a.1 0 2 + 9 AC\ns b.1 0 2 + 9 AG\n", "MAF"),
        ("PileUp\n\n  MSF:  4  Type: N  Check: 1 ..\n Name: a Len: 4\n//\na ACGT\n", "GCG MSF"),
        ("## 2 taxa, 2 loci, 3 snps\na  AC _ G\nb  AT _ C\n", "pyRAD's .snps"),
        ("<!DOCTYPE html>\n<html></html>\n", "a web page"),
        ('<?xml version="1.0"?>\n<nex:nexml/>\n', "XML"),
        ('{"a": "ACGT"}', "JSON"),
        ("rs#\talleles\tchrom\tpos\ta\nm\tA/G\t1\t5\tAG\n", "HapMap"),
        ('[Profile]\nTitle="x"\n', "an Arlequin project"),
        ("xread\n2 2\na 01\nb 11\n;\n", "TNT"),
        ("@r1\nACGT\n+\nIIII\n", "FASTQ"),
        ("@HD\tVN:1.6\n", "SAM"),
        ("LOCUS       AB1      20 bp    DNA\n", "GenBank"),
        ("##gff-version 3\n", "GFF"),
        ("FID1 IID1 FID2 IID2 RT\nf a f b UN\n", "PLINK's table of relatedness"),
        ("INDV1\tINDV2\tRELATEDNESS_AJK\na\tb\t0.1\n", "VCFtools' table of relatedness"),
        ("marker\tallele1\tallele2\ta\ta\ta\nm\t0\t1\t0.9\t0.1\t0\n", "a Beagle file"),
        ("Distance Matrix\n---------------\n\n\t1\t2\n", "a report of EMBOSS distmat"),
        ("allele_name\tgene_family\ta\tb\ng1_1\tg1\tx\ty\n", "PIRATE's table"),
        ("#OTU ID\ta\tb\nx\t10\t3\ny\t0\t7\n", "a table of counts"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_format_that_is_not_read_is_named(content, name, refusal):
    assert refusal(content).startswith(f"the file is {name}")
