"""Other programs' results, in the layouts that they print."""

from decimal import Decimal

import pytest

from exactwls import DataError
from exactwls._io.reading import Dialect, advice_on_fits, plain_name, read_record, read_records

KNOWN = ("shape", "scale", "shape_se", "scale_se", "log_likelihood")
FIT = {"shape": Decimal("1.8655"), "scale": Decimal("48.64")}
ERRORS = {"shape_se": Decimal("0.518"), "scale_se": Decimal("9.74")}


def is_value(name):
    return plain_name(name) in KNOWN


def values(record):
    return {plain_name(name): cell for name, cell in record.cells if is_value(name)}


def one(text):
    return read_record(text.encode(), "r", Dialect(), is_value)


def many(text):
    return read_records(text.encode(), "r", Dialect(), "case", is_value)


@pytest.mark.parametrize(
    "text",
    [
        "shape,scale\n1.8655,48.64\n",
        "Shape;Scale (h)\r\n1,8655;48,64\r\n",
        '"","shape","scale"\n"1",1.8655,48.64\n',
        "   shape    scale \n  1.8655    48.64 \n",
        "     shape        scale\n   1.8655   48.64\n ( 0.518) ( 9.74)\n",
        "shape,1.8655\nscale,48.64\n",
        ",0\nshape,1.8655\nscale,48.64\n",
        "shape 1.8655\nscale 48.64\ndtype: float64\n",
        "Shape parameter: 1.8655\nScale parameter (hours): 48.64\n",
        "shape = 1.8655, scale = 48.64\n",
        "shape=1,8655\nscale=48,64\n",
        "The shape is 1.8655. The scale is 48.64.",
        "# shape = 2 was simulated\nweibull fit by ml, n = 8\n  shape  1.8655\n  scale  48.64\n",
        '{"family": "weibull", "shape": 1.8655, "scale": 48.64}',
        '[{"shape": [1.8655], "scale": ["48.64"]}]',
        '{"parameters": {"shape": 1.8655, "scale": 48.64}}',
        "{'shape': np.float64(1.8655), 'scale': np.float64(48.64)}",
        "| parameter | value |\n|---|---|\n| shape | 1.8655 |\n| scale | 48.64 |\n",
        "value,parameter\n1.8655,shape\n48.64,scale\n",
        ",parameter,coef\n0,shape,1.8655\n1,scale,48.64\n",
        "shape=18.655D-1 scale=48.64h",
        "parameter,lower,estimate\nshape,1.08,1.8655\nscale,32.9,48.64\n",
    ],
)
def test_one_fit(text):
    assert values(one(text)) == FIT


@pytest.mark.parametrize(
    "text",
    [
        "shape,scale,se(shape),scale SE\n1.8655,48.64,0.518,9.74\n",
        "Parameter,Estimate,Std. Error\nshape,1.8655,0.518\nscale,48.64,9.74\n",
        "  est L95% U95% se\nshape 1.8655 1.08 3.21 0.518\nscale 48.64 32.9 72.0 9.74\n",
        "shape  1.8655  standard error 0.518\nscale = 48.64 (SE 9.74)\n",
        '{"shape":1.8655,"scale":48.64,"standard_errors":{"shape":0.518,"scale":9.74}}',
    ],
)
def test_standard_errors(text):
    assert values(one(text)) == FIT | ERRORS


def test_numbers_that_have_no_name_are_not_lost():
    names = [name for name, _ in one("shape = 1.8655 (0.518)\nscale = 48.64\n").cells]
    assert names == ["shape", "shape (0.518)", "scale"]


def test_a_function_of_a_parameter_is_not_the_parameter():
    assert [plain_name(x) for x in ("Log(scale)", "log scale", "scale [h]")] == [
        *("log_scale", "log_scale", "scale")
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("shape,scale\n1.8,48\n1.9,50\n", "2 rows under its names"),
        ("shape = 1,865\nscale = 48\n", "ambiguous"),
    ],
)
def test_a_doubtful_fit_is_refused(text, message):
    with pytest.raises(DataError, match=message):
        one(text)


@pytest.mark.parametrize(
    "text",
    [
        "case,shape,scale,error\na,,,no; not | this\nb,1.8655,48.64,\n",
        'Results of 3 May\ncase;shape;scale;error\na;;;"no; not | this"\nb;1,8655;48,64\n',
        '"case" "shape" "scale" "error"\n"1" "a" NA NA "no; not | this"\n"2" "b" 1.8655 48.64 NA\n',
        '{"a": {"error": "no; not | this"}, "b": {"shape": 1.8655, "scale": 48.64}}',
        '[{"case":"a","error":["no","not | this"]},{"case":"b","shape":1.8655,"scale":48.64}]',
    ],
)
def test_many_fits(text):
    first, second = many(text)
    assert (dict(first.cells)["case"], dict(first.cells)["error"]) == ("a", "no; not | this")
    assert not any(values(first).values())
    assert values(second) == FIT


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("shape,scale\n1,2\n", "no header with a column named 'case'"),
        ("case,shape,scale\na,1,5,2,5\n", "line 2: the header has 3 cells, but this row has 5"),
        ("case shape scale\na 2.5\n", "line 2: the header has 3 cells, but this row has 2"),
        ('{"a": 1.5}', "entry 1: the results of a case must be an object"),
        ('{"a": {', "not valid JSON"),
    ],
)
def test_damaged_results_are_refused(text, message):
    with pytest.raises(DataError, match=message):
        many(text)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("n,location,scale\n8,31.5,19.1\n", "--data"),
        ("shape 1.86\nscale 48.6\n", "--data"),
        ("case,shape,scale\na,1,2\n", "suite judge"),
        ("n,r,location,scale\n1,1,0.5,0.5\n", None),
        ("location,scale\n0.9,-0.7\n0.1,0.7\n", None),
        ("n,mean\n1,0.5\n", None),
        ("shape = 2, scale = 1\nn,r,mean\n1,1,0.9\n2,1,0.6\n2,2,1.1\n", None),
        ('{"shape": 2, "scale": 1, "mean": [0.6, 1.1]}', None),
        ("", None),
    ],
)
def test_advice(text, advice):
    found = advice_on_fits(text.encode(), "r")
    assert advice in found if advice else found is None
