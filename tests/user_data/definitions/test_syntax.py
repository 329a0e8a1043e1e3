"""What a definition may say, and how one that is wrong is refused."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from paperlib import InputError
from paperlib.user_data.definitions import parse_definitions


@pytest.mark.parametrize(
    ("expression", "columns"),
    [
        ("gdp.real / p_1", ["gdp.real", "p_1"]),
        ("in + lambda * None - not", ["in", "lambda", "None", "not"]),
        (
            "Ausgaben_für / 国内総生産 + व्यय + e\u0301te",
            ["Ausgaben_für", "国内総生産", "व्यय", "e\u0301te"],
        ),
        ("LAG(lag) / Trend(trend, 2) + log(log)", ["lag", "trend", "log"]),
        ("\"real GDP\" / 'tax-rate' + `1.1.0.0.OVGD`", ["real GDP", "tax-rate", "1.1.0.0.OVGD"]),
        ('"a=b" + "(" + "date" + “x y”', ["a=b", "(", "date", "x y"]),
        ("y.__class__", ["y.__class__"]),
        ("1e3 * e3 + .5E-2", ["e3"]),
        ("(year >= 2008) * (date == 2020Q2) * (quarter(date) == 1)", []),
        ('(year - 2008) * ("year" > 2008)', ["year"]),
    ],
)
def test_names_are_columns_whatever_they_look_like(expression, columns):
    assert parse_definitions(f"new = {expression}").sources(["NEW"]) == columns


def test_a_mapping_means_what_the_texts_do():
    found = parse_definitions({"real g": "g/p", "y": "2*'real g'", 'say "a"': 1})
    assert found.texts == ('"real g"=g/p', "y=2*'real g'", "'say \"a\"'=1")
    assert found.sources(["y", "Real G", "r"]) == ["r", "g", "p"]


@pytest.mark.parametrize(
    ("define", "reach"),
    [
        ([], 0),
        (["a=x/p"], 0),
        (["a=lag(x, 3) + diff(lag(x))"], 3),
        (["a=diff(x, 4)", "a=lag(a)"], 5),
        (["a=trend(x, 1)", "b=lag(a)"], None),
    ],
)
def test_the_reach_adds_up_through_definitions(define, reach):
    assert parse_definitions(define).reach == reach


def test_a_definition_that_is_replaced_or_misspelt_is_unused():
    found = parse_definitions(["t=trend(y, 2)", "g=g/p", "g=ngov/t", "yy=y/t"])
    assert [text.split()[4] for text in found.unused(["G", "y"])] == ["g=g/p;", "yy=y/t;"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("g/p", "write NAME=EXPRESSION"),
        ("=g", "write NAME=EXPRESSION"),
        ("a==g", "write NAME=EXPRESSION"),
        ("log(a)=g", "write NAME=EXPRESSION"),
        ("", "write NAME=EXPRESSION"),
        ("a=", "at the end: a name or a number is missing"),
        ("a=g+*y", "at character 5: expected a name or a number, not '*'"),
        ("a=(g+y", "at the end: a closing bracket is missing"),
        ("a=g)", "at character 4: expected an operator, not ')'"),
        ("a=real gdp", "at character 8: expected an operator, not 'gdp'; a name that holds spaces"),
        ("a=10y", "not '10y'; a name that holds spaces or signs, or starts with a digit"),
        ('a="real gdp', "is not closed"),
        ("a=g=1", "write == to compare"),
        ("a=(g>1)&(y>1)", "multiply two comparisons"),
        ("a=0,2*g", "the decimal mark is a point"),
        ("a=lgo(g)", "at character 3: unknown function 'lgo'; did you mean 'log'?"),
        ("a=g(-1)", "write a lag as lag(g, 1)"),
        ("a=log(g, 10)", "log takes one argument"),
        ("a=log()", "expected a name or a number"),
        ("a=lag(g, -1)", "from 0 to 1,000; there are no leads"),
        ("a=lag(g, 1e9)", "whole number from 0 to 1,000"),
        ("a=lag(g, 1.5)", "whole number"),
        ("a=lag(g, y)", "whole number"),
        ("a=trend(g)", "trend needs its degree"),
        ("a=trend(g, 11)", "from 0 to 10"),
        ("a=1e999", "too large"),
        ("a=date+1", "a date can only be compared"),
        ("a=g>2020Q2", "a date can only be compared"),
        ("year=g", "year stands for each row's date"),
        ("a=year(g)", "write year(date)"),
        ("a=print('x')", "unknown function 'print'"),
        ("a=(g).real", "expected an operator"),
        ("a=g[0]", "not '['"),
        ("a=g if y else p", "not 'if'"),
        ("a=" + "(" * 31 + "g" + ")" * 31 + "+1", "beyond the limit of 30"),
        ("a=" + "(" * 490 + "g" + ")" * 490, "beyond the limit of 30"),
        ("a=" + "-" * 900 + "g", "beyond the limit of 30"),
        ("a=" + "2^" * 400 + "g", "beyond the limit of 30"),
        ("a=" + "log(" * 150 + "g" + ")" * 150, "beyond the limit of 30"),
        ("a=" + "g+" * 500 + "g", "characters in a definition: 1,003 is beyond the limit of 1,000"),
        (["a=g"] * 101, "definitions: 101 is beyond the limit of 100"),
        (3, "a definition is text"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_wrong_definition_is_refused_with_its_place(text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        parse_definitions(text)


PIECES = [*"gy()+-*/^<>=,.'\" 12é\0", "**", "==", "lag(", "trend(", "date", "year(", "2020Q2"]


@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=8).map("".join), min_size=20))
def test_any_text_is_a_definition_or_a_refusal(expressions):
    for expression in expressions:
        try:
            found = parse_definitions(f"a={expression}")
        except InputError as error:
            assert str(error).startswith("--define ")
        else:
            assert all(name in expression for name in found.sources(["a"]))
