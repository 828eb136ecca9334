"""The exceptions that exactwls raises on purpose."""

from exactwls._core._naming import public_in


@public_in("exactwls")
class ExactWLSError(Exception):
    """The base of every error below."""


@public_in("exactwls")
class ArgumentError(ExactWLSError, ValueError):
    """An argument has a value that is not allowed."""


@public_in("exactwls")
class ArgumentTypeError(ExactWLSError, TypeError):
    """An argument has a type that is not allowed."""


@public_in("exactwls")
class DomainError(ArgumentError):
    """The quantity does not exist at these arguments."""


@public_in("exactwls")
class LimitError(ArgumentError):
    """The quantity exists, but the request is past a stated limit."""


@public_in("exactwls")
class DataError(ExactWLSError, ValueError):
    """A sample or a file cannot be used."""


@public_in("exactwls")
class PrecisionError(ExactWLSError, ArithmeticError):
    """The promised digits could not be established."""


@public_in("exactwls")
class MissingExtraError(ExactWLSError, ImportError):
    """An optional dependency is not installed."""
