"""`points`, `members` and `targets` in CSV files."""

import io
import json

import h5py
import numpy as np
import pandas as pd
import pytest

from fits import needs_optimiser
from harness import assert_same_bits, blinksweep, run_sweep, summary, write_sweep

ROWS = [{"p_c": 0.029, "isi": 250, "gr_go.wiring": "cell"},
        {"p_c": 0.1, "isi": 612.5, "gr_go.wiring": "cluster"}]
CLEAN = "p_c,isi,gr_go.wiring\n0.029,250,cell\n0.1,612.5,cluster\n"
GERMAN = CLEAN.replace(",", ";").replace("0.", "0,").replace("2.", "2,")
FRAME = pd.DataFrame(ROWS)
SAVED_AS = {
    "clean": CLEAN, "German Excel": "\ufeff" + GERMAN.replace("\n", "\r\n"),
    "sep line": "sep=;\n" + GERMAN, "old Mac": CLEAN.replace("\n", "\r"),
    "Unicode text": GERMAN.replace(";", "\t").encode("utf-16"),
    "Latin-1 title": ("M\xe4use; isi und p_c;\n;;\n" + GERMAN).encode("latin-1"),
    "title of names": 'isi, by hand\n"Two lines,\nand ""quotes"""\n\n' + CLEAN,
    "empty rows and columns": ",,,,\n" + "".join(f",{line},\n,,,,\n" for line in CLEAN.split()),
    "pandas": FRAME.to_csv(), "pandas twice": pd.read_csv(io.StringIO(FRAME.to_csv())).to_csv(),
    "pandas, quoted commas": FRAME.to_csv(decimal=",", index_label="index"),
    "write.csv": '"","p_c","isi","gr_go.wiring"\n"1",0.029,250,"cell"\n"2",1e-01,612.5,"cluster"',
    "write.csv2": '"";"p_c";"isi";"gr_go.wiring"\n"a";2,9e-02;250;"cell"\n"b";,1;612,5;"cluster"',
    "write.table": '"p_c" "isi" "gr_go.wiring"\n"1" 0.029 250 "cell"\n"2" 0.1 612.5 "cluster"\n',
    "savetxt": "# " + CLEAN, "capitals and spaces": CLEAN.upper().replace(",", " , "),
    "remarks": FRAME.assign(Notes=["a, b", ""], **{"x-n": 3}).rename_axis("Name").to_csv(),
    "units": CLEAN.replace("isi", "ISI (ms)"),
    "joined": CLEAN.replace("cell\n", "cell\n# more\np_c,isi,gr_go.wiring\n"),
}


def plan(folder, content, status=0, block="points"):
    (folder / "t.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    sweep = write_sweep(folder / "a.yaml", **{block: "t.csv"})
    return blinksweep("plan", sweep, "--json", status=status)


def points_of(result):
    return json.loads(result.stdout)["points"]


@pytest.fixture(scope="module")
def typed(tmp_path_factory):
    sweep = write_sweep(tmp_path_factory.mktemp("typed") / "a.yaml", points=ROWS)
    return points_of(blinksweep("plan", sweep, "--json"))


@pytest.mark.parametrize("name", SAVED_AS)
def test_a_table_gives_the_typed_rows_however_it_was_saved(tmp_path, typed, name):
    assert points_of(plan(tmp_path, SAVED_AS[name])) == typed


@pytest.mark.parametrize("content, clean", [
    ("p_c\n0,01\n0,125\n", "p_c\n0.01\n0.125\n"),
    ("us.rate;p_c\n1,250;0,5\n", "us.rate,p_c\n1.25,0.5\n"),
    ("us.rate;p_c\n1.250;0.5\n", "us.rate,p_c\n1.25,0.5\n"),
    ("us.rate\n1.250\n", "us.rate\n1.25\n")])
def test_the_other_cells_say_what_a_mark_means(tmp_path, content, clean):
    assert points_of(plan(tmp_path, content)) == points_of(plan(tmp_path, clean))


@pytest.mark.parametrize("content, line, says", [
    ("us.rate;isi\n5;250\n1,250;500\n", 3, "write 1250 or 1,2500"),
    ("us.rate;isi\n1.250;500\n", 2, "thousands separator"),
    ("us.rate;p_c\n1.250;0,5\n", 2, "thousands separator"),
    ('us.rate,p_c\n"1,250",0.5\n', 2, "thousands separator"),
    ("p_c,isi\n0,01,250\n", 2, "a decimal comma split"),
    ("p_c,isi\n0.01\n", 2, "1 cell for 2 columns"),
    ("p_c,isi\n0.01,\n", 2, "isi has no value"), ("p_c,isi\nNA,NA\n", 2, "p_c has no value"),
    ("p_c,isi\n#N/A,250\n", 2, "not a number"), ("p_c,isi\n2.9%,250\n", 2, "not a number"),
    ("title\n\np_c,isi\n0.01,2500\n", 4, "out of range"),
    ("p_c,trails\n0.01,3\n", 1, "'trials'"), ("p_c,isi (s)\n0.01,0.25\n", 1, "unknown column"),
    ("p_c,P_C\n0.01,0.02\n", 1, "given twice"), ("0.01,250\n0.02,300\n", 1, "no header"),
    ("0.01,250\np_c,isi\n0.02,300\n", 1, "above the header"), ("p_c,isi\n", 1, "no rows"),
    ('p_c,isi\n"0.01,250\n0.02,300\n', 2, "never closed"), ('isi\n"1",5\n', 2, "quote"),
    ("p_c,isi\n0.01,250\n0.01,250\n", 3, "same as at line 2 of"),
    ("", None, "is empty"), (b"PK\x03\x04", None, "save the sheet as CSV")])
def test_what_is_wrong_or_ambiguous_is_refused_with_its_line(tmp_path, content, line, says):
    message = plan(tmp_path, content, status=2).stderr
    assert f"t.csv:{line or ''}" in message and says in message


def test_a_missing_table_is_named_with_the_line_that_names_it(tmp_path):
    (tmp_path / "a.yaml").write_text("preset: steady\nmembers: none.csv\n")
    message = blinksweep("plan", tmp_path / "a.yaml", status=2).stderr
    assert "a.yaml:2:" in message and str(tmp_path / "none.csv") in message


def test_the_results_keep_their_tables_through_an_extension_and_a_merge(tmp_path):
    members = [{"go_gr.weight": 50}, {"go_gr.weight": 100}]
    (tmp_path / "tables").mkdir()
    pd.DataFrame(members).to_csv(tmp_path / "tables/m.csv")
    first = CLEAN.rpartition("0.1")[0]
    for text in (first, GERMAN):
        (tmp_path / "p.csv").write_text(text)
        results = run_sweep(tmp_path, "a", points="p.csv", members="tables/m.csv")
    for rows in (ROWS[:1], ROWS):
        expected = run_sweep(tmp_path, "b", points=rows, members=members)
    (tmp_path / "p.csv").unlink()
    blinksweep("merge", results, "-o", tmp_path / "merged.h5")
    assert_same_bits(tmp_path / "merged.h5", expected)
    sources = summary(tmp_path / "merged.h5", "--detail")["provenance"]["sources"]
    assert [source["tables"]["p.csv"] for source in sources] == [first, GERMAN]
    with h5py.File(results) as file:
        assert np.array_equal(file["sweep/table_source"], [0, 0, 1, 1])


@needs_optimiser
def test_a_fit_reads_its_targets_and_opens_without_them(tmp_path):
    rows = [{"measure": "gr_rate_trial", "value": 40.5, "within": 2, "at": {"p_c": 0.01}},
            {"measure": "gr_rate_trial", "at_most": 30, "within": 2, "at": {"p_c": 0.1}},
            {"measure": "gr_rate_break", "value": 3, "within": 0.5}]
    table = tmp_path / "t.csv"
    table.write_text("Measure;Value;At_most;Within;p_c\ngr_rate_trial;40,5;;2;0,01\n"
                     "gr_rate_trial;NA;30;2;0,1\nGR_RATE_BREAK;3;;0,5;\n")

    def fit(name, targets, status=0):
        sweep = write_sweep(tmp_path / f"{name}.yaml", {"trials": 1}, fit={
            "vary": {"mf_gr.weight": {"from": 4, "to": 12}}, "targets": targets, "evaluations": 4,
            "check_realizations": 2})
        return blinksweep("fit", sweep, "-o", tmp_path / f"{name}.h5", "--json", "--threads", 1,
                          status=status).stdout

    answer = fit("table", "t.csv")
    assert answer == fit("typed", rows) == fit("table", "t.csv")
    table.write_text(table.read_text().replace("40,5", "41"))
    fit("table", "t.csv", status=2)
    table.unlink()
    assert summary(tmp_path / "table.h5") == json.loads(answer)
