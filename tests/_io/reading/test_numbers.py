from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactwls._io.reading import float_column, parse_number, parse_table

doubles = st.floats(allow_nan=False, allow_infinity=False)


@given(doubles)
def test_a_double_is_read_back_in_decimal_and_in_hexadecimal(x):
    assert float(parse_number(repr(x)).value) == x
    assert parse_number(x.hex()).value == Decimal(x)


@given(st.decimals(-(10**12), 10**12, places=3), st.sampled_from(["", ".", " ", "\u202f", "'"]))
def test_grouping_with_a_decimal_comma(value, group):
    text = f"{value:,f}".translate({ord(","): group, ord("."): ","})
    assert parse_number(text, ",").value == value


@given(st.lists(doubles, min_size=1, max_size=10))
def test_the_quick_route_for_plain_columns(values):
    table = parse_table("\n".join(map(repr, values)).encode(), "file")
    assert float_column(table, 0, ".").tolist() == values


def test_trailing_zeros_are_kept():
    assert str(parse_number("1.2500").value) == "1.2500"


@pytest.mark.parametrize(
    "text", ["", ".", "-", "e5", "1e", "1_000", "1,23", "0,123", "1.2.3", "10\u00b2", "5%", "1 2"]
)
def test_what_is_no_number(text):
    assert parse_number(text) is None
