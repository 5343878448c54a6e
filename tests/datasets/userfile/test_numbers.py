"""Numbers in their many spellings, and the marks of a missing one."""

from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from spikedyn.datasets.userfile import DataError

NAN = np.nan


def column(cells, delimiter=";"):
    quoted = ['"' + cell.replace('"', '""') + '"' for cell in cells.split("|")]
    return f"t{delimiter}x\n" + "".join(f"{t}{delimiter}{c}\n" for t, c in enumerate(quoted))


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        ("1,234.5|12|1,000,000", [1234.5, 12, 1e6]),
        ("1.234,5|12|1.000.000", [1234.5, 12, 1e6]),
        ("1 234,5|1\u202f000|12", [1234.5, 1000, 12]),
        ("1'234.5|12|1’000", [1234.5, 12, 1000]),
        ("12,34,567|1,000|3", [1234567, 1000, 3]),
        ("1,234|0,5|7", [1.234, 0.5, 7]),
        ("0,123|4,567|7", [0.123, 4.567, 7]),
        ("−1.5|(2.5)|3.5-|+4|.5", [-1.5, -2.5, -3.5, 4, 0.5]),
        ("1,5E-03|2e2|1,0D+01", [0.0015, 200, 10]),
        ("$1,200.50|-$3|($4)", [1200.5, -3, -4]),
        ("12 %|3,5 %|1%", [12, 3.5, 1]),
        ("20.5°C|21°C|19°C", [20.5, 21, 19]),
        ("１２．５|3", [12.5, 3]),
        ("TRUE|false|True", [1, 0, 1]),
        ('="007"|\'8| 9 ', [7, 8, 9]),
        ("1|NA|2||3|#N/A|4|null|5|-|6", [1, NAN, 2, NAN, 3, NAN, 4, NAN, 5, NAN, 6]),
        ("315.7|-99.99|317.5|316", [315.7, NAN, 317.5, 316]),
        ("0|-999|5000|20", [0, NAN, 5000, 20]),
        ("1|9.96921e36|2|3", [1, NAN, 2, 3]),
        ("500|999|1200|-999|-800", [500, 999, 1200, -999, -800]),
    ],
)
def test_spellings(read, cells, values):
    np.testing.assert_array_equal(read(column(cells)).target, values)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("1|2|two|3|4", 'row 4, column "x": "two" is not a number'),
        ("1|<0.5|#DIV/0!|3|4", r'row 3, column "x": "<0.5" \(and 1 more\)'),
        ("1.5|2.5|3,5|4.5", "row 4.*decimal mark"),
        ("1 kg|2 kg|3 g|4 kg", "row 2.*not a number"),
        ("1|2%|3|4", "row 3.*not a number"),
        ("1|inf|3|4", "row 3.*not a number"),
        ("1|1e999|3|4", "row 3.*infinite"),
        ("1|2024-01-02|3|4", "row 3.*not a number"),
        ("987|1.234|2.500", "row 3.*decimals or thousands"),
        ("987|1,234|2,500", "row 3.*decimals or thousands"),
        ("5|5|NA|5", '"x" is 5 in every row'),
        ("NA|NA|NA", '"x" has no values'),
    ],
)
def test_faults_name_the_row(read, cells, message):
    with pytest.raises(DataError, match=message):
        read(column(cells))


def test_the_decimal_mark_settles_thousands(read):
    text = column("987|1.234|2.500")
    assert read(text, decimal=",").target.tolist() == [987, 1234, 2500]
    assert read(text, decimal=".").target.tolist() == [987, 1.234, 2.5]


@pytest.mark.parametrize(("delimiter", "value"), [(",", 1234), (";", 1.234)])
def test_a_comma_read_by_the_delimiter_is_noted(read, delimiter, value):
    series = read(column("1,234|2,500|3,750", delimiter))
    assert series.target[0] == value
    assert f"1,234 was read as {value}" in series.notes[0]


def test_given_markers_replace_the_guess(read):
    text = column("1|-999|-1|ERR|2")
    np.testing.assert_array_equal(
        read(text, missing=["-1.0", "err"]).target, [1, -999, NAN, NAN, 2]
    )
    assert "-999 marks a missing value in 1 row (row 3)" in read(column("1|-999|2")).notes[0]
    assert read(column("1|-999|2"), missing=["none"]).target[1] == -999


@pytest.mark.parametrize(
    "cells",
    [
        pd.array([1, None, 3], "Int64"),
        [Decimal("1.0"), None, Decimal("3.0")],
        ["1", "n/a", "3"],
        pd.Categorical(["1", None, "3"]),
        np.float32([1, -99.99, 3]),
    ],
)
def test_types_of_parquet(read, cells):
    np.testing.assert_array_equal(read(pd.DataFrame({"x": cells}).to_parquet()).target, [1, NAN, 3])
