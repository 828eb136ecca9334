"""Fitting a sample that is taken exactly, under proved bounds."""

from exactwls.reference._fitting._exact_fit import ExactFit, fit

__all__ = ["ExactFit", "fit"]
