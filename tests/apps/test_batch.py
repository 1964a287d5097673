"""`batch`: its inputs, references, outputs and shards."""

import codecs
import json
import os
import pty
import subprocess
from xml.etree import ElementTree

import pytest
from cli import DATA, PROGRAM, refusal, run, start, summary

ANSWERS = "file\tstatus\tobjective\na.lp\toptimal\t1/3\nb.lp\tinfeasible\t-\nc.lp\tunbounded\t-\n"


@pytest.fixture
def models(tmp_path):
    folder = tmp_path / "models"
    folder.mkdir()
    for name, row in {"a": "3 x <= 1", "b": "x <= -1", "c": "x >= 1"}.items():
        (folder / f"{name}.lp").write_text(f"max x\nst\n {row}\nend\n")
    (folder / "expected.tsv").write_text(ANSWERS)
    return folder


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


def verdicts(out):
    return [row["verdict"] for row in summary(out).values()]


def test_each_model_gets_a_solution_that_verifies(models, out):
    text = run("batch", models, "--out", out).stdout
    assert "shifted" in text
    assert [row["status"] for row in summary(out).values()] == [
        "optimal",
        "infeasible",
        "unbounded",
    ]
    for name in "abc":
        run("verify", models / f"{name}.lp", out / f"{name}.json")


@pytest.mark.parametrize(
    "saved",
    [
        ANSWERS.encode(),
        ANSWERS.replace("\n", "\r\n").encode("utf-16"),
        codecs.BOM_UTF8 + ANSWERS.replace("\t", ",").encode(),
        ANSWERS.replace("\t", ";").replace("1/3", "0,3333333333").encode(),
        ANSWERS.replace("\t", "  ").split("\n", 1)[1].encode(),
        b"Status,Objective,File\nOptimal,0.33333333,a.lp\nInfeasible,,b.lp\nUnbounded,,c.lp",
        b"# known\n=opt=  a  0.333333333\n=inf= b\n=unbd= c\n=unkn= d\n",
        b"a.lp optimal 1/3 first, easy\nb.lp infeasible\nc.lp unbounded",
        b"file,objective value,status\na.lp,1/3,optimal\nb.lp,,infeasible\nc.lp,,unbounded",
        b"=best= a 0.25\n=inf= b\n=feas= c\n",
    ],
)
def test_references_as_people_save_them(models, out, tmp_path, saved):
    (tmp_path / "known").write_bytes(saved)
    run("batch", models, "--out", out, "--reference", tmp_path / "known")
    assert verdicts(out) == ["agrees"] * 3


def test_a_folder_of_solutions_is_a_reference(models, out, tmp_path):
    run("batch", models, "--out", tmp_path / "first", "--exact")
    run("batch", models, "--out", out, "--reference", tmp_path / "first", "--method", "barrier")
    assert verdicts(out) == ["agrees"] * 3
    (tmp_path / "first" / "b.json").write_text("{")
    text = run("batch", models, "--out", out, "--reference", tmp_path / "first", status=1).stdout
    assert "FAILED b.lp: its reference is unreadable" in text
    assert "would be overwritten" in refusal("batch", models, "--out", out, "--reference", out)


def edit_solution(path, change):
    solution = json.loads(path.read_text())
    change(solution)
    path.write_text(json.dumps(solution))


@pytest.mark.parametrize("flags", [[], ["--exact"], ["--resume"]])
def test_each_claim_in_a_folder_is_audited(models, out, tmp_path, flags):
    known = tmp_path / "known"
    run("batch", models, "--out", known)
    command = ["batch", models, "--out", out, "--reference", known, *flags]
    run(*command)
    edit_solution(known / "a.json", lambda solution: solution["columns"].update(value=[1000]))
    edit_solution(known / "c.json", lambda solution: solution["columns"].update(name=["y"]))
    run("verify", models / "a.lp", known / "a.json", status=1)
    done = run(*command, status=1)
    assert verdicts(out) == ["mismatch", "agrees", "mismatch"]
    assert "FAILED a.lp: the reference's claim of optimal fails its audit" in done.stdout
    assert "of another model" in summary(out)["c.lp"]["message"]
    log = run(*command, "--resume", status=1).stderr
    assert "models to solve: 0; done before: 3" in log and "to check again" not in log
    assert verdicts(out) == ["mismatch", "agrees", "mismatch"]


def test_a_new_reference_is_audited_without_solving_again(models, out, tmp_path):
    run("batch", models, "--out", out)
    before = (out / "a.json").read_text()
    (tmp_path / "known").mkdir()
    (tmp_path / "known" / "a.json").write_text(before)
    (tmp_path / "known" / "a.sol").write_text("# Objective value = 0.3333333333333333\nx 5\n")
    run("batch", models, "--out", out, "--reference", tmp_path / "known", "--resume", status=1)
    assert verdicts(out) == ["mismatch", "proved", "proved"]
    assert (out / "a.json").read_text() == before


def test_a_reference_run_without_an_answer_is_shown_as_that(models, out, tmp_path):
    known = tmp_path / "known"
    run("batch", models, "--out", known)
    edit_solution(known / "a.json", lambda solution: solution.update(status="time_limit"))
    edit_solution(known / "b.json", lambda solution: solution.update(status="numerical_failure"))
    (tmp_path / "table").write_text("a.lp,time_limit\nb.lp,undecided\nc.lp,unbounded\n")
    for reference in (known, tmp_path / "table"):
        flags = ["--reference", reference, "--junit", tmp_path / "j.xml"]
        text = run("batch", models, "--out", out, *flags).stdout
        assert "2 proved, where the reference stopped or is undecided" in text
        assert verdicts(out) == ["undecided", "undecided", "agrees"]
        shown = [row["reference"] for row in summary(out).values()]
        assert shown == ["time_limit", "undecided", "unbounded"]
        assert ElementTree.parse(tmp_path / "j.xml").find("testsuite").get("skipped") == "2"


@pytest.mark.parametrize(
    "wrong", ["a.lp\toptimal\t0.333334", "a.lp\tinfeasible", "a.lp\toptimal\t\t9", "=best= a 0.5"]
)
def test_a_mismatch_is_named_in_every_output(models, out, tmp_path, wrong):
    (tmp_path / "known").write_text(wrong)
    flags = ["--junit", tmp_path / "j.xml", "--report", tmp_path / "r.html"]
    done = run("batch", models, "--out", out, "--reference", tmp_path / "known", *flags, status=1)
    assert "FAILED a.lp" in done.stdout
    assert "2 proved with no reference" in done.stdout
    assert verdicts(out) == ["mismatch", "proved", "proved"]
    suite = ElementTree.parse(tmp_path / "j.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures")) == ("3", "1")
    assert suite.find("testcase[failure]").get("name") == "a.lp"
    assert ElementTree.parse(tmp_path / "r.html").findtext(".//dd") == "failed"


@pytest.mark.parametrize(
    "text, words",
    [
        (ANSWERS + "d.lp\tsolved\t1\n", "known:5: the status must be"),
        (ANSWERS + "a.lp\toptimal\t2\n", "known:5: 'a.lp' has two different answers"),
        ("a.lp\toptimal\tone\n", "known:1:"),
        ("file,status,iterations,cost\na.lp,optimal,1,9", "known:1: the header must name"),
        ("=opt= a\n", "known:1: =opt= needs a name and a value"),
        ("z.lp\toptimal\t1\n", "an answer for none of the models"),
    ],
)
def test_a_bad_reference_is_refused_before_any_work(models, out, tmp_path, text, words):
    (tmp_path / "known").write_text(text)
    assert words in refusal("batch", models, "--out", out, "--reference", tmp_path / "known")
    assert not out.exists()


def test_bad_huge_and_slow_models_spoil_no_other(models, out):
    (models / "bad.mps").write_text("ROWS\n Q what\n")
    os.mkfifo(models / "pipe.lp")
    run("generate", "klee-minty", "--size", 28, "-o", models / "slow.lp")
    run("generate", "random", "--size", 3000, "-o", models / "huge.npz")
    flags = ["--method=tableau", "--time-limit=0.3", "--memory-limit=64M"]
    text = run("batch", models, models / "gone.lp", "--out", out, *flags, status=1).stdout
    statuses = {os.path.basename(name): row["status"] for name, row in summary(out).items()}
    assert statuses == {
        "a.lp": "optimal",
        "b.lp": "infeasible",
        "c.lp": "unbounded",
        "bad.mps": "unreadable",
        "gone.lp": "unreadable",
        "pipe.lp": "unreadable",
        "huge.npz": "out_of_memory",
        "slow.lp": "time_limit",
    }
    assert text.count("FAILED") == 5
    assert "bad.mps:2:" in text


def test_no_two_inputs_share_an_output(models, out):
    (models / "deep").mkdir()
    names = [
        b"deep/a.lp",
        b"A.lp",
        b"a.mps",
        b"summary.lp",
        b'=x,"y.lp',
        b"caf\xe9.lp",
        b"n" * 250 + b".lp",
    ]
    for number, name in enumerate(names):
        (models / os.fsdecode(name)).write_text(f"max x\nst\n x <= {number}\nend\n")
    for flags in (["--format=csv"], [], ["--resume"]):
        log = run("batch", models, "--out", out, *flags).stderr
    rows = summary(out)
    assert "models to solve: 0" in log
    assert len({row["solution"].lower() for row in rows.values()}) == len(rows) == 3 + len(names)
    assert {"'=x,\"y.lp", "café.lp"} <= set(rows)
    for name in ("deep/a.lp", "A.lp", "a.mps", "a.lp"):
        run("verify", models / name, out / rows[name]["solution"])


@pytest.mark.parametrize("name", ["set.test", "set.txt", "expected.tsv"])
def test_a_manifest_lists_paths_beside_itself(models, out, name):
    (models / name).write_bytes(b'file\tnote\r\n# quick\r\n"a.lp"\r\n\r\n./c.lp\tx\r\na.lp')
    run("batch", models / name, "--out", out)
    assert list(summary(out)) == ["a.lp", "c.lp"]


def test_the_output_folder_may_lie_among_the_models(models):
    for out in (models / "one", models / "two", models, models):
        run("batch", models, "--out", out, "--format=csv")
        assert len(summary(out)) == 3


def slurm(task, first, last, step=1, count=None):
    count = count or (last - first) // step + 1
    values = {"ID": task, "MIN": first, "MAX": last, "STEP": step, "COUNT": count}
    return os.environ | {f"SLURM_ARRAY_TASK_{key}": str(value) for key, value in values.items()}


@pytest.mark.parametrize(
    "shards",
    [
        [(["--shard", flag], None) for flag in ("1/2", "2/2")],
        [(["--shard", f"{i}/5"], None) for i in range(5)],
        [([], slurm(task, 10, 14, 2)) for task in (10, 12, 14)],
    ],
)
def test_shards_run_side_by_side_and_their_summaries_merge(models, out, shards):
    jobs = [start("batch", models, "--out", out, *flags, env=env) for flags, env in shards]
    for job in jobs:
        job.communicate()
        assert job.returncode == 0
    assert verdicts(out) == ["proved"] * 3
    lines = [line for path in out.glob("*.jsonl") for line in path.read_text().splitlines()[1:]]
    assert sorted(json.loads(line)["file"] for line in lines) == ["a.lp", "b.lp", "c.lp"]
    assert "models to solve: 0" in run("batch", models, "--out", out, "--resume").stderr


def test_what_another_shard_has_not_done_is_pending(models, out):
    run("batch", models, "--out", out, "--shard", "2/2")
    assert verdicts(out) == ["pending", "proved", "pending"]


def test_the_merged_summary_holds_nothing_stale(models, out):
    run("batch", models, "--out", out, "--shard", "1/2")
    run("batch", *models.glob("*.lp"), "--out", out, "--shard", "2/2")
    run("batch", models, "--out", out, "--shard", "1/3", "--resume")
    assert verdicts(out) == ["proved"] * 3
    (models / "b.lp").write_text("max x st")
    run("batch", models, "--out", out, "--shard", "1/2", "--resume")
    assert verdicts(out) == ["proved", "pending", "proved"]
    run("batch", models, "--out", out, "--resume", status=1)
    assert not (out / "b.json").exists()


def test_a_reference_with_folders_fits_only_a_model_in_those(models, out, tmp_path):
    for name in "xy":
        (models / name).mkdir()
        (models / name / "a.lp").write_text("max x\nst\n x <= 7\nend\n")
    (tmp_path / "known").write_text("x/a.lp optimal 1\nz/a.lp optimal 7\n")
    done = run("batch", models, "--out", out, "--reference", tmp_path / "known", status=1)
    assert verdicts(out)[-2:] == ["mismatch", "proved"]
    assert "not in the batch, such as z/a.lp" in done.stderr
    run("batch", models / "x", "--out", out, "--reference", tmp_path / "known", status=1)


def test_bad_shares_are_refused(models, out):
    for flag in ["--shard=3/2", "--shard=1", "--shard=-1/2", "--shard=0/0", "--memory-limit=4"]:
        assert flag.split("=")[0] in refusal("batch", models, "--out", out, flag)
    assert "give --shard" in refusal("batch", models, "--out", out, env=slurm(5, 1, 7, count=3))


def test_slurms_cpus_bound_the_threads():
    log = run("solve", DATA / "workshop.mps", env=os.environ | {"SLURM_CPUS_PER_TASK": "1"}).stderr
    assert "threads: 1;" in log


def test_a_terminal_gets_a_bar_with_the_time_left(models, out):
    reader, writer = pty.openpty()
    command = [PROGRAM, "batch", models, "--out", out]
    subprocess.run(
        command, stdout=writer, stderr=writer, env=os.environ | {"TERM": "xterm"}, check=True
    )
    shown = os.read(reader, 10000).decode()
    assert "\r[########" in shown
    assert "left\x1b[K" in shown
