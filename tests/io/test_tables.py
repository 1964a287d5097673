"""A table, however it was saved, reads back the same or is refused. It never differs."""

import csv
import io
import random
import resource
import zipfile
from fractions import Fraction

import numpy as np
import openpyxl
import pandas as pd
import pytest
from cli import DATA, LONG, refusal, run, solve

SEEDS = range(3000 if LONG else 120)
WORKSHOP = DATA / "workshop.mps"
WORDS = ["oats", "Q1 high", "a,b", "x;y", "Größe", 'a "b"', "base 2024", "2x4", "p|q", "#1", "n"]


def outcome(*arguments):
    """None for a refusal, which must give a line."""
    done = run(*arguments, status=None)
    assert done.returncode in (0, 2), done.stderr
    return done if done.returncode == 0 else None


def some_number(draw):
    return draw.choice([draw.randint(-9, 9), draw.randint(1, 3), draw.randint(-9999, 9999) / 100])


def save(draw, frame, folder, *, may_lose_margins):
    """As pandas, R or a spreadsheet would. Also says whether that is a default way."""
    way = draw.choice(["pandas", "pandas", "r", "r table", "printed", "xlsx", "sheet"])
    path, separator = folder / ("t.xlsx" if way == "xlsx" else "t.csv"), draw.choice(",;\t")
    decimal = "," if separator == ";" else "."
    has_labels = frame.index.dtype != np.int64
    index = draw.random() < 0.7 or (has_labels and not may_lose_margins)
    if way == "xlsx":
        frame.to_excel(path, index=index, startrow=draw.randint(0, 2), startcol=draw.randint(0, 1))
        return path, False
    if way == "printed":
        text = frame.to_string(na_rep="NaN", index=index)
    elif way.startswith("r"):
        rows = [[""] * (way == "r") + [str(name) for name in frame.columns]]
        rows += [
            [str(name) if has_labels else str(k + 1), *row]
            for k, (name, row) in enumerate(frame.iterrows())
        ]
        separator = "," if way == "r" else " "
        quoted = lambda x: '"' + x.replace('"', '""') + '"'  # noqa: E731
        cell = lambda x: quoted(x) if isinstance(x, str) else "NA" if pd.isna(x) else f"{x:g}"  # noqa: E731
        text = "".join(separator.join(map(cell, row)) + "\n" for row in rows)
    else:
        with_marks = frame.map(
            lambda x: f"{x:g}".replace(".", decimal) if isinstance(x, float | int) and x == x else x
        )
        header = not may_lose_margins or draw.random() < 0.8
        text = with_marks.to_csv(sep=separator, index=index, header=header)
        if way == "sheet":
            pad = separator * (frame.shape[1] + index - 1)
            text = draw.choice(["", f"Plan for 2026{pad}\n{pad}\n"]) + text.replace("\n", "\r\n")
    path.write_text(
        text, encoding=draw.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]), newline=""
    )
    return path, way == "r" or (way == "pandas" and index and header)


def some_model(draw):
    m, n = draw.randint(1, 4), draw.randint(1, 4)
    names = draw.choice([draw.sample(WORDS[:-2], n), [f"x{j}" for j in range(n)]])
    costs = [some_number(draw) for _ in range(n)]
    matrix = [[some_number(draw) * (draw.random() < 0.8) for _ in range(n)] for _ in range(m)]
    lower = [draw.choice([-np.inf, some_number(draw)]) for _ in range(m)]
    upper = [some_number(draw) if low == -np.inf else draw.choice([np.inf, low]) for low in lower]
    gap = draw.choice([0, 0, None])
    lines = [costs, *([entry or gap for entry in row] for row in matrix)]
    frame = pd.DataFrame(lines, columns=names, dtype=object)
    sides = {
        "sense": [
            None,
            *(
                "<=" if a == -np.inf else "=" if a == b else ">="
                for a, b in zip(lower, upper, strict=True)
            ),
        ],
        "rhs": [None, *(b if a == -np.inf else a for a, b in zip(lower, upper, strict=True))],
        "lower": [None, *(None if a == -np.inf else a for a in lower)],
        "upper": [None, *(None if b == np.inf else b for b in upper)],
    }
    for name in draw.choice(
        [("sense", "rhs"), ("sense", "rhs"), ("rhs", "sense"), ("lower", "upper")]
    ):
        frame[name] = pd.Series(sides[name], dtype=object)
    if draw.random() < 0.3:
        frame["unit"] = [None, *draw.choices(["kg", "m2", "1000 t"], k=m)]
    if draw.random() < 0.5:
        frame.index = ["min", *draw.sample(WORDS, m)]
    truth = {"A": matrix, "c": costs, "row_lower": lower, "row_upper": upper}
    return frame, truth, gap == 0 and "#1" not in frame.index


def test_a_model_never_differs(tmp_path):
    read = 0
    for seed in SEEDS:
        draw = random.Random(seed)
        frame, truth, is_full = some_model(draw)
        path, is_default = save(draw, frame, tmp_path, may_lose_margins="lower" not in frame)
        if outcome("convert", path, tmp_path / "m.npz") is None:
            assert not (is_default and is_full), f"seed {seed}"
            continue
        model = np.load(tmp_path / "m.npz")
        assert {key: model[key].tolist() for key in truth} == truth, f"seed {seed}"
        read += 1
    assert read > 0.6 * len(SEEDS)


def test_cases_never_differ(tmp_path):
    def objectives(path):
        done = outcome("solve", WORKSHOP, "--cases", path)
        return done and [row["objective"] for row in csv.DictReader(io.StringIO(done.stdout))]

    usual = {"c:doors": 3, "c:windows": 5, "rhs:glass": 18}
    read = 0
    for seed in SEEDS:
        draw = random.Random(seed)
        count, headings = draw.randint(1, 4), draw.sample(list(usual), draw.randint(1, 3))
        numbers = [
            [draw.choice([None, draw.randint(100, 999) / 100]) for _ in headings]
            for _ in range(count)
        ]
        frame = pd.DataFrame(numbers, columns=headings, dtype=object)
        frame.astype(float).fillna(usual).to_csv(tmp_path / "plain.csv", index=False)
        if draw.random() < 0.6:
            frame.insert(draw.randint(0, len(headings)), "case", draw.sample(WORDS[:-2], count))
        path, is_default = save(draw, frame, tmp_path, may_lose_margins=False)
        found, truth = objectives(path), objectives(tmp_path / "plain.csv")
        # A workbook does not store the empty rows at its end.
        is_cut = path.suffix == ".xlsx" and found and frame.iloc[len(found) :].isna().all(axis=None)
        assert found == truth[: len(found) if is_cut else None] or (
            found is None and not is_default
        ), f"seed {seed}"
        read += found is not None
    assert read > 0.6 * len(SEEDS)


def test_a_matrix_never_differs(tmp_path):
    read = 0
    for seed in SEEDS:
        draw = random.Random(seed)
        n = draw.randint(2, 4)
        matrix = [[some_number(draw) for _ in range(n + 1)] for _ in range(n)]
        columns = draw.choice([None, range(2021, 2022 + n), draw.sample(WORDS[:-2], n + 1)])
        frame = pd.DataFrame(
            matrix, draw.choice([None, draw.sample(WORDS[:-2], n)]), columns, object
        )
        path, is_default = save(draw, frame, tmp_path, may_lose_margins=False)
        done = outcome(
            "linalg", "q-matrix", path, "--basis", ",".join(str(j + 1) for j in range(n))
        )
        plain = "".join(" ".join(str(Fraction(str(x))) for x in row) + "\n" for row in matrix)
        truth = run(
            "linalg",
            "q-matrix",
            "-",
            "--basis",
            ",".join(str(j + 1) for j in range(n)),
            input=plain,
            status=None,
        )
        assert (done.stdout == truth.stdout) if done else not is_default or truth.returncode, (
            f"seed {seed}"
        )
        read += done is not None
    assert read > 0.5 * len(SEEDS)


def test_a_stray_word_or_a_total_makes_no_other_matrix_and_no_case(tmp_path):
    assert "label or its first" in refusal("linalg", "rank", "-", input="n/a,2,3\n4,5,6\n7,8,9\n")
    (tmp_path / "t.csv").write_text("case,c:doors\na,1\nb,2\nTotal,3\n")
    assert ":4: this may be" in refusal("linalg", "rank", tmp_path / "t.csv")
    assert ":4: this may be" in refusal("solve", WORKSHOP, "--cases", tmp_path / "t.csv")


def workbook(path, *sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_a_workbook_keeps_each_digit_and_names_the_row_of_a_fault(tmp_path):
    rows = [["name", "a\nb", None, "rhs"], ["max", 1], [], ["cap", 3, "<=", 1 / 7]]
    answer = solve(workbook(tmp_path / "m.xlsx", rows))
    assert answer["columns"]["name"] == ["a b"]
    assert answer["objective"] == pytest.approx(1 / 21, rel=1e-15)
    for cell, words in (
        ("=1+2", "formula with no result"),
        ("#DIV/0!", "not a number"),
        (True, "not a number"),
    ):
        rows[3][1] = cell
        message = refusal("solve", workbook(tmp_path / "m.xlsx", rows))
        assert "m.xlsx:4:" in message and words in message
    assert "several filled sheets" in refusal("solve", workbook(tmp_path / "m.xlsx", [[1]], [[2]]))


@pytest.mark.parametrize(
    ("piece", "pieces"),
    [(b"<row><c><v>1</v></c></row>" * 2**18, 200), (b" " * 2**24, 96)],
    ids=["cells", "blanks"],
)
def test_a_workbook_past_memory_is_refused(tmp_path, piece, pieces):
    with (
        zipfile.ZipFile(workbook(tmp_path / "small.xlsx", [[1]])) as small,
        zipfile.ZipFile(tmp_path / "m.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as large,
    ):
        for name in small.namelist():
            start, mark, end = small.read(name).partition(b"</sheetData>")
            with large.open(name, "w") as part:
                part.writelines([start, *[piece] * (pieces if mark else 0), mark, end])
    limit = lambda: resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))  # noqa: E731
    assert "memory" in refusal("solve", tmp_path / "m.xlsx", "--threads=1", preexec_fn=limit)
