"""No output replaces an input or a user's file, and none is lost unnoticed."""

import os
import pty
import shutil
import subprocess

import pytest
from cli import DATA, PROGRAM, refusal, run, start, summary

MODEL = "max x\nst\n x <= 1\nend\n"


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "set").mkdir()
    (tmp_path / "known").mkdir()
    files = {
        "a.lp": MODEL,
        "set/a.lp": MODEL,
        "set/b.lp": MODEL,
        "a.csv": "a.lp,optimal,1\n",
        "all.list": "a.lp\n",
        "cases.csv": "c:x\n2\n",
        "matrix.txt": "1 2\n3 4\n",
        "known/a.sol": "x 1\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("spelling", ["plain", "dots", "link", "hard link", "linked folder"])
@pytest.mark.parametrize(
    "words, victim",
    [
        ("solve a.lp -o", "a.lp"),
        ("solve a.lp --write-basis", "a.lp"),
        ("solve a.lp --cases cases.csv -o", "cases.csv"),
        ("explain a.lp --along cases.csv --report", "cases.csv"),
        ("convert a.lp", "a.lp"),
        ("linalg det matrix.txt -o", "matrix.txt"),
        ("batch all.list --out out --junit", "all.list"),
        ("batch set --out out --report", "set/b.lp"),
        ("batch a.lp --out out --reference a.csv --junit", "a.csv"),
        ("batch a.lp --out out --reference known --junit", "known/a.sol"),
    ],
)
def test_no_output_is_an_input(here, words, victim, spelling):
    os.symlink(victim, "link")
    os.link(victim, "hard link")
    os.symlink(".", "same")
    name = {"plain": victim, "dots": f"set/../{victim}", "linked folder": f"same/{victim}"}
    before = contents(here)
    assert "is an input" in refusal(*words.split(), name.get(spelling, spelling))
    assert contents(here) == before


def test_outputs_that_are_not_named_are_checked_too(here):
    shutil.copy("cases.csv", "out.csv.journal")
    before = contents(here)
    for words, cause in [
        ("batch a.lp --out . --format csv --reference a.csv", "is an input"),
        ("solve a.lp --cases out.csv.journal -o out.csv", "is an input"),
        ("solve a.lp --cases cases.csv -o out.csv", "is not a journal"),
        ("batch a.lp --out out --junit out/a.json", "two outputs"),
        ("batch a.lp --out out --report out/journal.jsonl", "two outputs"),
        ("solve a.lp -o - --report /dev/stdout", "two outputs"),
    ]:
        assert cause in refusal(*words.split())
    with open("a.lp") as model:
        assert "is an input" in refusal("solve", "-", "-o", "a.lp", stdin=model)
    assert contents(here) == before


@pytest.mark.parametrize("flags", [[], ["--resume"]])
def test_a_batch_leaves_what_it_did_not_write(here, flags):
    (here / "set/bad.mps").write_text("ROWS\n Q what\n")
    (here / "set/checkpoints").mkdir()
    own = [here / "set" / name for name in ("bad.json", "checkpoints/a.checkpoint", "b.json")]
    for path in own[:2]:
        path.write_text('{"format": 1, "mine": true}')
    run("batch", "set", "--out", "set", *flags, status=1)
    (here / "set/journal.jsonl").unlink()
    own[2].write_text('{"format": 1, "mine": true}')
    done = run("batch", "set", "--out", "set", *flags, status=2)
    assert "b.json is not a solution of denselp's" in done.stdout
    statuses = [row["status"] for row in summary(here / "set").values()]
    assert statuses == ["optimal", "unwritable", "unreadable"]
    assert all("mine" in path.read_text() for path in own)


@pytest.mark.parametrize("name", ["summary.csv", "journal.jsonl"])
def test_a_batch_refuses_to_keep_its_books_in_a_users_file(here, name):
    (here / name).write_text("mine\n")
    assert "was not written by denselp" in refusal("batch", "set", "--out", ".")
    assert (here / name).read_text() == "mine\n"


@pytest.mark.parametrize("form", ["json", "csv", "table"])
def test_a_batch_replaces_its_own_files_however_a_crash_left_them(here, form):
    command = ["batch", "set", "--out", "set", "--format", form]
    run(*command)
    (here / "set/journal.jsonl").write_bytes(bytes(700))
    run(*command, "--resume")
    first, second = (here / "set" / row["solution"] for row in summary(here / "set").values())
    first.write_bytes(bytes(500))
    second.write_bytes(second.read_bytes()[:9])
    assert "models to solve: 2" in run(*command, "--resume").stderr
    first.write_text("mine")
    assert "is kept as" in run(*command, "--resume").stderr
    assert [path.read_text() for path in (here / "set").glob("*.kept*")] == ["mine"]


@pytest.mark.parametrize(
    "words",
    [
        "explain big.lp --all",
        "minimize (1-x)^2+100*(y-x^2)^2 --trace",
        "solve big.lp --method tableau --trace",
        "solve big.lp -o -",
        "verify a.lp known/a.sol",
        "batch set --out out",
        "convert big.lp -",
        "linalg det matrix.txt",
        "info",
        "solve --help",
        "manual-page",
    ],
)
def test_a_full_standard_output_is_an_error(here, words):
    run("generate", "random", "--size", 60, "-o", "big.lp")
    with open("/dev/full", "w") as full:
        done = subprocess.run([PROGRAM, *words.split()], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2 and b"cannot be written" in done.stderr


def test_a_trace_that_is_lost_on_standard_error_is_an_error():
    command = [PROGRAM, "solve", DATA / "workshop.mps", "--method=tableau", "--trace", "-o", "-"]
    with open("/dev/full", "w") as full:
        assert subprocess.run(command, stdout=subprocess.PIPE, stderr=full).returncode == 2


def test_shards_need_no_locks(here):
    (here / "no_locks.c").write_text(
        "#include <errno.h>\nint flock(int file, int how) { errno = ENOSYS; return -1; }\n"
    )
    subprocess.run(["cc", "-shared", "-fPIC", "-o", "no_locks.so", "no_locks.c"], check=True)
    preloaded = f"{os.environ.get('LD_PRELOAD', '')} {here / 'no_locks.so'}"
    environment = os.environ | {"LD_PRELOAD": preloaded, "ASAN_OPTIONS": "verify_asan_link_order=0"}
    for number in range(14):
        (here / "set" / f"{number}.lp").write_text(MODEL)
    for out in map(str, range(6)):
        jobs = [
            start("batch", "set", "--out", out, "--shard", f"{i}/8", env=environment)
            for i in range(8)
        ]
        logs = [job.communicate()[1] for job in jobs]
        assert [job.returncode for job in jobs] == [0] * 8, logs
        assert [row["verdict"] for row in summary(here / out).values()] == ["proved"] * 16


@pytest.mark.parametrize("flags", ["--format csv", "--format json", "--cases labels.csv"])
def test_a_terminal_gets_no_escape_codes_and_a_pipe_gets_the_name(here, flags):
    name = "x\x1b[2J\x9b1m"
    (here / "a.mps").write_text(f"ROWS\n N c\n G r\nCOLUMNS\n {name} c 1 r 1\nENDATA\n")
    (here / "labels.csv").write_text("case,rhs:r\nbell\x07,1\n")
    command = ["solve", "a.mps", "-o", "-", *flags.split()]
    reader, writer = pty.openpty()
    subprocess.run([PROGRAM, *command], stdout=writer, check=True)
    shown = os.read(reader, 10000).decode()
    assert "[2J\\x9b1m" in shown and not set("\x1b\x9b\x07") & set(shown)
    assert "[2J\x9b1m" in run(*command).stdout
