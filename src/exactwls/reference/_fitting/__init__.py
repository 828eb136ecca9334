"""Fitting a sample that is taken exactly, under proved bounds."""

from exactwls.reference._fitting._exact_fit import ExactFit, ExactInterval
from exactwls.reference._fitting._fitter import fit

__all__ = ["ExactFit", "ExactInterval", "fit"]
