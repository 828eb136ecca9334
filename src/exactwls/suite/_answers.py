"""What a program said of each case, from a file or from Python."""

import difflib
import math
import numbers
import os
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, TypeAlias

from exactwls._core import ArgumentError, ArgumentTypeError, DataError, brief, exact_real
from exactwls._io.reading import (
    Cell,
    Dialect,
    Record,
    cell_of,
    plain_name,
    read_bytes,
    read_record,
    read_records,
)
from exactwls.suite._value_names import NAMES, WIDE

Path: TypeAlias = str | os.PathLike[str]

_MESSAGES = {
    **dict.fromkeys(("warning", "warnings", "message"), "warning"),
    **dict.fromkeys(("error", "errors"), "error"),
}
_NO_MESSAGE = {"false", "no", "ok"}
_DESCRIPTIONS = {"", "case", "family", "level", "method", "n", "failures", "seconds", "unnamed_0"}
_DESCRIPTIONS |= {"left_censored", "interval_censored"}


@dataclass
class Answer:
    values: dict[str, Decimal] = field(default_factory=dict)
    warning: str = ""
    error: str = ""
    unknown: list[str] = field(default_factory=list)
    """The names of numbers that we do not certify."""
    blank: list[str] = field(default_factory=list)
    """Our names that have no value beside them."""
    is_empty_fit: bool = False
    """It is an empty mapping, which is how ``certified`` says that there is no estimate."""


class Naming:
    """Which of our names each of a program's names stands for."""

    def __init__(self, columns: Mapping[str, str] | None) -> None:
        columns = {} if columns is None else columns
        if not isinstance(columns, Mapping) or not all(
            isinstance(name, str) for name in (*columns, *columns.values())
        ):
            raise ArgumentTypeError(f"columns must map names to names; got {brief(columns)}")
        for ours in columns.keys() - {*NAMES, "warning", "error"}:
            raise ArgumentError(
                "columns must map our names, such as shape, scale or shape_se, to the file's; "
                f"got {brief(ours)}{_suggestion(ours, NAMES)}"
            )
        given = {plain_name(theirs): ours for ours, theirs in columns.items() if theirs}
        errors = {f"{theirs}_se": f"{ours}_se" for theirs, ours in given.items()}
        usual = {name: name for name in NAMES} | _MESSAGES
        taken = {*columns, *errors.values()}
        self._ours = {theirs: ours for theirs, ours in usual.items() if ours not in taken}
        self._ours |= {a: b for a, b in errors.items() if b in NAMES and b not in columns} | given
        self._required = [theirs for theirs in columns.values() if theirs]

    def ours(self, theirs: str) -> str | None:
        return self._ours.get(plain_name(theirs))

    def is_value(self, theirs: str) -> bool:
        return self.ours(theirs) in NAMES

    def check_found(self, records: Iterable[Record], source: str) -> None:
        found = {plain_name(name) for record in records for name, _ in record.cells}
        for theirs in self._required:
            if plain_name(theirs) not in found:
                raise ArgumentError(f"{source} has nothing named {brief(theirs)}")

    def answer(self, record: Record) -> Answer:
        answer, seen = Answer(), set()
        for theirs, cell in record.cells:
            name = self.ours(theirs)
            if name is None:
                if isinstance(cell, Decimal) and plain_name(theirs) not in _DESCRIPTIONS:
                    answer.unknown.append(theirs)
            elif name in seen:
                raise DataError(f"{record.place}: {name} is given twice")
            elif name not in NAMES:
                setattr(answer, name, _message(cell))
            elif isinstance(cell, str):
                raise DataError(
                    f"{record.place}: {name} is {brief(cell)}, which is not a number; "
                    "a message belongs under 'warning' or 'error'"
                )
            elif cell is None:
                answer.blank.append(name)
            else:
                answer.values[name] = cell
            seen.add(name)
        return answer


def read_answers(
    results: Path | Mapping[str, Any], known: Collection[str], naming: Naming, dialect: Dialect
) -> tuple[dict[str, Answer], str]:
    """The answers by case, and where they came from."""
    if isinstance(results, Mapping):
        for name in results:
            _check_case(str(name), known, "results")
        pairs = [(str(name), given) for name, given in results.items()]
        answers = {name: answer_of(given, f"results[{name!r}]", naming) for name, given in pairs}
        if len(answers) < len(pairs):
            raise DataError("results has a case twice")
        return answers, "results"
    if not isinstance(results, str | os.PathLike):
        raise ArgumentTypeError(
            "results must be a path, or a mapping from a case's name to its values; "
            f"got {brief(results)}"
        )
    content, source = read_bytes(results)
    records = read_records(content, source, dialect, "case", naming.is_value)
    naming.check_found(records, source)
    answers = {}
    places: dict[str, str] = {}
    for record in records:
        name = next((str(cell or "") for key, cell in record.cells if key.lower() == "case"), "")
        name = _check_case(name.strip().lower(), known, record.place)
        if name in places:
            raise DataError(f"{record.place}: the case {name} is repeated from {places[name]}")
        answers[name], places[name] = naming.answer(record), record.place.rpartition(", ")[2]
    return answers, source


def read_answer(
    result: Path | Mapping[str, Any], naming: Naming, decimal: str | None
) -> tuple[Answer, str]:
    """One fit. ``decimal`` is the data's mark, which settles a result only if that is in doubt."""
    if not isinstance(result, str | os.PathLike):
        return answer_of(result, "result", naming), "result"
    content, source = read_bytes(result)
    try:
        record = read_record(content, source, Dialect(), naming.is_value)
    except DataError:
        if decimal is None:
            raise
        record = read_record(content, source, Dialect(decimal), naming.is_value)
    naming.check_found([record], source)
    return naming.answer(record), source


def answer_of(given: Any, place: str, naming: Naming) -> Answer:
    """From a mapping of names to values, an exception, or None for a case that was not run."""
    if given is None:
        return Answer()
    if isinstance(given, Exception):
        return Answer(error=described(given))
    if not hasattr(given, "items"):
        raise ArgumentTypeError(
            f"{place} must map names such as 'scale' to numbers, or be an exception or None; "
            f"got {brief(given)}"
        )
    cells = [
        (name, _cell(value, f"{place}[{name!r}]", naming.ours(name)))
        for name, value in ((str(name), value) for name, value in given.items())
    ]
    answer = naming.answer(Record(place, cells))
    answer.is_empty_fit = not cells
    return answer


def described(error: Exception) -> str:
    return " ".join(f"{type(error).__name__}: {error}".split())


def _cell(value: Any, place: str, name: str | None) -> Cell:
    if value is None or isinstance(value, str):
        return cell_of(value or "")
    if name not in NAMES:
        is_number = name is None and isinstance(value, numbers.Number)
        return Decimal("nan") if is_number else cell_of(str(value)) if value else None
    value = value.item() if getattr(value, "size", None) == 1 else value
    if isinstance(value, float):
        return Decimal(repr(value))
    if isinstance(value, Decimal):
        return value
    if hasattr(value, "_mpf_") and not math.isfinite(value):
        return Decimal(float(value))
    return WIDE.divide(*exact_real(place, value).as_integer_ratio())


def _message(cell: Cell) -> str:
    """Programs write "no message" as 0, NaN or FALSE too."""
    if cell is None or (isinstance(cell, Decimal) and (cell.is_nan() or not cell)):
        return ""
    text = " ".join("".join(c if c.isprintable() else " " for c in str(cell)).split())
    return "" if text.lower() in _NO_MESSAGE else text


def _check_case(name: str, known: Collection[str], place: str) -> str:
    if name not in known:
        raise DataError(f"{place}: no case is named {brief(name)}{_suggestion(name, known)}")
    return name


def _suggestion(name: str, known: Collection[str]) -> str:
    close = difflib.get_close_matches(name[:100], list(known), 1)
    return f"; the nearest is {close[0]!r}" if close else ""
