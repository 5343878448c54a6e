"""Formats, encodings and layouts: each gives the same values, or a message."""

import gzip
import io

import numpy as np
import pandas as pd
import pytest

from spikedyn.datasets.userfile import DataError, read_series
from spikedyn.methods import MOST_ROWS

X = [1.5, -2.25, 30.0, 4.5, 0.125, 6.0, 7.5, 2.5]
YEARS = range(2001, 2009)


def rows(pattern="{t},{x}\n", comma=False):
    cells = [str(x).replace(".", ",") if comma else x for x in X]
    return "".join(pattern.format(t=t, x=x) for t, x in zip(YEARS, cells, strict=True))


PLAIN = "year,x\n" + rows()
FRAME = pd.DataFrame({"year": YEARS, "x": X})
LAYOUTS = {
    "plain": PLAIN,
    "no last newline": PLAIN.strip(),
    "crlf": PLAIN.replace("\n", "\r\n"),
    "cr": PLAIN.replace("\n", "\r"),
    "doubled line ends": PLAIN.replace("\n", "\r\r\n"),
    "tabs": PLAIN.replace(",", "\t"),
    "bars": PLAIN.replace(",", " | "),
    "aligned": "  year      x\n" + rows("  {t} {x:>8}\n"),
    "semicolons": "year;x\n" + rows("{t};{x}\n", comma=True),
    "tabs and decimal commas": "year\tx\n" + rows("{t}\t{x}\n", comma=True),
    "spaces and decimal commas": "year x\n" + rows("{t} {x}\n", comma=True),
    "quoted decimal commas": "year,x\n" + rows('{t},"{x}"\n', comma=True),
    "excel's sep": "sep=;\nyear;x\n" + rows("{t};{x}\n"),
    "all quoted": '"year", "x"\n' + rows('"{t}", "{x}"\n'),
    "text with commas and lines": "year,note,x\n" + rows('{t},"a, ""b""\nc",{x}\n'),
    "title": "Spots, by year\nSource: us\n\n" + PLAIN,
    "title that is the name": "x,\n,\n" + PLAIN,
    "settings above": "rate,1000\ngain,2\na,1\nb,2\nc,3\nd,4\n" + PLAIN,
    "units": "year,x\n[a],m/s\n" + rows(),
    "comments": "# a, b; c\n% d\nyear,x\n# e,f\n" + rows("{t},{x}\n// g\n"),
    "many comments": "# it's \"open\n" * 300 + PLAIN,
    "savetxt": "# made by us\n# year x\n" + rows("{t} {x}\n"),
    "number sign as a name": "#,year,x\n" + rows("1,{t},{x}\n"),
    "blank rows": "\n\nyear,x\n\n" + rows("{t},{x}\n,\n  \n"),
    "trailing delimiters": "year,x\n" + rows("{t},{x},\n"),
    "empty columns": ",year,x,,\n" + rows(",{t},{x},,\n"),
    "footer": PLAIN + "\nTotal,49.875\nSource: a, b, and c\n(8 rows)\n",
    "repeated header": PLAIN.replace("2005", "year,x\n2005"),
    "other case": " YEAR , X \n" + rows(),
    "unit in the name": "Year,x (m)\n" + rows(),
    "other duplicate names": "year,x,a,a\n" + rows("{t},{x},1,2\n"),
    "pandas index": FRAME.to_csv(),
    "r row names": '"year" "x"\n' + rows('"1" {t} {x}\n'),
    "newest first": FRAME[::-1].to_csv(index=False),
    "newest first, index kept": FRAME[::-1].to_csv(),
    "bom": b"\xef\xbb\xbf" + PLAIN.encode(),
    "utf-16": PLAIN.encode("utf-16"),
    "utf-16 with no mark": PLAIN.encode("utf-16-be"),
    "utf-32": PLAIN.encode("utf-32"),
    "latin-1": ("Année,x (°C)\n" + rows()).encode("latin-1"),
    "gzip": gzip.compress(PLAIN.encode()),
    "parquet": FRAME.to_parquet(),
    "parquet with a range as its index": FRAME.set_index("year").to_parquet(),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_series(read, layout):
    series = read(LAYOUTS[layout])
    assert series.target.tolist() == series.inputs[:, 0].tolist() == X
    assert series.time.tolist() == [*YEARS]


@pytest.mark.parametrize(
    "content",
    [
        rows("{x}\n"),
        "x\n" + rows("{x}\n"),
        "x\n" + rows("{x}\n", comma=True),
        "My data, 2024\n\nx\n" + rows("{x}\n", comma=True),
        "x;\n" + rows("{x};\n", comma=True),
        pd.Series(X).to_csv(),
        pd.Series(X).to_csv(index=False),
        PLAIN,
        "Spots, by year\n" + LAYOUTS["units"],
        rows(),
        "A title\n" + rows(),
    ],
)
def test_the_only_column_of_measurements_needs_no_name(read, content):
    assert read(content, None).target.tolist() == X


def test_a_bare_column_takes_any_name(read):
    assert read(rows("{x}\n"), "spots").target.tolist() == X


def test_bare_decimal_commas_could_be_two_columns(read):
    with pytest.raises(DataError, match='--decimal ","'):
        read(rows("{x}\n", comma=True), None)
    assert read(rows("{x}\n", comma=True), None, decimal=",").target.tolist() == X


def test_what_was_skipped_is_said(read):
    notes = " ".join(read("Title\n" + LAYOUTS["units"] + "Total,5\n").notes)
    for said in ("title or comment row (row 1)", "heading row (row 3)", "footer row (row 12)"):
        assert said in notes


def test_rows_are_called_by_their_lines(read):
    assert read(LAYOUTS["text with commas and lines"]).row.tolist() == [*range(2, 18, 2)]
    with pytest.raises(DataError, match=r'row 8, column "x": "4.5x"'):
        read(LAYOUTS["title"].replace("4.5", "4.5x"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("year,x\n", "no rows"),
        (b"PK\x03\x04abc", "spreadsheet"),
        (bytes(range(256)) * 4, "is not text"),
        ('{"year": 1, "x": 2}\n{"year": 2, "x": 3}\n', "JSON"),
        (FRAME.to_parquet()[:-20], "cut short"),
        (gzip.compress(PLAIN.encode(), mtime=0)[:-12], "cut short"),
        ("year,x,x\n" + rows("{t},{x},1\n"), "columns 2 and 3 share that name"),
        ("year,xx\n" + rows(), 'did you mean "xx"'),
        ("year,x\n" + rows(comma=True), "row 2: .* has 3 cells"),
        (PLAIN.replace("30.0", "3,000"), "row 4: .* has 3 cells"),
        (PLAIN.replace("30.0", '"30.0'), "row 4: a quotation mark"),
        (PLAIN.replace("1.5", "high"), 'row 2, column "x": "high"'),
        (PLAIN.replace(",2.5", ",high"), 'row 9, column "x": "high"'),
        ("x\n" + rows("{x}\n") + "high\n", 'row 10, column "x": "high"'),
        ("x\n#DIV/0!\n" + rows("{x}\n"), 'row 2, column "x": "#DIV/0!"'),
        ("x\ninf\n" + rows("{x}\n"), 'row 2, column "x": "inf"'),
        (LAYOUTS["aligned"].replace("2003", ""), "row 4: .* has 1 cells"),
    ],
)
def test_a_faulty_file_gets_a_message(read, content, message):
    with pytest.raises(DataError, match=f"data.csv: .*{message}"):
        read(content)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(DataError, match="no such file"):
        read_series(tmp_path / "absent.csv")
    with pytest.raises(DataError, match="is a folder"):
        read_series(tmp_path)


def test_names_that_differ_only_in_case_are_told_apart(read):
    assert read("X,x\n" + rows("{t},{x}\n")).target.tolist() == X


def test_a_header_may_have_numbers_as_names(read):
    assert read("year,2019,2020\n" + rows("{t},1,{x}\n"), "2020").target.tolist() == X


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.mark.parametrize(
    ("array", "target"),
    [
        (np.array(X), None),
        (np.array(X, ">f4")[None, :, None], "x"),
        (np.c_[np.sin(X), X], "1"),
        (np.array([np.sin(X), X]), "1"),
        (FRAME[::-1].to_records(index=False), "x"),
    ],
)
def test_arrays(read, array, target):
    assert read(npy(array), target, name="data.npy").target.tolist() == X


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (npy(np.array([{}, 1])), "Python objects"),
        (npy(np.ones((3, 4, 5))), r"shape \(3, 4, 5\)"),
        (npy(np.array(X) * 1j), "complex"),
        (npy(np.c_[np.sin(X), X]), 'no names, only "0", "1"'),
        (npy(np.array(X))[:-9], "cut short"),
        (PLAIN, "is not the .npy file"),
    ],
)
def test_faulty_arrays(read, content, message):
    with pytest.raises(DataError, match=message):
        read(content, name="data.npy")


def test_a_file_of_several_blocks_loses_no_row(read):
    values = np.random.default_rng(0).normal(size=20_031)
    text = "x\n" + "".join(f"{value}\n" for value in values) + "Source: us\n"
    assert np.array_equal(read(text).target, values)


@pytest.mark.parametrize(
    "save",
    [npy, lambda x: pd.DataFrame({"x": x}).to_parquet(), lambda x: "x\n" + "1\n" * len(x)],
)
def test_the_row_limit(read, save):
    with pytest.raises(DataError, match="more than 500,000 rows"):
        read(save(np.zeros(MOST_ROWS + 1, np.int8)))
