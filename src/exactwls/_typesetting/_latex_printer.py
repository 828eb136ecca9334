"""SymPy expressions as LaTeX, in the notation of the statistical literature.

An expression that prints itself as a name has three attributes. ``slots`` holds its arguments,
``is_loose`` says that it ends open, as "E Z" does, and ``primed`` may give its derivative.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter, translate

Expr: TypeAlias = Any

_OPEN_ENDED = (sp.Sum, sp.Product, sp.Integral, sp.Limit, sp.Derivative)
_TALL = re.compile(r"\\(frac|sum|prod|int|binom|begin|left|lim)")
_INNERMOST = re.compile(r"\\left\(((?:(?!\\left|\\right).)*)\\right\)")
_RAISED = {"inverse": "-1", "star": "*"}
_OPERATOR_NAMES = {"E"}


def latex(expr: Expr, written: Mapping[Expr, str] | None = None) -> str:
    """``written`` has the LaTeX of symbols that are not shown under their own names."""
    text = str(_Printer({"symbol_names": dict(written or {})}).doprint(expr))
    while True:
        shorter = _INNERMOST.sub(lambda m: m[0] if _TALL.search(m[1]) else f"({m[1]})", text)
        if shorter == text:
            return text
        text = shorter


def ordered_terms(total: Expr) -> list[Expr]:
    """In SymPy's order, except that a positive term leads: s - r rather than -r + s."""
    terms: list[Expr] = total.as_ordered_terms()
    lead = next((i for i, term in enumerate(terms) if not term.could_extract_minus_sign()), 0)
    return [terms[lead], *terms[:lead], *terms[lead + 1 :]]


def summands(total: Expr, printed: Callable[[Expr], str]) -> Iterator[str]:
    """The terms of a sum, each after the first with its sign."""
    for index, term in enumerate(ordered_terms(total)):
        text = _bracketed(printed(term)) if term.is_Add else printed(term)
        yield text if text.startswith("-") or not index else f"+ {text}"


def _word(word: str) -> str:
    spelled = str(translate(word))
    return rf"\text{{{word}}}" if spelled == word and word[1:].isalpha() else spelled


def _name(name: str) -> str:
    """Such as alpha_hat, F_inverse, x_(r), theta1 or u_weibull."""
    stem, _, suffix = re.sub(r"^([A-Za-z]+)(\d+)$", r"\1_\2", name).partition("_")
    if "(" in stem:
        return re.sub(r"_(\(\w\))", r"_{\1}", name)
    if suffix == "hat":
        return rf"\hat{{{_word(stem)}}}"
    if suffix in _RAISED:
        return f"{_word(stem)}^{{{_RAISED[suffix]}}}"
    return f"{_word(stem)}_{{{_word(suffix)}}}" if suffix else _word(stem)


def _bracketed(text: str) -> str:
    return rf"\left({text}\right)"


class _Printer(LatexPrinter):  # type: ignore[misc]
    def _print_Add(self, total: Expr, order: str | None = None) -> str:
        return " ".join(summands(total, self._print))

    def _print_Not(self, statement: Expr) -> str:
        (inner,) = statement.args
        if not isinstance(inner, sp.Contains):
            return str(super()._print_Not(statement))
        return r" \notin ".join(map(self._print, inner.args))

    def _print_Symbol(self, symbol: Expr, style: str = "plain") -> str:
        return str(self._settings["symbol_names"].get(symbol) or _name(symbol.name))

    _print_MatrixSymbol = _print_Symbol

    def _call(self, name: str, arguments: Expr, power: str | None = None) -> str:
        raised = name if power is None else f"{{{name}}}^{{{power}}}"
        return raised + _bracketed(", ".join(map(self._print, arguments)))

    def _print_Function(self, call: Expr, exp: str | None = None) -> str:
        if not isinstance(call, AppliedUndef):
            return str(super()._print_Function(call, exp))
        is_word = call.name in _OPERATOR_NAMES or _word(call.name).startswith(r"\text")
        name = rf"\operatorname{{{call.name}}}" if is_word else _name(call.name)
        if [str(each) for each in call.args] == ["omega"]:  # a random variable
            return name if exp is None else f"{name}^{{{exp}}}"
        return self._call(name, call.args, exp)

    def _print_log(self, call: Expr, exp: str | None = None) -> str:
        return self._call(r"\log" if exp is None else rf"\log^{{{exp}}}", call.args)

    def _print_gamma(self, call: Expr, exp: str | None = None) -> str:
        return self._call(r"\Gamma", call.args) + ("" if exp is None else f"^{{{exp}}}")

    def _print_beta(self, call: Expr, exp: str | None = None) -> str:
        return self._call("B", call.args) + ("" if exp is None else f"^{{{exp}}}")

    def _print_polygamma(self, call: Expr, exp: str | None = None) -> str:
        order, argument = call.args
        marks = "'" * int(order) if order in (0, 1, 2) else f"^{{({self._print(order)})}}"
        return self._call(rf"\psi{marks}", [argument]) + ("" if exp is None else f"^{{{exp}}}")

    def _print_RisingFactorial(self, call: Expr, exp: str | None = None) -> str:
        text = f"{self._call('', call.args[:1])}_{{{self._print(call.args[1])}}}"
        return text if exp is None else f"{text}^{{{exp}}}"

    def _print_ExpBase(self, call: Expr, exp: str | None = None) -> str:
        exponent = self._print(call.exp)
        is_short = not _TALL.search(exponent.replace(r"\left", "")) and call.exp.count_ops() < 8
        text = f"e^{{{exponent}}}" if is_short else self._call(r"\exp", call.args)
        return text if exp is None else f"{_bracketed(text)}^{{{exp}}}"

    def _print_Pow(self, power: Expr) -> str:
        base, exponent = power.args
        if exponent.is_Rational and exponent < 0:
            return self._print_Mul(power)
        if _is_open(base) or isinstance(base, sp.Subs):
            return f"{_bracketed(self._print(base))}^{{{self._print(exponent)}}}"
        if exponent.is_Rational or base.is_Function:
            return str(super()._print_Pow(power))
        text = self._print(base)
        plain = base.is_Symbol or (base.is_Integer and base > 0) or hasattr(base, "is_loose")
        return f"{text if plain else _bracketed(text)}^{{{self._in_exponent(exponent)}}}"

    def _in_exponent(self, exponent: Expr) -> str:
        top, bottom = exponent.as_numer_denom()
        if bottom.is_Atom and bottom != 1 and not top.is_Add:
            return f"{self._print(top)}/{self._print(bottom)}"
        return str(self._print(exponent))

    def _print_Mul(self, product: Expr) -> str:
        """One fraction, and then any sum, integral or derivative at full size."""
        coefficient, factors = product.as_coeff_mul()
        above, below = ([each] if each != 1 else [] for each in abs(coefficient).as_numer_denom())
        after: list[Expr] = []
        is_negative = bool(coefficient < 0)
        for factor in sorted(factors, key=lambda each: (_place(each), each.sort_key())):
            base, power = factor.as_base_exp()
            if power.is_Integer and _reads_better_negated(base):
                factor, is_negative = (-base) ** power, is_negative != bool(power % 2)
            if factor.is_Pow and factor.exp.is_Rational and factor.exp < 0:
                below.append(factor.base**-factor.exp)
            else:
                (after if isinstance(factor, _OPEN_ENDED) else above).append(factor)
        parts = ["-"] * is_negative
        if below:
            parts.append(rf"\frac{{{self._factors(above)}}}{{{self._factors(below)}}}")
        else:
            after = above + after
        return " ".join([*parts, self._row(after)]).strip()

    def _factors(self, factors: list[Expr]) -> str:
        return self._row(factors) if factors[1:] else str(self._print((factors or [sp.S.One])[0]))

    def _row(self, factors: list[Expr]) -> str:
        text = ""
        for index, factor in enumerate(factors):
            part = self._print(factor)
            runs_on = (
                isinstance(factor, _OPEN_ENDED) and part.startswith("\\") and factors[index + 1 :]
            )
            if factor.is_Add or runs_on or part.startswith("-"):
                part = _bracketed(part)
            # The thin space also keeps a product such as r (n + 1) from looking like a call.
            text += (r" \cdot " if part[0].isdigit() else r" \, ") * bool(index) + part
        return text

    def _operand(self, expr: Expr) -> str:
        text = str(self._print(expr))
        return _bracketed(text) if expr.is_Add or text.startswith("-") else text

    def _print_Sum(self, total: Expr) -> str:
        signs = (
            rf"\sum_{{{self._print(index)} = {self._print(first)}}}^{{{self._print(last)}}}"
            for index, first, last in reversed(total.limits)
        )
        term = self._print(total.function)
        if term.startswith("-") and not total.function.is_Add:
            return f"- {' '.join(signs)} {term[1:].strip()}"
        return f"{' '.join(signs)} {self._operand(total.function)}"

    def _print_Integral(self, integral: Expr) -> str:
        text = self._operand(integral.function)
        for variable, *ends in integral.limits:
            sign = r"\int_{{{}}}^{{{}}}".format(*map(self._print, ends)) if ends else r"\int"
            text = rf"{sign} {text} \, d{self._print(variable)}"
        return text

    def _print_Limit(self, limit: Expr) -> str:
        inner, variable, target, _ = limit.args
        approach = rf"{self._print(variable)} \to {self._print(target)}"
        return rf"\lim_{{{approach}}} {self._operand(inner)}"

    def _primed(self, derivative: Expr, places: Mapping[Expr, Expr]) -> str | None:
        (variable, count), *others = derivative.variable_count
        if others or set(places) - {variable} or not hasattr(derivative.expr, "primed"):
            return None
        at = places.get(variable, variable)
        text: str | None = derivative.expr.primed(self, variable, count, at)
        return text

    def _print_Derivative(self, derivative: Expr) -> str:
        if primed := self._primed(derivative, {}):
            return primed
        counts = derivative.variable_count
        d = r"\partial " if len(counts) > 1 else "d"

        def raised(text: str, count: Expr) -> str:
            return text if count == 1 else f"{text}^{{{self._print(count)}}}"

        top = raised(d.strip(), sum(count for _, count in counts))
        bottom = r" \, ".join(raised(d + self._print(x), count) for x, count in counts)
        inner = derivative.expr
        operand = _bracketed(self._print(inner)) if inner.is_Mul else self._operand(inner)
        return rf"\frac{{{top}}}{{{bottom}}} {operand}"

    def _print_Subs(self, subs: Expr) -> str:
        places = dict(zip(subs.variables, subs.point, strict=True))
        while isinstance(subs.expr, sp.Subs):
            subs = subs.expr
            places = dict(zip(subs.variables, subs.point, strict=True)) | places
        if isinstance(subs.expr, sp.Derivative) and (primed := self._primed(subs.expr, places)):
            return primed
        at = ", ".join(f"{self._print(x)} = {self._print(y)}" for x, y in places.items())
        return rf"\left. {self._operand(subs.expr)} \right|_{{{at}}}"

    def _print_OrderStatistic(self, call: Expr, exp: str | None = None) -> str:
        rank, size = map(self._print, call.args[:2])
        return f"U_{{{rank}{f':{size}' * (size != 'n')}}}" + ("" if exp is None else f"^{{{exp}}}")

    def _print_Modulus(self, call: Expr, exp: str | None = None) -> str:
        return str(self._print_Abs(call, exp))

    def _print_MatrixBase(self, matrix: Expr) -> str:
        rows = (" & ".join(map(self._print, row)) for row in matrix.tolist())
        return r"\begin{pmatrix} " + r" \\ ".join(rows) + r" \end{pmatrix}"

    def _print_Inverse(self, inverse: Expr) -> str:
        text = self._print(inverse.arg)
        return f"{text if len(text) == 1 else _bracketed(text)}^{{-1}}"

    def _print_Identity(self, _: Expr) -> str:
        return "I"

    def _print_And(self, statement: Expr) -> str:
        return r" \text{ and } ".join(map(self._print, sorted(statement.args, key=str)))

    def _print_Implies(self, statement: Expr) -> str:
        return r" \implies ".join(map(self._print, statement.args))


def _place(factor: Expr) -> int:
    """Where a factor stands in a product: constants first, and what ends open last."""
    base = factor.base if factor.is_Pow else factor
    is_named = hasattr(base, "is_loose")
    kinds = (
        factor.is_number or base == -1,
        factor.is_Symbol or (is_named and not base.slots and not factor.is_Pow),
        isinstance(base, sp.binomial | sp.gamma | sp.factorial | sp.RisingFactorial),
        not (is_named or base.is_Function),
        not is_named,
    )
    return len(kinds) + 1 if _is_open(factor) else [*kinds, True].index(True)


def _reads_better_negated(factor: Expr) -> bool:
    """As -(a + b) does for (-a - b), and -(n - r) for (r - n)."""
    if not factor.is_Add:
        return False
    negated = [-term for term in factor.args if term.could_extract_minus_sign()]
    names = {each.name for each in factor.free_symbols}
    largest = "n" if "n" in names else "s"
    is_backwards = any(each.is_Symbol and each.name == largest for each in negated)
    return is_backwards or len(negated) == len(factor.args)


def _is_open(expr: Expr) -> bool:
    return isinstance(expr, _OPEN_ENDED) or getattr(expr, "is_loose", False)
