"""The ``exactwls`` command: parsing and printing only."""

from exactwls.cli._main import main

__all__ = ["main"]
