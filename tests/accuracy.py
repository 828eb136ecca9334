"""The errors of each ``fast`` function against ``reference``."""

import numpy as np

from exactwls import fast, reference

EPS = 2.0**-52
DIGITS = 22


def _errors(found, expected):
    """Absolute errors and the expected sizes. mpmath subtracts first, and only then rounds."""
    pairs = zip(np.ravel(found).tolist(), expected, strict=True)
    return np.abs([(float(b - a), float(b)) for a, b in pairs]).T


def relative(found, expected):
    return np.divide(*_errors(found, expected))


def moment_errors(family, n, ranks=None):
    """The errors of the means and of the variances in eps, the first against max(|mean|, sd)."""
    found, expected = (
        fast.moments(family, n, ranks),
        reference.moments(family, n, ranks, digits=DIGITS),
    )
    errors, sizes = _errors(found.mean, expected.mean)
    sizes = np.maximum(sizes, np.sqrt(found.variance))
    return errors / sizes / EPS, relative(found.variance, expected.variance) / EPS


def covariance_errors(family, n, ranks=None):
    expected = reference.covariance(family, n, ranks, digits=DIGITS)
    return relative(fast.covariance(family, n, ranks), expected)


def blue_errors(family, n, ranks=None):
    """Absolute errors of the coefficients, and those of their covariance against max(1, size)."""
    found, expected = fast.blue(family, n, ranks), reference.blue(family, n, ranks, digits=DIGITS)
    both = _errors([found.location, found.scale], expected.location + expected.scale)[0]
    errors, sizes = _errors(found.covariance, expected.covariance)
    return both, errors / np.maximum(sizes, 1)


def mgf_error(*case):
    return relative(fast.mgf(*case), [reference.mgf(*case, digits=DIGITS)])[0]


def joint_mgf_error(*case):
    return relative(fast.joint_mgf(*case), [reference.joint_mgf(*case, digits=DIGITS)])[0]


def _relative_or_infinite(found, expected):
    """No error where both are infinite."""
    pairs = zip(np.ravel(found).tolist(), expected, strict=True)
    return np.array([0.0 if a == b else abs(float((b - a) / b)) for a, b in pairs])


def x_moment_errors(family, shape, n, ranks=None):
    found = fast.moments(family, n, ranks, shape=shape)
    expected = reference.moments(family, n, ranks, shape=shape, digits=DIGITS)
    return _relative_or_infinite([found.mean, found.variance], expected.mean + expected.variance)


def x_covariance_errors(family, shape, n, ranks=None):
    expected = reference.covariance(family, n, ranks, shape=shape, digits=DIGITS)
    return _relative_or_infinite(fast.covariance(family, n, ranks, shape=shape), expected)


def position_errors(n, ranks, p):
    """Relative, in eps."""
    expected = [reference.position(n, r, p, digits=DIGITS) for r in np.ravel(ranks).tolist()]
    return relative(fast.position(n, ranks, p), expected) / EPS


def quantile_error(family, n, r, p, shape=None):
    """In eps of max(1, |z|). For x it is that of z = shape * log(x), beyond one eps of x."""
    found = fast.quantile(family, n, r, p, shape=shape)
    expected = reference.quantile(family, n, r, p, shape=shape, digits=DIGITS)
    if shape is None:
        return abs(float(expected - found)) / max(1, abs(found)) / EPS
    beyond = max(relative(found, [expected])[0] / EPS - 1, 0)
    return float(shape) * beyond / max(1, abs(float(shape) * np.log(found)))


def law_errors(family, n, r, z, shape=None):
    """Those of pdf, cdf and survival, relative to max(value, least normal) max(1, sqrt(n/1000))."""
    errors = []
    for name in "pdf", "cdf", "survival":
        found = getattr(fast, name)(family, n, r, z, shape=shape)
        expected = getattr(reference, name)(family, n, r, z, shape=shape, digits=DIGITS)
        errors.append(float(abs(expected - found) / max(expected, 2.0**-1022)))
    return np.array(errors) / max(1, np.sqrt(n / 1000))
