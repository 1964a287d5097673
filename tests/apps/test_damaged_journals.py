"""Whatever block of a journal is zeroed or cut, a run resumes to the same results or refuses."""

import csv
import json
import random
import re
import resource
import shutil
import subprocess

import pytest
from cli import DATA, PROGRAM, refusal, run, summary

COUNT = 30
ROUNDS = 30


def damaged(text, chance):
    """Half the blocks end at the like place of a later line, where a splice is hardest to see."""
    first = chance.choice([0, *chance.choices(range(len(text)), k=9)])
    last = first + chance.choice([1, 7, 512, 4096])
    later_lines = [found.end() for found in re.finditer(b"\n", text) if found.end() > first]
    if chance.random() < 0.5:
        last = chance.choice(later_lines) + first - (text.rfind(b"\n", 0, first) + 1)
    zeros = bytes(len(text[first:last]))
    return text[:first] + chance.choice([zeros + text[last:], text[last:], text[last:], b""])


def as_format_1(text):
    heading, *records = map(json.loads, text.splitlines())
    for record in records:
        for key in ["checksum", "warnings"] if isinstance(record, dict) else [-1]:
            del record[key]
    lines = [heading | {"format": 1}, *records]
    return "".join(json.dumps(line, separators=(",", ":")) + "\n" for line in lines).encode()


def check_every_damage(journal, whole, command, results, expected):
    chance = random.Random(1)
    kept = []
    for text in [whole, *(damaged(whole, chance) for _ in range(ROUNDS))]:
        journal.write_bytes(text)
        done = subprocess.run([PROGRAM, *command, "--resume"], capture_output=True, text=True)
        if done.returncode == 2:
            assert journal.name in done.stderr and text[:80] != whole[:80]
            continue
        assert (done.returncode, results()) == (0, expected), text
        kept.append(int((re.findall(r"done before: (\d+)", done.stderr) or [0])[0]))
    assert kept[0] == COUNT and sum(0 < count < COUNT for count in kept) > ROUNDS / 2


@pytest.mark.parametrize("form", [bytes, as_format_1])
def test_a_damaged_journal_of_a_batch(tmp_path, form):
    out = tmp_path / "out"
    for number in range(100, 100 + COUNT):
        (tmp_path / f"{number}.lp").write_text(f"max x\nst\n x <= {number}\nend\n")
    command = ["batch", tmp_path, "--out", out, "--threads=1"]
    run(*command)

    def results():
        columns = ["status", "objective", "verdict", "solution", "optimum_lower", "optimum_upper"]
        return {name: [row[key] for key in columns] for name, row in summary(out).items()}

    solutions = {path: path.read_bytes() for path in out.glob("*.json")}

    def results_and_restore():
        for path, text in solutions.items():
            path.write_bytes(text)  # those that were solved again have other times
        return results()

    whole = form((out / "journal.jsonl").read_bytes())
    check_every_damage(out / "journal.jsonl", whole, command, results_and_restore, results())


def journal_of_cases(model, cases, out):
    """The table has no room, since its heading is long, and so the journal stays."""

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    refusal("solve", model, "--cases", cases, "-o", out, preexec_fn=limit)
    return out.with_name(out.name + ".journal").read_bytes()


@pytest.fixture
def model(tmp_path):
    path = tmp_path / "model.lp"
    path.write_text(f"max x + y\nst\n r: x <= 1\n {'s' * 20_000}: y - 2 x <= 0\nend\n")
    return path


@pytest.mark.parametrize("form", [bytes, as_format_1])
def test_a_damaged_journal_of_cases(tmp_path, model, form):
    cases, out = tmp_path / "cases.csv", tmp_path / "out.csv"
    cases.write_text("case,rhs:r\n" + "".join(f"c{k},{k}\n" for k in range(100, 100 + COUNT)))
    whole = form(journal_of_cases(model, cases, out))

    def results():
        rows = csv.DictReader(out.read_text().splitlines())
        return [(r["case"], r["status"], r["objective"], r["value:x"], r["value:y"]) for r in rows]

    expected = [(f"c{k}", "optimal", str(3 * k), str(k), str(2 * k)) for k in range(100, 130)]
    command = ["solve", model, "--cases", cases, "-o", out]
    check_every_damage(tmp_path / "out.csv.journal", whole, command, results, expected)


def test_no_record_holds_for_other_cases_even_without_its_heading(tmp_path, model):
    cases, out = tmp_path / "cases.csv", tmp_path / "out.csv"
    cases.write_text("case,rhs:r\na,1\n")
    heading, record = journal_of_cases(model, cases, out).splitlines(keepends=True)
    for side, kept in [(1, 1), (2, 0)]:
        cases.write_text(f"case,rhs:r\na,{side}\n")
        (tmp_path / "out.csv.journal").write_bytes(bytes(len(heading)) + record)
        log = run("solve", model, "--cases", cases, "-o", out, "--resume").stderr
        assert f"done before: {kept}" in log


def test_journals_of_format_2_resume(tmp_path):
    out = shutil.copytree(DATA / "batch-format-2", tmp_path / "out")
    log = run("batch", "workshop.mps", "--out", out, "--resume", cwd=DATA).stderr
    assert "models to solve: 0; done before: 1\n" in log
    assert summary(out) == summary(DATA / "batch-format-2")
    cases, table = tmp_path / "cases.csv", tmp_path / "out.csv"
    cases.write_text("case,c:doors,rhs:glass\nusual,,\ndear,9.5,\nnone,,-1\n")
    shutil.copy(DATA / "cases-journal-format-2.jsonl", tmp_path / "out.csv.journal")
    done = run("solve", DATA / "workshop.mps", "--cases", cases, "-o", table, "--resume")
    assert "done before: 3" in done.stderr
    assert table.read_text() == (DATA / "cases-format-1.csv").read_text()
