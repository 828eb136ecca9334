"""Running a Python fitter on the cases, in a script or in a test."""

import warnings
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias
from unittest import SkipTest

from exactwls._core import ArgumentTypeError, brief
from exactwls.families import Family
from exactwls.suite._answers import Naming, answer_of, described
from exactwls.suite._catalogue import Case, cases
from exactwls.suite._grading import NOT_RUN, RIGHT, Grade
from exactwls.suite._scorecard import check_needed_digits, grade_case

Fitter: TypeAlias = Callable[[str, Any, Any, Any], Mapping[str, Any] | None]

_ABOUT_THE_CODE = DeprecationWarning, PendingDeprecationWarning, FutureWarning


def run(fitter: Fitter, family: str | Family | None = None) -> dict[str, Any]:
    """The results of ``fitter(family, lower, upper, counts)`` on each case, for ``judge``.

    It returns its values by name, or None for a sample that it does not take. Its warnings and its
    exceptions are recorded, and ``NotImplementedError`` means the same as None.

    >>> import exactwls
    >>> def fitter(family, lower, upper, counts):
    ...     return exactwls.fit(lower, family, "ml", upper=upper, counts=counts).parameters
    >>> exactwls.suite.judge(run(fitter, "logistic"))
    <Scorecard: PASS: 9 right, 68 not run.>
    """
    _check_callable(fitter)
    return {case.name: _attempt(fitter, case) for case in cases(family)}


def assert_right(fitter: Fitter, case: Case, digits: int = 6) -> Grade:
    """Run the fitter on one case, as ``run`` does, and fail unless ``judge`` finds it right.

    Under pytest or unittest, a case that the fitter does not take is skipped.

    >>> assert_right(lambda *sample: {"shape": 0.565292, "scale": 1104.7689}, cases()[0])
    Traceback (most recent call last):
    AssertionError: weibull-complete: silently wrong...
      Likely cause: shape is the reciprocal of the true one.
    """
    __tracebackhide__ = True
    _check_callable(fitter)
    if not isinstance(case, Case):
        raise ArgumentTypeError(f"case must be one of suite.cases(); got {brief(case)}")
    digits, result = check_needed_digits(digits), _attempt(fitter, case)
    if result is None:
        raise SkipTest(f"the fitter does not take {case}")
    grade = grade_case(case, answer_of(result, "the fitter's result", Naming(None)), digits)
    if grade.status == NOT_RUN:
        raise AssertionError(f"{case}: none of {brief(result)} has a certified value")
    if grade.status != RIGHT:
        raise AssertionError(str(grade)) from result if isinstance(result, Exception) else None
    return grade


def _check_callable(fitter: object) -> None:
    if not callable(fitter):
        raise ArgumentTypeError(f"fitter must be a function; got {brief(fitter)}")


def _attempt(fitter: Fitter, case: Case) -> Any:
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            result = fitter(case.family, case.lower.copy(), case.upper.copy(), case.counts.copy())
        except NotImplementedError:
            return None
        except Exception as error:
            return error
    said = [x.message for x in caught or () if not issubclass(x.category, _ABOUT_THE_CODE)]
    if said and result is not None and hasattr(result, "items"):
        return {"warning": described(said[0]), **result}  # type: ignore[arg-type]
    return result
