"""The exceptions that exactwls raises on purpose."""


class ExactWLSError(Exception):
    """The base of every error below."""


class ArgumentError(ExactWLSError, ValueError):
    """An argument has a value that is not allowed."""


class ArgumentTypeError(ExactWLSError, TypeError):
    """An argument has a type that is not allowed."""


class DomainError(ArgumentError):
    """The quantity does not exist at these arguments."""


class LimitError(ArgumentError):
    """The quantity exists, but the request is past a stated limit."""


class DataError(ExactWLSError, ValueError):
    """A sample or a file cannot be used."""


class PrecisionError(ExactWLSError, ArithmeticError):
    """The promised digits could not be established."""


class MissingExtraError(ExactWLSError, ImportError):
    """An optional dependency is not installed."""
