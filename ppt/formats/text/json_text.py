"""The values of a JSON text: one, or one to a line, or as Python prints them."""

import ast
import io
import json
import re
import warnings
from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np

from ppt.core.errors import InputError, LimitError
from ppt.formats.text.json_arrays import LARGE, numeric_array
from ppt.formats.text.source import Source
from ppt.formats.values.numerals import brief, parse_integer

_BETWEEN_VALUES = re.compile(r"[\s,\ufeff\x1a]*")
_STRING = re.compile(r'"(?:[^"\\]|\\.)*+"?')
_MEMBER = re.compile(r'\s*("(?:[^"\\]|\\.)*+")\s*:\s*')
_AFTER_MEMBER = re.compile(r"\s*([,}])")
_PYTHON_TOKEN = re.compile(
    r"""(?P<string>"(?:[^"\\\n]|\\.)*+"?|'(?:[^'\\\n]|\\.)*+'?)
    | (?P<comment>(?:\#|//).*)
    | \b(?:np|numpy)\.\w+\((?P<wrapped>[-+.\w]+)\)
    | (?<![\w.+-])(?P<key>-?[0-9]++)(?=\s*+:)
    | [()] | \b(?:None|True|False|nan|inf)\b | (?<![\[({,]),(?=\s*+[\])}])""",
    re.VERBOSE,
)
_JSON_WORDS = {"(": "[", ")": "]", ",": " ", "None": "null", "True": "true", "False": "false"}
_JSON_WORDS |= {"nan": "NaN", "inf": "Infinity"}


def values(source: Source) -> Iterator[tuple[int | None, Any]]:
    """Each value, with its line unless it is the only one. JSON Lines take constant memory."""
    blocks, number, block = source.blocks(), 1, b""
    for block in blocks:
        number += block.count(b"\n", 0, len(block) - len(block.lstrip()))
        if block := block.lstrip():
            break
    cut = block.find(b"\n") + 1 or len(block)
    line, after = block[:cut], block[cut:]
    if not (first := _whole_values(line, number, source)):
        first, after = _parse(source.content(chain([block], blocks)), number, source), b""
    lines = enumerate(chain.from_iterable(map(io.BytesIO, chain([after], blocks))), number + 1)
    filled = ((number, line) for number, line in lines if not line.isspace())
    second = next(filled, None)
    if second is None and len(first) == 1:
        yield None, first[0][1]
        return
    yield from first
    for number, line in chain([second] if second else [], filled):
        yield from _parse(line, number, source)


def literal(text: str, source: Source, line: int = 1) -> Any:
    """The one value of a piece of JSON, or of what Python prints."""
    found = _parse(text.encode(), line, source)
    if len(found) != 1:
        raise source.error(f"{brief(text)} is not one value", line)
    return found[0][1]


def opening_value(start: bytes, source: Source) -> Any:
    """The value of a text that is cut off, with the items that it has whole."""
    text = start[: start.rfind(b",")].decode(errors="ignore")
    unclosed = re.sub(r"[^][{}()]+", "", _STRING.sub("", text))
    for _ in range(8):  # No graph is nested more deeply.
        unclosed = unclosed.replace("[]", "").replace("{}", "").replace("()", "")
    text += unclosed[::-1].translate(str.maketrans("[{(", "]})"))
    value = inner = literal(text, source)
    while isinstance(inner, dict) and inner:
        holder, key = inner, next(reversed(inner))
        if isinstance(inner := holder[key], list | np.ndarray):
            holder[key] = inner[:-1]
    return value[:-1] if isinstance(value, list | np.ndarray) else value


def _whole_values(line: bytes, number: int, source: Source) -> list[tuple[int, Any]]:
    """The values on a line, or none if it is only the start of one."""
    try:
        return _parse(line, number, source)
    except LimitError:
        raise
    except InputError:
        return []


def _parse(data: bytes, first_line: int, source: Source) -> list[tuple[int, Any]]:
    text = source.decode(data, first_line)
    place = source.name if first_line == 1 else source.place(first_line)
    try:
        try:
            return list(_json_values(text, first_line))
        except json.JSONDecodeError:
            return list(_json_values(_python_as_json(text), first_line))
    except json.JSONDecodeError as fault:
        raise _syntax_error(fault, first_line, source) from None
    except RecursionError:
        raise LimitError(f"{place}: the JSON is nested too deeply") from None
    except InputError as fault:
        raise type(fault)(f"{place}: {fault}") from None


def _syntax_error(fault: json.JSONDecodeError, first_line: int, source: Source) -> InputError:
    text = fault.doc.rstrip()
    if fault.pos >= len(text):
        return source.error("the JSON is cut off", first_line + text.count("\n"))
    cause = fault.msg.removesuffix(" at").removesuffix(" starting").lower()
    found = brief(text[fault.pos : fault.pos + 20].partition("\n")[0])
    place = f"{source.place(first_line + fault.lineno - 1)}, column {fault.colno}"
    return InputError(f"{place}: this is not JSON: {cause} at {found}")


def _json_values(text: str, line: int) -> Iterator[tuple[int, Any]]:
    at = counted = 0
    while (at := _skip(_BETWEEN_VALUES, text, at)) < len(text):
        line, counted = line + text.count("\n", counted, at), at
        large = _large_value(text, at) if len(text) - at > LARGE else None
        value, at = large or _value(text, at)
        yield line, value


def _skip(pattern: re.Pattern[str], text: str, at: int) -> int:
    match = pattern.match(text, at)
    return match.end() if match else at


def _unique_keys(members: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON reader would keep the last of two equal keys, and so lose edges in silence."""
    found = dict(members)
    if len(found) < len(members):
        key = next((key for key, value in members if found[key] is not value), None)
        if key is not None:
            raise InputError(f"the key {brief(key)} appears twice in one object")
    return found


_USUAL = json.JSONDecoder(object_pairs_hook=_unique_keys)
_LONG_INTEGERS = json.JSONDecoder(object_pairs_hook=_unique_keys, parse_int=parse_integer)


def _value(text: str, at: int) -> tuple[Any, int]:
    try:
        return _USUAL.raw_decode(text, at)
    except (json.JSONDecodeError, InputError):
        raise
    except ValueError:  # Python's limit on integer strings.
        return _LONG_INTEGERS.raw_decode(text, at)


def _large_value(text: str, at: int) -> tuple[Any, int] | None:
    """A value whose long arrays of numbers, at the top or one level down, are numpy arrays."""
    if not text.startswith("{", at):
        return numeric_array(text, at)
    members, at = [], at + 1
    while member := _MEMBER.match(text, at):
        value, at = numeric_array(text, member.end()) or _value(text, member.end())
        members.append((_value(text, member.start(1))[0], value))
        if not (after := _AFTER_MEMBER.match(text, at)):
            break
        at = after.end()
        if after[1] == "}":
            return _unique_keys(members), at
    return None


def _python_as_json(text: str) -> str:
    """A Python literal as JSON, token by token. Line ends stay where they are."""
    if not any(mark in text for mark in ("'", '"', "np.", "numpy.")):
        text = text.replace("(", "[").replace(")", "]")  # The same result, much sooner.
    return _PYTHON_TOKEN.sub(_as_json, text)


def _as_json(token: re.Match[str]) -> str:
    match token.lastgroup:
        case "string":
            return token[0] if token[0][0] == '"' else _python_string(token[0])
        case "comment":
            return ""
        case "wrapped":
            return token["wrapped"]
        case "key":
            return f'"{token[0]}"'
    return _JSON_WORDS[token[0]]


def _python_string(token: str) -> str:
    try:
        with warnings.catch_warnings(action="ignore"):  # Of escapes that Python deprecates.
            return json.dumps(ast.literal_eval(token))
    except (SyntaxError, ValueError):
        return token
