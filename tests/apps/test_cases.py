"""solve --cases, and explain --along."""

import csv
import io
import json
import shutil
import time

import numpy as np
import pytest
from cli import DATA, refusal, run, start, wait_for

WORKSHOP = DATA / "workshop.mps"
CASES = "case,c:doors,rhs:glass\nusual,,\ndear,9.5,\nnone,,-1\n"


def table(text):
    return list(csv.DictReader(io.StringIO(text)))


def solved(tmp_path, content):
    (tmp_path / "cases.csv").write_bytes(content.encode() if isinstance(content, str) else content)
    return run("solve", WORKSHOP, "--cases", tmp_path / "cases.csv").stdout


def without_iterations(text):
    return [row | {"iterations": None} for row in table(text)]


def test_a_table_of_cases_gives_a_table_of_results(tmp_path):
    text = solved(tmp_path, CASES)
    assert [(r["case"], r["status"], r["objective"], r["value:doors"]) for r in table(text)] == [
        ("usual", "optimal", "36", "2"),
        ("dear", "optimal", "53", "4"),
        ("none", "infeasible", "", ""),
    ]
    assert text.splitlines()[0] == (DATA / "cases-format-1.csv").read_text().splitlines()[0]


@pytest.mark.parametrize(
    "content",
    [
        CASES.replace("\n", "\r\n").encode("utf-8-sig"),
        CASES.replace(",", "\t").encode("utf-16"),
        CASES.replace(",", ";").replace(".", ","),
        "c:doors,rhs:glass,case\n,,usual\n9.5,,dear\n,-1,none\n",
        "Plans for spring\n\n" + CASES + ",,\n",
        CASES.replace("case", '""').replace("c:doors", '"C: doors"'),
    ],
)
def test_a_table_as_people_save_it(tmp_path, content):
    assert without_iterations(solved(tmp_path, content)) == without_iterations(
        solved(tmp_path, CASES)
    )


def test_a_label_stays_text(tmp_path):
    assert not table(solved(tmp_path, "case,c:doors\n=1+1,4\n"))[0]["case"].startswith("=")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("c:door\n1\n", "cases.csv:1: the model has no column"),
        ("c:doors,c:doors\n1,2\n", "earlier heading"),
        ("c:doors,cost:windows\n1,2\n", "is not KIND:NAME"),
        ("c:doors,c:windows\n1,2\n1,two\n", "cases.csv:3: 'two' is not a number"),
        ("c:doors,c:windows\n1,2,3\n", "has no heading"),
        ("row_upper:wood\n-inf\n", "row_upper cannot be -inf"),
        ("doors,c:windows\n1,2\n", "'doors' is not KIND:NAME"),
        ("c:doors\n", "no case follows"),
        ("doors\n1\n", "no line names what varies"),
    ],
)
def test_a_fault_has_its_place_and_cause(tmp_path, content, words):
    (tmp_path / "cases.csv").write_text(content)
    assert words in refusal("solve", WORKSHOP, "--cases", tmp_path / "cases.csv")


def test_arrays_of_cases(tmp_path):
    cases = tmp_path / "cases.npz"
    np.savez(cases, c=np.asfortranarray([[3, 5], [9, 5], [0, 1]]))
    rows = table(run("solve", WORKSHOP, "--cases", cases).stdout)
    assert [row["objective"] for row in rows] == ["36", "51", "6"]
    np.savez(cases, c=np.ones((2, 3)))
    assert "has the shape" in refusal("solve", WORKSHOP, "--cases", cases)
    assert "--exact" in refusal("solve", WORKSHOP, "--cases", cases, "--exact")


def test_a_table_sets_only_the_entries_that_it_names(tmp_path):
    text = solved(
        tmp_path, "case,col_upper:windows,c:windows,c:doors\na,1,,\nb,,,\nc,,1,9\nd,2,7,\n"
    )
    assert [row["objective"] for row in table(text)] == ["17", "36", "39", "26"]


def test_the_long_lines_of_a_wide_model_come_out_whole(tmp_path):
    width = 5000
    np.savez(tmp_path / "a.npz", c=np.arange(width) + 1, A_eq=np.ones((1, width)), b_eq=[1])
    alone = table(run("solve", tmp_path / "a.npz", "--format=csv").stdout)
    last = [row["name"] for row in alone if row["kind"] == "column"][-1]
    (tmp_path / "cases.csv").write_text(f"case,c:{last}\ndear,9\ncheap,0.5\n")
    rows = table(run("solve", tmp_path / "a.npz", "--cases", tmp_path / "cases.csv").stdout)
    values = [[float(row[key]) for key in row if key.startswith("value:")] for row in rows]
    assert values == [[1] + [0] * (width - 1), [0] * (width - 1) + [1]]


def test_a_kill_loses_no_finished_case(tmp_path):
    rng = np.random.default_rng(1)
    model, cases, out = tmp_path / "model.npz", tmp_path / "cases.npz", tmp_path / "out.csv"
    run("generate", "random", "--size", 200, "-o", model)
    np.savez(cases, c=np.load(model)["c"] * rng.uniform(0.2, 5, (1500, 200)))
    unbroken = table(run("solve", model, "--cases", cases).stdout)

    journal = tmp_path / "out.csv.journal"
    job = start("solve", model, "--cases", cases, "-o", out, "--threads=1")
    wait_for(journal)
    while journal.read_bytes().count(b"\n") < 10:
        assert job.poll() is None
        time.sleep(0.002)
    job.kill()
    job.communicate()
    kept = journal.read_bytes().count(b"\n") - 1
    assert not out.exists()
    with journal.open("a") as file:
        file.write('[1499,"optim')

    np.savez(tmp_path / "other.npz", c=np.ones((1, 200)))
    assert "other cases" in refusal(
        "solve", model, "--cases", tmp_path / "other.npz", "-o", out, "--resume"
    )
    assert (
        f"done before: {kept}"
        in run("solve", model, "--cases", cases, "-o", out, "--resume").stderr
    )
    assert not journal.exists()
    assert [float(row["objective"]) for row in table(out.read_text())] == pytest.approx(
        [float(row["objective"]) for row in unbroken], rel=1e-12
    )


def test_a_journal_of_format_1_resumes(tmp_path):
    (tmp_path / "cases.csv").write_text(CASES)
    out = tmp_path / "out.csv"
    shutil.copy(DATA / "cases-journal-format-1.jsonl", tmp_path / "out.csv.journal")
    done = run("solve", WORKSHOP, "--cases", tmp_path / "cases.csv", "-o", out, "--resume")
    assert "done before: 3" in done.stderr
    assert out.read_text() == (DATA / "cases-format-1.csv").read_text()


def test_explain_gives_every_breakpoint(tmp_path):
    (tmp_path / "less.csv").write_text("rhs:glass\n-1\n")
    flags = ["--along", tmp_path / "less.csv", "-o", tmp_path / "out.json"]
    done = run("explain", WORKSHOP, *flags, "--report", tmp_path / "report.html")
    path = json.loads((tmp_path / "out.json").read_text())["path"]
    assert [point["t"] for point in path["breakpoints"]] == pytest.approx([0, 6, 18])
    assert path["beyond"] == "infeasible"
    assert "Breakpoints along the direction: 3" in done.stdout
    run("explain", WORKSHOP, "--report", tmp_path / "plain.html")
    plots = [(tmp_path / name).read_text().count("<svg") for name in ("report.html", "plain.html")]
    assert plots[0] > plots[1]
