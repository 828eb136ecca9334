"""A table that has been asked for, and the ways to get it out."""

import io
import os
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, closing, nullcontext
from dataclasses import replace
from typing import BinaryIO

from exactwls._core import (
    QUANTITIES,
    ArgumentTypeError,
    Ranks,
    Real,
    Removals,
    brief,
    check_choice,
    public_in,
)
from exactwls._io import check_jobs, replacing
from exactwls.families import Family
from exactwls.tables._formats import (
    ENDINGS,
    FORMATS,
    WRITERS,
    Sheet,
    check_name,
    describe,
    write_npz,
)
from exactwls.tables._generating._rows import compute_rows
from exactwls.tables._generating._screening import may_pass_doubles, screen, screen_doubles
from exactwls.tables._request import Request, for_printing, make_request
from exactwls.tables._setting import Setting

_WITH_DOUBLES = ("c", "npz")


@public_in("exactwls.tables")
class Table:
    """What ``table`` returns. Its rows are computed each time they are asked for."""

    def __init__(self, request: Request) -> None:
        self._method = screen(request)
        self._request = request

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the columns, in order."""
        return self._request.columns

    def __len__(self) -> int:
        return self._request.row_count

    def __repr__(self) -> str:
        return f"<Table of {len(self)} rows: {self._request.command()}>"

    def rows(self, *, jobs: int = 1) -> Iterator[tuple[str, ...]]:
        """Each row as text, in the order of ``columns``, computed by ``jobs`` processes."""
        return compute_rows(self._request, check_jobs(jobs))

    def render(
        self, format: str = "text", *, bare: bool = False, jobs: int = 1, name: str | None = None
    ) -> str:
        """The table as a string, in any format of ``write`` but npz."""
        stream = io.BytesIO()
        format = check_choice("format", format, list(WRITERS))
        self.write(stream, format, bare=bare, jobs=jobs, name=name)
        return stream.getvalue().decode()

    def write(
        self,
        file: str | os.PathLike[str] | BinaryIO,
        format: str | None = None,
        *,
        bare: bool = False,
        jobs: int = 1,
        name: str | None = None,
    ) -> None:
        """Write to a binary stream, or to a path, which is replaced only by a complete table.

        ``format`` is text, csv, json, npz, c, python, markdown, latex or longtable, which is LaTeX
        that breaks across pages. By default it follows the path's ending, and is text for a stream.
        ``bare`` leaves out the provenance. ``name`` is the identifier of a C header's array.
        """
        jobs = check_jobs(jobs)
        if format is not None:
            format = check_choice("format", format, FORMATS)
        opened: AbstractContextManager[BinaryIO]
        if isinstance(file, str | os.PathLike):
            format, opened = format or ENDINGS.choose(None, file), replacing(file)
        elif hasattr(file, "write") and not isinstance(file, io.TextIOBase):
            format, opened = format or "text", nullcontext(file)
        else:
            raise ArgumentTypeError(f"file must be a path or a binary stream; got {brief(file)}")
        if name is not None:
            check_name(name, format)
        provenance = {} if bare else describe(self._request, self._method, format, name)
        request = replace(self._request, hex=True) if format == "npz" else self._request
        if format in _WITH_DOUBLES and not self._request.hex:
            screen_doubles(request)
        # Should a value past the doubles lie between the corners, no row has gone out before it.
        held = (request.hex or format in _WITH_DOUBLES) and may_pass_doubles(request)
        with opened as stream, closing(compute_rows(request, jobs)) as rows:
            sheet = Sheet(request, provenance, rows, name)
            if format == "npz":
                write_npz(sheet, stream)
                return
            lines = WRITERS[format](sheet)
            for line in list(lines) if held else lines:
                stream.write(line.encode() + b"\n")
                stream.flush()  # the next row may be minutes away


def table(
    family: str | Family | None,
    n: int | Iterable[int],
    ranks: Ranks | Iterable[Real] = None,
    *,
    quantity: str = "moments",
    digits: int = 30,
    t: Real | Iterable[Real] = None,
    t1: Real | Iterable[Real] = None,
    t2: Real | Iterable[Real] = None,
    z: Real | Iterable[Real] = None,
    p: Real | Iterable[Real] = None,
    hex: bool = False,
    exact: bool = False,
    removals: Removals = None,
    shape: Real = None,
) -> Table:
    """A table of ``quantity`` for each n, correctly rounded to ``digits`` significant digits.

    ``quantity`` is moments, covariance, blue, mgf (on a grid ``t``), joint_mgf (``t1`` by ``t2``),
    pdf, cdf or survival (``z``), or quantile or position (``p``). For position, the family may be
    None and the ranks fractional. Grid values are taken exactly, so write "0.1" rather than 0.1.
    ``hex`` adds the nearest doubles and ``exact`` the closed forms. Ties round to even, and an
    exact zero is ``0``. A request outside a domain or past a limit raises here, before any row.

    ``removals`` is a progressive censoring scheme for one n, under which ranks count the observed
    failures. ``shape`` asks for x itself, at scale 1, where an infinite value is ``inf``.

    >>> print(table("logistic", 3, digits=5).render("csv", bare=True), end="")
    n,r,mean,variance,weight
    3,1,-1.5000,2.0399,0.49023
    3,2,0,1.2899,0.77527
    3,3,1.5000,2.0399,0.49023
    """
    kind = QUANTITIES[check_choice("quantity", quantity, list(QUANTITIES))]
    grids, setting = {"t": t, "t1": t1, "t2": t2, "z": z, "p": p}, Setting.of(removals, shape)
    request = make_request(kind, family, n, ranks, grids, setting, digits, bool(hex), bool(exact))
    return Table(for_printing(request))
