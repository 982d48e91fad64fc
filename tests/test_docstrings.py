"""Each public function says what it takes, gives, raises and costs, and shows an example."""

import inspect
import re

import pytest

import ppt

FUNCTIONS = [name for name in ppt.__all__ if inspect.isfunction(getattr(ppt, name))]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_public_function_is_documented(name):
    function = getattr(ppt, name)
    parts = (
        r"\nArgs:\n(.*)\n(?:Returns|Yields):\n.*\nRaises:\n.*\nCost:\n.*\nSee also:\n(.*?)\n>>> "
    )
    match = re.search(parts, inspect.getdoc(function), re.S)
    assert match
    assert set(inspect.signature(function).parameters) <= set(re.findall(r"\w+", match[1]))
    assert set(re.findall(r"\w+", match[2])) & set(ppt.__all__) - {name}
