"""Models as other programs write and pack them."""

import bz2
import gzip
import io
import lzma
import resource
import tarfile
import zipfile

import numpy as np
import pandas as pd
import pytest
from cli import DATA, refusal, run, solve, summary

WORKSHOP = (DATA / "workshop.mps").read_bytes()


def answer_to(tmp_path, name, text, *flags):
    (tmp_path / name).write_text(text)
    warnings = run("solve", tmp_path / name, "-q", *flags).stderr
    return solve(tmp_path / name, *flags), warnings


def frame(**options):
    cells = [[3, 5, None, None], [1, 1, ">=", 4], [3, 2, ">=", 10]]
    return pd.DataFrame(cells, columns=["oats", "milk", "sense", "rhs"], **options)


@pytest.mark.parametrize(
    "text",
    [
        frame().to_csv(),
        frame().to_csv(sep="\t"),
        frame().to_csv(sep=";", decimal=","),
        frame().to_csv(index=False),
        frame().to_csv(na_rep="NaN"),
        frame().to_csv(index_label="id"),
        frame().reset_index().to_csv(),
        frame(index=pd.MultiIndex.from_tuples([("min", 0), ("r", 1), ("s", 1)])).to_csv(),
        frame(index=[0, 2, 5]).to_string(),
        frame().reset_index().to_csv(index=False),
        frame()[["oats", "milk", "rhs", "sense"]].to_csv(),
        frame(index=[7, 3, 12]).to_csv(),
        frame().to_string(),
        '"","oats","milk","sense","rhs"\n"1",3,5,NA,NA\n"2",1,1,">=",4\n"3",3,2,">=",10\n',
        '"oats" "milk" "sense" "rhs"\n"1" 3 5 NA NA\n"2" 1 1 ">=" 4\n"3" 3 2 ">=" 10\n',
        ",oats,milk,sense,rhs\n0,3,5,min,\n1,1,1,>=,4\n2,3,2,>=,10\n",
    ],
)
def test_a_data_frames_row_numbers_are_no_variable(tmp_path, text):
    answer, warnings = answer_to(tmp_path, "m.csv", text)
    assert (answer["objective"], answer["columns"]["name"], warnings) == (12, ["oats", "milk"], "")


def test_a_tables_margins_may_be_numbers_empty_or_repeated(tmp_path):
    answer, _ = answer_to(tmp_path, "m.csv", ",2024,2025\nmax,3,5\ncap,1,1,<=,4\n")
    assert (answer["objective"], answer["columns"]["name"]) == (20, ["2024", "2025"])
    answer, warnings = answer_to(tmp_path, "m.csv", ",3,5,,\ncap,1,1,>=,4\n")
    assert answer["objective"] == 12 and not warnings
    answer, warnings = answer_to(tmp_path, "m.csv", "cost,3,5\ncap,1,1,>=,4\ncap,1,0,<=,3\n")
    assert answer["rows"]["name"] == ["cap", "cap_2"]
    assert ":3: there is a row 'cap' already" in warnings


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (frame().to_csv(header=False), "only count the rows"),
        ("i,x,rel,rhs\n0,3,,\n1,1,>=,4\n2,1,>=,6\n", "only count the rows"),
        ("Gewinn,3,5\ncap,1,1,>=,4\n", "minimised or maximised"),
        (",3,5,2,\na,1,,1,4\n", "has no cost"),
        ("min,1,2,,\na,1,NA,>=,4\n", "a number that is not known"),
        ("min,3,5,\nb,3,2,18,max\n", "after the right-hand side"),
        ("min,1,2,,\na,1,1,>=,-4\nlower,0,null,,\n", "is not a number"),
    ],
)
def test_a_table_with_two_readings_is_refused(text, words):
    assert words in refusal("solve", "-", input=text)


@pytest.mark.parametrize("columns", [None, ["a", "b", "c"], [2021, 2022, 2023]])
@pytest.mark.parametrize("index", [None, ["p", "q", "r"], [1, 2, 3], [2021, 2022, 2023]])
def test_linalg_takes_a_data_frames_margins_off(columns, index):
    text = pd.DataFrame([[2, 0, 1], [1, 3, 2], [1, 1, 4]], index, columns).to_csv()
    assert run("linalg", "det", "-", input=text).stdout == "18\n"


def test_linalg_refuses_a_row_that_may_be_a_header():
    assert "pandas" in refusal("linalg", "rank", "-", input="0,1,2\n5,0,0\n")
    assert run("linalg", "rank", "-", input="a,b,c\n0,1,2\n5,0,0\n").stdout == "2\n"


@pytest.mark.parametrize("order", "CF")
def test_linalg_reads_an_array_exactly(tmp_path, order):
    big = 2**62 + 1
    for kind in ("<i8", ">i8", "<u8"):
        np.save(tmp_path / "a.npy", np.array([[1, 0, big], [0, 2, 1]], kind, order=order))
        assert run("linalg", "solve", tmp_path / "a.npy").stdout == f"{big}\n1/2\n"
    np.save(tmp_path / "a.npy", np.array([[0.5, 0], [7, 0.75]], np.float32, order=order))
    assert run("linalg", "det", tmp_path / "a.npy").stdout == "3/8\n"
    np.save(tmp_path / "a.npy", [[np.nan]])
    assert "nan" in refusal("linalg", "det", tmp_path / "a.npy")


@pytest.mark.parametrize(
    "name", ["x[A-B]", "x[-1]", "x[a+b,c:d]", "x[New York]", "x(-1,2)#3", "go_a,1_", "x[y[<1]]"]
)
def test_an_index_is_part_of_its_name(tmp_path, name):
    text = f"Minimize\n 3 {name} + 5 y\nSubject To\n c[0-1]: {name} + y >= 4\n"
    text += f"Bounds\n {name} <= 1\nEnd"
    answer, warnings = answer_to(tmp_path, "m.lp", text)
    assert (answer["objective"], answer["columns"]["name"], warnings) == (18, [name, "y"], "")


def test_a_minus_subtracts_only_where_it_can_be_no_hyphen(tmp_path):
    text = "Minimize\n 3 New-York + 5 y\nSubject To\n York <= 2\n{}End"
    assert ":2: 'New-York' may be one name" in refusal("solve", "-", input=text.format(""))
    answer, warnings = answer_to(tmp_path, "m.lp", text.format(" New <= 1\n"))
    assert answer["objective"] == -2 and ":2: a minus with no spaces" in warnings


@pytest.mark.parametrize(
    ("row", "status"),
    [
        ("0 <= 0", "optimal"),
        ("0 >= 1", "infeasible"),
        ("<= -1", "infeasible"),
        ("2 = 2", "optimal"),
    ],
)
def test_a_row_may_have_no_variable(tmp_path, row, status):
    unlabelled = [] if row == "0 >= 1" else ["y <= 2\n", "-y >= -2\n"]  # else a range that wraps
    for after in ("b: y <= 2\n", "Bounds\ny <= 2\n", *unlabelled):
        answer, _ = answer_to(tmp_path, "m.lp", f"Maximize\ny\nSubject To\na: {row}\n{after}End\n")
        assert answer["status"] == status and answer["objective"] in (2, None)


def test_repeated_labels_get_distinct_names(tmp_path):
    text = "max x + y\nst\n a: x <= 1\n a: y <= 2\n a_2: x + y <= 5\nend"
    answer, warnings = answer_to(tmp_path, "m.lp", text)
    assert (answer["objective"], answer["rows"]["name"]) == (3, ["a", "a_3", "a_2"])
    assert ":4: there is a row 'a' already" in warnings


def test_a_blank_name_in_fixed_mps_goes_on_across_the_readers_chunks(tmp_path):
    rows = [f"R{i}" for i in range(30_000)]
    text = "ROWS\n N  COST\n" + "".join(f" G  {row}\n" for row in rows) + "COLUMNS\n"
    for column, entry in (("HAY", 1), ("OATS", 4)):
        text += f"    {column:10}COST      {2:12}\n"
        text += "".join(f"{'':14}{row:10}{entry:12}\n" for row in rows)
    text += f"RHS\n{'':14}{rows[-1]:10}{8:12}\nENDATA\n"
    answer, _ = answer_to(tmp_path, "m.mps", text)
    assert (answer["objective"], answer["columns"]["name"]) == (4, ["HAY", "OATS"])


@pytest.mark.parametrize(("encoding", "width"), [("cp1252", 8), ("utf-8", 8), ("utf-8", 6)])
def test_a_fixed_name_beyond_ascii_keeps_its_columns(tmp_path, encoding, width):
    column = "é à b".ljust(width)
    text = f"ROWS\n N  COST\n G  NEED\nCOLUMNS\n    {column}  COST      {2:12}   NEED      {4:12}\n"
    text += f"RHS\n{'':14}NEED      {8:12}\nENDATA\n"
    (tmp_path / "m.mps").write_text(text, encoding=encoding)
    answer = solve(tmp_path / "m.mps")
    assert (answer["objective"], answer["columns"]["name"]) == (4, ["é à b"])


def test_cplexs_and_or_tools_mps(tmp_path):
    text = (
        "ROWS\n N obj\n G need\nUSERCUTS\n L cut\nCOLUMNS\n p obj 2 need 1\n p cut 1\n"
        " q obj 3 need 1\n"
        "RHS\n rhs need 3 cut 50\nBOUNDS\n LO b p 4\n SI b p 9\n FX b spare 7\nENDATA\n"
    )
    for flags in (["--relax"], ["--relax", "--exact"]):
        answer, warnings = answer_to(tmp_path, "m.mps", text, *flags)
        assert [float(x) for x in answer["columns"]["value"]] == [3, 0, 7]
        assert ":15: the column 'spare' is not in the COLUMNS section" in warnings
    assert "semi-integer" in refusal("solve", tmp_path / "m.mps")


def zipped(*files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files:
            archive.writestr(name, content)
    return packed.getvalue()


PACKERS = {
    "gz": gzip.compress,
    "bz2": bz2.compress,
    "xz": lzma.compress,
    "zip": lambda text: zipped(("a/", b""), ("a/m.mps", text), ("__MACOSX/a/._m.mps", b"x")),
}


@pytest.mark.parametrize("ending", PACKERS)
def test_a_packed_model_is_read_and_a_damaged_one_refused(tmp_path, ending):
    path = tmp_path / "in" / f"m.mps.{ending}"
    path.parent.mkdir()
    pack = PACKERS[ending]
    whole = pack(WORKSHOP)
    in_members = whole if ending == "zip" else pack(WORKSHOP[:50]) + pack(WORKSHOP[50:])
    for content in (whole, in_members):
        path.write_bytes(content)
        assert solve(path)["objective"] == 36
    run("batch", path.parent, "--out", tmp_path / "out")
    assert summary(tmp_path / "out")[path.name]["solution"] == "m.json"
    path.write_bytes(whole[:-9])
    assert "cut off" in refusal("solve", path)
    if ending != "zip":
        path.write_bytes(whole + b"\0\0\0\0 and more")
        assert "other bytes follow" in refusal("solve", path)
    path.write_bytes(whole[:90] + bytes(8) + whole[98:])
    assert "damaged" in refusal("solve", path)


@pytest.mark.parametrize("ending", ["bz2", "xz", "zip"])
def test_a_bomb_past_memory_is_refused(tmp_path, ending):
    piece, pieces = b" " * 2**24, 96
    with (tmp_path / "m").open("wb") as file:
        if ending != "zip":
            file.write(PACKERS[ending](piece) * pieces)
        else:
            with (
                zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
                archive.open("m", "w") as inner,
            ):
                for _ in range(pieces):
                    inner.write(piece)
    message = refusal(
        "solve",
        tmp_path / "m",
        "--threads=1",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30)),
    )
    assert "memory" in message


def tar():
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        archive.add(DATA / "workshop.mps", "m.mps")
    return packed.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"/* plan */\nmax: 3x + 2y;\n\nc1: x + y <= 4;\nint x;\n", "lp_solve's"),
        (b"min: ;\nx >= 1; // least\n", "lp_solve's"),
        (b"g3 1 1 0\t# problem unknown\n 2 1 1 0 0\n", ".nl format"),
        (b"b3 1 1 0\t# problem m\n\0\1", ".nl format"),
        (b"var x >= 0;\nmaximize z: x;\n", "MathProg"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "save it as .xlsx"),
        (zipped(("a.mps", WORKSHOP), ("b.mps", WORKSHOP)), "several files"),
        (tar(), "tar archive"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_another_format_is_refused_by_its_name(tmp_path, content, words):
    (tmp_path / "m.lp").write_bytes(content)
    assert words in refusal("solve", tmp_path / "m.lp")


@pytest.mark.parametrize(
    "table",
    [
        "Known answers, 2026\n\nfile\tstatus\tobjective\nworkshop.mps\toptimal\t35\n",
        "sep=;\nAnswers;;\nfile;status;objective\nworkshop.mps;optimal;35,0\n",
        "Status of our models\nworkshop,optimal,35\n",
        "Known answers\n=opt= workshop 35\n",
    ],
)
def test_a_reference_table_may_have_a_title(tmp_path, table):
    (tmp_path / "known.csv").write_text(table)
    out = tmp_path / "out"
    run(
        "batch",
        DATA / "workshop.mps",
        "--out",
        out,
        "--reference",
        tmp_path / "known.csv",
        status=1,
    )
    assert [row["verdict"] for row in summary(out).values()] == ["mismatch"]


@pytest.mark.parametrize("first", ["a.mps\tbest\t3", "a optimial 3", "a infeasable"])
def test_a_misspelt_first_answer_is_no_title(tmp_path, first):
    (tmp_path / "known.tsv").write_text(f"{first}\nworkshop.mps\toptimal\t36\n")
    flags = ["--out", tmp_path / "out", "--reference", tmp_path / "known.tsv"]
    assert "known.tsv:1: the status" in refusal("batch", DATA / "workshop.mps", *flags)


@pytest.mark.parametrize(
    ("name", "text", "objective", "remark"),
    [
        ("m.csv", 'x,y,rel,rhs\n"-1,5",-1,,\n"2,5",1,<=,4\n"0,5",3,<=,9\n', -25 / 7, ""),
        ("m.csv", "index,bonds,rel,rhs\n-3,-5,,\n1,0,<=,4\n3,2,<=,18\n", -45, ""),
        ("m.csv", "min,3,5,2,\na,1,,1,4\n", 8, "empty cell"),
        ("m.csv", "Max: profit plan;\nmax;3;5\nc1;1;1;<=;4\n", 20, "title"),
        ("m.lp", "max -x - y\nst\nc1: 2 <= 3\nx + y <= 12\nend", -2 / 3, ""),
        ("m.lp", "max x\nst\nx <= 3 \\ note;\nend\n\\ done", 3, ""),
    ],
)
def test_what_only_looks_like_another_dialect(tmp_path, name, text, objective, remark):
    answer, warnings = answer_to(tmp_path, name, text)
    assert answer["objective"] == pytest.approx(objective)
    assert remark in warnings and bool(warnings) == bool(remark)
