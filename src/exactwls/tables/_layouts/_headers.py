"""The names of columns: ours, and the usual ones for the same things."""

import re
from collections.abc import Mapping

from exactwls._core import (
    ARGUMENTS,
    ArgumentError,
    ArgumentTypeError,
    DataError,
    brief,
    check_choice,
)
from exactwls._io.reading import Table
from exactwls.tables._column_names import (
    EXACT,
    HEX,
    KEYS,
    MEANINGS,
    RANK,
    SHOWN_NAMES,
    find_meaning,
    meaning_of,
)

SETTINGS = ("family", "shape", "removals")
VALUE_COLUMNS = [column + ending for ending in ("", HEX, EXACT) for column in MEANINGS]
_NAMES = (*SETTINGS, *KEYS, *VALUE_COLUMNS)

_VALUE_OF = {
    word: name
    for name, meaning in MEANINGS.items()
    for word in (name.replace("_", ""), *meaning.column.aliases.split())
}
SIZE_WORDS = ("n", "samplesize", "size", "nobs")
RANK_WORDS = (
    "adjustedrank",
    "r",
    "rank",
    "ranks",
    "order",
    "rankorder",
    "ordernumber",
    "i",
    "k",
    "j",
)
_PAIR_WORDS = (
    *(("r", "s"), ("i", "j"), ("r1", "r2"), ("rank1", "rank2"), ("rankr", "ranks")),
    *(("ranki", "rankj"), ("row", "col"), ("row", "column"), ("rank", "s"), ("r", "j")),
)
HEADER_WORDS = (*_NAMES, *_VALUE_OF, "rank", "median", "median rank", "median_rank")
"""Words that mark a line as the header."""

_ARGUMENT = re.compile(r"\s*[(\[]([^^*\u00b2]*)[)\]]$")
_PER_CENT = "%|percent|pct"
_LEVEL = re.compile(
    rf"(ranks?)?(?:(?:medians?|med(?=rank))|([0-9]{{1,2}}(?:\.[0-9]{{1,9}})?)(?:{_PER_CENT}))"
    rf"(ranks?)?(?:(?:in)?(?:{_PER_CENT}))?"
)


def word_of(name: str) -> str:
    """A name without letter case or separators."""
    return re.sub(r"[\s_.-]", "", name).casefold()


def value_named(name: str) -> str | None:
    """Our column for a name such as Var, std_dev or E[Z]. E[Z^2] is none."""
    argument = _ARGUMENT.search(name[:200])
    bare = name[: argument.start()] if argument else name
    word = word_of(bare)
    if (
        word == "e"
        and argument
        and re.fullmatch(r"[a-z](?:[_(:,{} )]|[rikn])*", argument[1].lower())
    ):
        return "mean"
    return _VALUE_OF.get(word) or _at_a_level(name) or _at_a_level(bare)


def _at_a_level(name: str) -> str | None:
    """Our name for one such as Median Rank, MR, 5% rank or Rank (95 pct)."""
    word = re.sub(r"[\s_()\[\]-]", "", name[:200]).casefold()
    match = _LEVEL.fullmatch(re.sub(r"^mr(?![a-z])", "medianrank", word))
    if match is None:
        return None
    ours = (f"{match[2]}%" if match[2] else "median") + RANK * bool(match[1] or match[3])
    return ours if find_meaning(ours) else None


def check_column(option: str, name: object) -> str:
    """Our name for the column of values that the user means."""
    usual = value_named(name) if isinstance(name, str) else None
    return usual or check_choice(option, name, SHOWN_NAMES)


def check_renamed(columns: object) -> dict[str, str]:
    """Our names, each with the file's name, a number from 1, or "" for none."""
    if columns is None:
        return {}
    if not isinstance(columns, Mapping) or not all(
        isinstance(name, str) for name in (*columns, *columns.values())
    ):
        raise ArgumentTypeError(f"columns must map names to names; got {brief(columns)}")
    renamed = {name.strip().lower(): theirs for name, theirs in columns.items()}
    if unknown := [name for name in renamed if name not in _NAMES and not find_meaning(name)]:
        raise ArgumentError(
            f"columns must map our names ({', '.join((*KEYS, *SHOWN_NAMES, *SETTINGS))}) "
            f"to the file's; got {brief(min(unknown))}"
        )
    return renamed


def is_named(renamed: Mapping[str, str], table: Table) -> bool:
    """Whether some column is known to hold values, by the user's word or by its own name."""
    if any(theirs and find_meaning(ours) for ours, theirs in renamed.items()):
        return True
    return any(value_named(name) or name.lower() in VALUE_COLUMNS for name in table.header or ())


def locate(
    table: Table, renamed: Mapping[str, str], wanted: str | None = None
) -> tuple[dict[str, int], list[tuple[str, int]]]:
    """The places of the keys, and of the values: by the user's word, our names, or usual ones.

    ``wanted`` is the column that the user says the file holds.
    """
    places = {name: _named_column(table, theirs) for name, theirs in renamed.items() if theirs}
    taken = set(places.values())
    for name in _NAMES:
        if name not in renamed and (place := _find(table, name)) is not None and place not in taken:
            places[name] = place
    if "r" in places and "r" not in renamed and _holds_removals(table, places["r"]):
        del places["r"]
    keys = {name: place for name, place in places.items() if not find_meaning(name)}
    values = [(name, place) for name, place in places.items() if find_meaning(name)]
    free = {i: name for i, name in enumerate(table.header or ()) if i not in places.values()}
    for place, theirs in free.items():
        if (ours := value_named(theirs)) and not {ours, ours + RANK} & renamed.keys():
            values.append((ours, place))
    words = {word_of(name): i for i, name in free.items() if not _holds_removals(table, i)}
    _add_usual_keys(table, keys, words, renamed)
    # Names such as p and position mean other things too, unless they come together.
    known = [each for each in values if each[0] in (wanted, *renamed) or _is_placed(each[0], keys)]
    values = known if known or wanted else values
    names = filter(None, (wanted, *(name for name, _ in values)))
    needed = {key for name in names for key in meaning_of(name).keys}
    keys = {key: place for key, place in keys.items() if key not in ARGUMENTS or key in needed}
    return keys, sorted(values, key=lambda item: item[1])


def _is_placed(column: str, keys: Mapping[str, int]) -> bool:
    return all(key in keys for key in meaning_of(column).keys if key in ARGUMENTS)


def _holds_removals(table: Table, place: int) -> bool:
    """Papers on progressive censoring set the removals R beside the ranks i."""
    header = table.header or ()
    return header[place] == "R" and "i" in header and "0" in table.columns[place]


def _find(table: Table, name: str) -> int | None:
    """Two columns of one usual name are both judged, so only a key must be the only one."""
    return None if name == "sd" else table.find(name)


def _add_usual_keys(
    table: Table, keys: dict[str, int], words: dict[str, int], renamed: Mapping[str, str]
) -> None:
    for key, usual in ("n", SIZE_WORDS), *((x.name, x.aliases.split()) for x in ARGUMENTS.values()):
        if key not in keys and key not in renamed:
            keys.update([(key, words[word]) for word in usual if word in words][:1])
    if renamed.get("r") == "" or renamed.get("s") == "":
        return
    known = words | keys
    for first, second in _PAIR_WORDS:
        if first in known and second in known:
            pair = {"r": known[first], "s": known[second]}
            if all(keys.get(name, place) == place for name, place in pair.items()):
                keys.update(pair)
                return
    if "r" not in keys and (found := [words[word] for word in RANK_WORDS if word in words]):
        if "rank" not in words and any(table.columns[i] != table.columns[found[0]] for i in found):
            raise DataError(
                f"{table.source}: the rank may be {' or '.join(map(table.label, found))}: "
                "name it with --columns r=NAME"
            )
        keys["r"] = found[0]


def _named_column(table: Table, name: str) -> int:
    place = table.find_or_count(name)
    if place is None:
        raise DataError(f"{table.source} has no column {brief(name)}: {header_of(table)}")
    return place


def header_of(table: Table) -> str:
    if table.header is None:
        return "it has no header"
    return f"its columns are {', '.join(map(brief, table.header[:20]))}"
