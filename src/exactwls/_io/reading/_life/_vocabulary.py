"""The words that people use in the names and the cells of life data."""

import re
from enum import Enum

from exactwls._io.reading._numbers import parse_number


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


class Outcome(Enum):
    FAILED = "observed"
    RUNNING = "censored"
    LEFT = "left-censored"
    INTERVAL = "interval-censored"

    @property
    def code(self) -> int:
        """What stands for it in an array."""
        return list(Outcome).index(self)


# Not among these: pass, ok, removed and complete, each of which is used for both outcomes or none.
_FAILED = _words(
    "failed failure failures fail fails observed exact exactfailure event events dead died death "
    "deaths deceased broken broke fracture fractured rupture ruptured uncensored ausfall "
    "ausgefallen"
)
_RUNNING = _words(
    "censored rightcensored censoredright suspended suspension suspensions suspend susp running "
    "runout runouts survived survivor survivors surviving survive alive living working operating "
    "operational inservice unfailed unbroken intact withdrawn withdrawals losttofollowup zensiert"
)
_OUTCOMES = (
    dict.fromkeys(_FAILED | {"=", "=="}, Outcome.FAILED)
    | dict.fromkeys(_RUNNING | _words("cens censor + > >= \u2265 gt"), Outcome.RUNNING)
    | dict.fromkeys(_words("leftcensored nondetect < <= \u2264"), Outcome.LEFT)
    | dict.fromkeys(_words("interval intervalcensored"), Outcome.INTERVAL)
)
SIDES = {"right": Outcome.RUNNING, "left": Outcome.LEFT, "none": Outcome.FAILED}
"""These are outcomes only beside other outcomes, or under a name that speaks of censoring."""
INITIALS = {"f": Outcome.FAILED, "s": Outcome.RUNNING, "c": Outcome.RUNNING}
RARE_INITIALS = {"r": Outcome.RUNNING, "l": Outcome.LEFT, "i": Outcome.INTERVAL}
"""These are outcomes only beside F."""

_TRUTH = dict.fromkeys(_words("true t yes y wahr ja vrai oui verdadero"), True)
_TRUTH |= dict.fromkeys(_words("false f no n falsch nein faux non falso"), False)
_MISSING = re.compile(r"|n[./]?a\.?|#n/a|nan|null|[-.?*\u2013\u2014]+", re.IGNORECASE)
_NEGATIONS = _words("not no non never")
_FILLERS = _words("is was has had did still right flag indicator ind unit item part y n yes or")
_MARK_NAMES = _words("status state outcome result cens censor censoring cnsr delta mark marks")
_TELLING = re.compile(r"censor|suspen|(?<![a-z])(?:cens|cnsr)(?![a-z])", re.IGNORECASE)
_SOUND = dict.fromkeys(_words("ok good"), Outcome.RUNNING)
"""These are outcomes only in a legend."""
_PHRASE = r"(?P<words>[^\W\d]+(?:[- ][^\W\d]+){0,2})"
_CLAUSE = r"(?:^|[(\[,;:]|status|event) ?"
_LEGENDS = tuple(
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?<![\w.])(?P<code>\w{{1,5}}) ?[=:] ?{_PHRASE}",
        rf"{_CLAUSE}(?P<code>\d) ?(?:[-\u2013]|if|for|means|is) ?\b{_PHRASE}",
        # The number is a count in "suspensions = 1", and in "5 failures, 1 suspension".
        rf"\b{_PHRASE}(?<!s) ?= ?(?P<code>\d)\b",
        rf"{_CLAUSE}(?P<code>0) {_PHRASE}(?<!s)(?=[,;)]|$)",
    )
)

VALUE_NAMES = _words("value values x time times life lifetime hours days cycles")
_LIVES = VALUE_NAMES | _words(
    "duration age miles mileage km distance minutes seconds weeks months years hrs cycle ttf"
)
_PERIODS = _words("t hour day week month year period")
_MEASURES = _LIVES | _words(
    "strength stress load force temp temperature volt volts voltage pressure speed dose conc "
    "concentration length diameter thickness humidity amplitude year date"
)
_LABELS = _words(
    "id ids index idx row serial sn name label batch lot sex gender group grade site plant line "
    "machine operator supplier vendor manufacturer model material species treatment trt arm rig "
    "location region specimen sample subject patient unit item part run test trial unnamed"
)
_COUNTS = _words("count counts qty quantity frequency freq anzahl multiplicity nobs occurrences")
_NUMBERS = _words("n nr no num number")
_COUNTED = _words(
    "units items parts pieces pcs specimens samples subjects patients cases observations obs"
)
_JOINERS = _words("of in at state group the per this each tested")
_LIMITS = _words("left right lower upper start end stop entry inspected")
_MOMENTS = _words("start begin end time1 time2 t1 t2")
_BOUNDS = (
    _words("left lower low lo l lb xl tl start from begin time1 t1"),
    _words("right upper high hi r u ub xr tr end to time2 t2"),
)


def code_of(cell: str) -> str:
    """A cell without the differences that do not change its meaning: 1.0 is 1, Run-out runout."""
    number = parse_number(cell) or parse_number(cell, ",")
    if number and number.value.is_finite() and abs(number.value.adjusted()) < 20:
        return f"{number.value.normalize():f}"
    return re.sub(r"(?<=\w)[-\s_.]+", "", cell.casefold())


def outcome_of(code: str) -> Outcome | None:
    negation = re.match(r"(?:did)?not|non?(?!e)", code)
    if code in _OUTCOMES or not negation:
        return _OUTCOMES.get(code.removeprefix("still"))
    opposite = {Outcome.FAILED: Outcome.RUNNING, Outcome.RUNNING: Outcome.FAILED}
    negated = _OUTCOMES.get(code[negation.end() :])
    return opposite.get(negated) if negated else None


def truth_of(code: str) -> bool | None:
    return code == "1" if code in ("0", "1") else _TRUTH.get(code)


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def legend(text: str) -> dict[str, Outcome]:
    """The codes that text such as "1 = failed, 2 = still running" or "failed = 1" explains."""
    found: dict[str, Outcome] = {}
    for line in text[:2000].split("\n"):
        readings = [_explained(pattern, line) for pattern in _LEGENDS]
        fullest = max(readings, key=len)
        found |= fullest
    return found


def _explained(pattern: re.Pattern[str], line: str) -> dict[str, Outcome]:
    found = {}
    for match in pattern.finditer(line):
        words = [word for word in match["words"].split() if word.casefold() not in _FILLERS]
        starts = (code_of("".join(words[:end])) for end in (3, 2, 1))
        outcome = next(filter(None, map(outcome_of, starts)), None)
        if outcome := outcome or _SOUND.get(code_of(match["words"])):
            found[code_of(match["code"])] = outcome
    return found


class Name:
    """What a column's name says of it."""

    def __init__(self, text: str) -> None:
        self.text = text[:200]
        bare, *bracketed = re.split(r"(?<=\S)\s*[(\[]", self.text, maxsplit=1)
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", bare).replace("#", " number ").casefold()
        self.words = re.findall(r"[^\W_]+", re.sub(r"\brun[-_ ]outs?", "runout", spaced))
        self._set = frozenset(self.words)
        unit = re.findall(r"\w+", "".join(bracketed).casefold())
        self._in_brackets = outcome_of("".join(unit))
        self._has_unit = bool(set(unit) - _COUNTED - _COUNTS - _NUMBERS)

    @property
    def outcome(self) -> Outcome | None:
        """What a true cell means under this name, as under is_censored or Failed."""
        if self._in_brackets is Outcome.RUNNING and self.words in (["status"], ["event"]):
            return None
        if self.words == ["status"]:
            return Outcome.FAILED
        # Packages differ on whether 1 under these means that a value is censored or that it is not.
        if self._set & {"cens", "censor", "censoring"}:
            return None
        words = [word for word in self.words if word not in _FILLERS]
        if words[-1:] in (["no"], ["status"], ["observed"], ["occurred"]) and words[1:]:
            del words[-1]
        return outcome_of("".join(words)) if words and words != ["interval"] else None

    @property
    def subject(self) -> Outcome | None:
        """Whose times or numbers the column would hold, as in "Failure times" or "n.censor"."""
        found = set(map(outcome_of, self.words)) - {None}
        if self._set & _NEGATIONS - {"no"} or len(found) != 1:
            return None
        return found.pop()

    @property
    def is_plural(self) -> bool:
        return any(word.endswith("s") and outcome_of(word) for word in self.words)

    @property
    def speaks_of_censoring(self) -> bool:
        return self.outcome is not None or bool(_TELLING.search(self.text))

    @property
    def suggests_marks(self) -> bool:
        return self.speaks_of_censoring or bool(self.subject or self._set & _MARK_NAMES)

    @property
    def is_count(self) -> bool:
        """As Qty or "Number of units" is, and neither "Cycle count" nor "Frequency (Hz)"."""
        rest = self._set - _COUNTS - _NUMBERS - _COUNTED - _JOINERS - {"unit", "item", "part"}
        numbered = self._set & _NUMBERS and self._set & (_COUNTED | {"in"})
        return bool((self._set & _COUNTS or numbered) and not rest and not self._has_unit)

    @property
    def may_be_count(self) -> bool:
        """As n is, which also numbers rows, and cycles."""
        return bool(self.words) and self._set <= _NUMBERS | _COUNTED and not self._has_unit

    @property
    def is_a_number_of(self) -> bool:
        return bool(self._set & (_NUMBERS | _COUNTS)) and not self.is_measure

    @property
    def is_label(self) -> bool:
        """As an ID, a batch or a sex is, and not "Unit status" or "Test hours"."""
        rest = self._set - _LABELS - _NUMBERS - {"code", "type"}
        named = self._set & {"id", "serial"} or (
            self._set & _LABELS and all(word.isdecimal() for word in rest)
        )
        return bool(named) and not self.suggests_marks

    @property
    def is_measure(self) -> bool:
        return self._has_unit or bool(self._set & _MEASURES)

    @property
    def is_a_life(self) -> bool:
        """As "Hours to failure" is, and not a load or a temperature."""
        return bool(self._set & (_LIVES | _PERIODS))

    @property
    def is_at_risk(self) -> bool:
        """As n.risk and at_risk are, in a life table."""
        return (
            "risk" in self._set and self._set - {"risk"} <= _NUMBERS | {"at"} and len(self._set) > 1
        )

    @property
    def is_a_limit(self) -> bool:
        """As the ends of an interval are named, or the age at entry."""
        return bool(self._set & _LIMITS) and not self._set & {"date", "year"}

    @property
    def is_a_moment(self) -> bool:
        """As start and end are, which may also bound the time for which a unit was watched."""
        return bool(self._set & _MOMENTS)

    @property
    def bound(self) -> tuple[int, frozenset[str]] | None:
        """0 for a lower bound or 1 for an upper, and the rest of the name."""
        for side, words in enumerate(_BOUNDS):
            if len(self._set & words) == 1:
                return side, self._set - words
        return None
