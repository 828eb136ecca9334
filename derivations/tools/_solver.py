"""Finding the kernel's rules that lead from a step's reasons to its statement.

Nothing here is trusted: a fault in this file can only make a true step fail. Each operator in a
statement is resolved, by a reason or by a rule, until algebra can compare the sides.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import sympy as sp
from sympy.core.function import AppliedUndef

from exactwls.derivations import kernel
from exactwls.derivations.kernel import (
    Binder,
    Domain,
    Expr,
    ProofError,
    Statement,
    Step,
    atoms,
    canonical,
    free,
    positive,
    substitute,
    term,
)
from exactwls.derivations.tools import _guesses
from exactwls.derivations.tools._reasons import (
    Citation,
    Reason,
    Substitution,
    Telescoping,
    Values,
    patterns,
    renamed,
)

_RANGED = (*kernel.MEASURES, "product")


@dataclass(frozen=True)
class Solver:
    """A ``kernel.Prover``."""

    reasons: Sequence[Reason] = ()
    forms: Sequence[Expr] = ()
    """Forms of the gap in an inequality that show its sign."""
    local: Mapping[str, Expr] = field(default_factory=dict)
    """The bound variables around this place, by name."""
    sought: tuple[Expr, ...] = ()
    """The atoms whose existence is being shown, because a factor on them may be zero."""
    setbacks: list[ProofError] = field(default_factory=list)
    """Why each reason that seemed to fit could not be used."""

    def __call__(self, wanted: Statement, domain: Domain) -> Step:
        symbols = set().union(*map(free, (*wanted.sides, *domain.where)))
        plain = (x for x in symbols if x == kernel.plain(x.name, bool(x.is_integer)))
        bound = {x.name.rstrip("'"): x for x in sorted(plain, key=str)}
        place = Place(replace(self, local={**self.local, **bound}), domain)
        first, last = wanted.sides[0], wanted.sides[-1]
        if wanted.relation == "exists":
            return place.exists(first)
        if wanted.relation == "iff":
            return place.existence(first)
        if wanted.relation in "=~":
            return place.equate(first, last)
        return place.order(first, last, strict=wanted.relation == "<")


class Place:
    """The search on one domain, with what it has found so far."""

    def __init__(
        self, solver: Solver, domain: Domain, busy: list[Reason | None] | None = None
    ) -> None:
        self.solver, self.domain = solver, domain
        self.busy = [] if busy is None else busy  # the reasons that led here
        self.trail: list[Step] = []  # each takes an atom to its value
        self.facts: list[Step] = []
        self.met: set[Expr] = set()
        self.settled: list[Expr] = []
        self._entered: dict[Expr, tuple[Expr, Place]] = {}
        self._pending: set[Expr] = set()
        self._inside: dict[Expr, Place] = {}
        self._may_diverge = False  # Then an integral is not replaced by its value.

    @property
    def known(self) -> list[Step]:
        return [*self.trail, *self.facts]

    # Statements

    def reduce(self, expr: Expr) -> Step:
        """``expr`` with each operator resolved as far as it can be."""
        for atom in atoms(expr):
            self._resolve(atom)
        self._rewrite_functions(expr)
        return kernel.rewrite(expr, self.trail, self.domain, self.facts)

    def equate(self, left: Expr, right: Expr) -> Step:
        if left.is_Matrix:
            return kernel.algebra(left, right, self.domain)
        for atom in (*atoms(left), *atoms(right)):
            self._resolve(atom)
        for atom in (*atoms(left), *atoms(right)):
            self.facts += [step for _, step in self._by_mention(atom)]
        try:
            return self._joined(left, right)
        except ProofError:
            if isinstance(left, Binder) and right.is_Add:
                with self._attempt():
                    whole = kernel.linearity(right, [left.space], self.domain, self.known)
                    if same := self._match(left, whole.sides[0], exactly=True):
                        return kernel.chain(left, [same, whole], self.domain)
            if combined := self._combined(left, right):
                return combined
            if not self._gather(self.reduce(left).sides[1] - self.reduce(right).sides[1]):
                raise
        return self._joined(left, right)

    def _joined(self, left: Expr, right: Expr) -> Step:
        first, last = self.reduce(left), self.reduce(right)
        middle = kernel.algebra(first.sides[1], last.sides[1], self.domain, self.known)
        return kernel.chain(left, [first, middle, last], self.domain)

    def _combined(self, left: Expr, right: Expr) -> Step | None:
        """As a multiple of a cited equation between closed forms."""
        for reason in self._citations():
            for values, part, claim in self._instances(reason):
                with self._attempt():
                    if claim.relation == "=" and not sp.Tuple(*claim.sides).has(Binder):
                        quotient = (left - right) / (claim.sides[0] - claim.sides[1])
                        multiple = _guesses.simplest(quotient, self.domain)
                        facts = (
                            [self._cited(reason, values, part)]
                            if self.domain.is_defined(multiple)
                            else []
                        )
                        return kernel.algebra(
                            left, right, self.domain, facts, multiple * len(facts)
                        )
        return None

    def exists(self, expr: Expr) -> Step:
        step = self.reduce(expr)
        if step.relation != "=":
            raise ProofError("{} is not shown to exist", step.sides[1])
        return step

    def existence(self, expr: Expr) -> Step:
        """The condition under which ``expr`` exists."""
        self._may_diverge, known = True, []
        for atom in atoms(self.reduce(expr).sides[1]):
            for reason in (*self._citations(), *_guesses.euler(self, atom, "converges")):
                for values, part, claim in self._instances(reason, atom):
                    if claim.relation == "iff" and (same := self._match(atom, claim.sides[0])):
                        known.append(self._cited(reason, values, part))
                        self.trail += [same] * (same.sides[0] != same.sides[1])
        same = self.reduce(expr)
        rests = {canonical(each): each for each in atoms(same.sides[1])}
        known = [x for x in known if canonical(x.sides[0]) in rests]
        return kernel.existence(expr, same, known, self.domain)

    def order(self, lesser: Expr, greater: Expr, *, strict: bool) -> Step:
        domain, gap = self.domain, greater - lesser
        self.reduce(lesser), self.reduce(greater)
        cited = []
        for reason in self._citations():
            for values, part, claim in self._instances(reason):
                if claim.relation in ("<", "<="):
                    with self._attempt():
                        cited.append(self._cited(reason, values, part))
        self.facts += cited
        for step in cited:
            low, high = step.sides
            self.reduce(low), self.reduce(high)
            reduced = self.reduce(high - low).sides[1]
            same = self.equate(reduced, high - low)
            sharp = step.relation == "<"
            self.facts.append(
                kernel.inequality(sp.S.Zero, reduced, same, domain, self.known, strict=sharp)
            )
        reduced = self.reduce(gap).sides[1]
        gaps = [x.sides[1] for x in self.facts if x.relation in ("<", "<=") and x.sides[0] == 0]
        for form in _guesses.signed_forms(
            reduced, gaps, map(self._local, self.solver.forms), domain
        ):
            with self._attempt():
                same = self.equate(gap, form)
                return kernel.inequality(lesser, greater, same, domain, self.known, strict=strict)
        raise ProofError("the sign of {} is not shown", reduced)

    # Atoms

    def _resolve(self, atom: Expr) -> None:
        if canonical(atom) in self.met:
            return
        self.met.add(canonical(atom))
        self._pending.add(canonical(atom))
        first = self._by_earlier, self._by_reason, self._by_rule, self._by_mention
        ways = *first, self._by_parts, self._by_body
        for reason, step in (found for way in ways for found in way(atom)):
            if any(canonical(x) in self._pending for x in atoms(step.sides[1])):
                self.facts.append(step)
                continue
            self.trail.append(step)
            self.busy.append(reason)
            try:
                for other in atoms(step.sides[1]):
                    self._resolve(other)
            finally:
                self.busy.pop()
            break
        self._pending.remove(canonical(atom))
        self.settled.append(atom)

    def _by_earlier(self, atom: Expr) -> Iterator[tuple[None, Step]]:
        for other in list(self.settled):
            if same := self._match(atom, other):
                yield None, same

    def _by_reason(self, atom: Expr) -> Iterator[tuple[Reason, Step]]:
        offers = []
        for reason in self._citations():
            for values, part, claim in self._instances(reason, atom):
                if claim.relation in "=~" and (pivot := _guesses.pivot(claim)) is not None:
                    offers.append((reason, values, part, pivot))
        for reason, values, part, pivot in sorted(offers, key=lambda x: x[3] != atom):
            is_nested = isinstance(pivot, Binder) and any(atoms(pivot.body))
            self.busy.append(reason if is_nested else None)
            same = self._match(atom, pivot)
            self.busy.pop()
            with self._attempt():
                if same:
                    yield reason, self._through(same, self._cited(reason, values, part), pivot)
        for other in self._idle():
            with self._attempt():
                if found := isinstance(atom, Binder) and self._transformed(atom, other):
                    yield other, found

    def _transformed(self, atom: Expr, reason: Reason) -> Step | None:
        variable, kind = atom.variable, atom.space.kind
        if isinstance(reason, Substitution) and (kind, variable.name) == (
            "integral",
            reason.old.name,
        ):
            new = kernel.plain(reason.new.variable.name, False, free(atom))
            forward = self._local(reason.value, {reason.new.variable.name: new})
            inverse = self._local(reason.inverse, {variable.name: variable})
            over = self._local(reason.new.space)
            return kernel.change_variable(atom, new, forward, inverse, over, self.domain)
        if isinstance(reason, Telescoping) and (kind, variable.name) == ("sum", reason.index.name):
            primitive = self._local(reason.primitive, {variable.name: variable})
            return kernel.telescope(atom, variable, primitive, self.domain, self._without(reason))
        return None

    def _through(self, same: Step, fact: Step, pivot: Expr) -> Step:
        """``same`` takes an atom to a multiple of ``pivot``, for which ``fact`` is solved."""
        domain, (left, right) = self.domain, fact.sides
        self.facts.append(fact)
        if canonical(pivot) in (canonical(left), canonical(right)):
            solved = kernel.chain(pivot, [fact], domain)
        else:
            unknown = sp.Dummy()
            rest = (left - right).xreplace({pivot: unknown})
            slope = rest.diff(unknown)
            value = -rest.xreplace({unknown: sp.S.Zero}) / slope
            solved = kernel.algebra(pivot, value, domain, [fact], 1 / slope)
        onward = kernel.rewrite(same.sides[1], [solved], domain, self.known)
        self.facts.append(same)
        return kernel.chain(same.sides[0], [same, onward], domain)

    def _by_rule(self, atom: Expr) -> Iterator[tuple[None, Step]]:
        if not isinstance(atom, Binder):
            return
        if atom.space.kind not in _RANGED:
            with suppress(ProofError):
                yield None, self._evaluated(atom)
        if not self._may_diverge:
            for reason in _guesses.euler(self, atom, "value"):
                for values, part, claim in self._instances(reason):
                    with self._attempt():
                        if part == 0 and (same := self._match(atom, claim.sides[0])):
                            fact = self._cited(reason, values, part)
                            yield None, self._through(same, fact, claim.sides[0])

    def _evaluated(self, atom: Expr) -> Step:
        for inner in atoms(atom.body):
            if atom.variable not in free(inner):
                self._resolve(inner)
            elif atom.space.kind == "analytic" and inner != atom.body:
                self._resolve(kernel.bind(inner, atom.variable, atom.space))
        return kernel.evaluate(atom, self.domain, self.known if any(atoms(atom.body)) else [])

    def _by_parts(self, atom: Expr) -> Iterator[tuple[None, Step]]:
        """By linearity, if the parts are known to exist."""
        is_whole = isinstance(atom, Binder) and atom.body.is_Mul
        if is_whole and kernel.Existing(self.known, self.domain).includes(atom):
            return
        for nest, parts in _guesses.splittings(atom):
            with self._attempt():
                state = list(self.trail), list(self.facts), set(self.met), list(self.settled)
                try:
                    self.exists(parts)
                    whole = kernel.linearity(parts, nest, self.domain, self.known)
                    same = self._match(atom, whole.sides[0], exactly=True)
                finally:
                    if not kernel.Existing(self.known, self.domain).includes(parts):
                        self.trail, self.facts, self.met, self.settled = state
                if same:
                    yield None, kernel.chain(atom, [same, whole], self.domain)

    def _by_body(self, atom: Expr) -> Iterator[tuple[None, Step]]:
        if isinstance(atom, Binder):
            with self._attempt():
                variable, inside = self.inside(atom)
                inner = inside.reduce(atom.at(variable))
                if inner.sides[0] != inner.sides[1] or inner.relation == "=":
                    step = kernel.congruence(atom, variable, inner, self.domain)
                    yield None, step

    def _by_mention(self, atom: Expr) -> Iterator[tuple[Reason, Step]]:
        """As a multiple of an atom that some reason shows to exist."""
        if self._may_diverge or kernel.Existing(self.known, self.domain).includes(atom):
            return
        for reason in self._citations():
            for values, part, claim in self._instances(reason):
                mentioned = (x for side in claim.sides for x in atoms(side))
                for other in mentioned if claim.relation != "~" else ():
                    with self._attempt():
                        if self._match(atom, other):
                            fact = self._cited(reason, values, part)
                            if fact.relation == "iff":
                                fact = kernel.sufficiency(fact, self.domain)
                            self.facts.append(fact)
                            yield reason, self._match(atom, other)
                            return

    def _match(self, atom: Expr, other: Expr, *, exactly: bool = False) -> Step | None:
        """That ``atom`` is a multiple of ``other``."""
        domain = self.domain
        with suppress(ProofError):
            if type(atom) is type(other) and domain.algebra.form(atom) == domain.algebra.form(
                other
            ):
                return kernel.algebra(atom, other, domain, self.known)
        if not (isinstance(atom, Binder) and isinstance(other, Binder)):
            return None
        if atom.space != other.space:
            sums = atom.space.kind == other.space.kind == "sum"
            gap = atom.space.ends[0] - other.space.ends[0] if sums else sp.S.Zero
            if not gap.is_Integer or gap == 0:
                return None
            moved = kernel.shift(atom, gap, domain)
            same = moved.sides[1].space == other.space and self._match(moved.sides[1], other)
            return kernel.chain(atom, [moved, same], domain) if same else None
        if _guesses.are_unlike(atom, other):
            return None
        with suppress(ProofError):
            variable, inside = self.inside(atom, other)
            bodies = atom.at(variable), other.at(variable)
            if all(isinstance(x, Binder) for x in bodies) and bodies[0].space == bodies[1].space:
                # Only the innermost bodies need be compared.
                if (same := inside._match(*bodies, exactly=exactly)) is None:
                    return None
                inside = Place(replace(inside.solver, reasons=()), inside.domain)
                inside.trail += [same] * (canonical(same.sides[0]) != canonical(same.sides[1]))
                inside.met |= set(map(canonical, bodies))
            for each in (x for body in bodies for x in atoms(body)):
                inside._resolve(each)
            first, second = (inside.reduce(x).sides[1] if any(atoms(x)) else x for x in bodies)
            factor = sp.S.One if exactly else _guesses.ratio(first, second, variable, inside.domain)
            if factor is None:
                return None
            inner = inside.equate(bodies[0], factor * bodies[1])
            steps = [kernel.congruence(atom, variable, inner, domain)]
            if factor != 1:
                steps.append(self._scaled(factor, other))
                if canonical(steps[0].sides[1]) != canonical(steps[1].sides[0]):
                    return None
            return kernel.chain(atom, steps, domain)
        return None

    def _scaled(self, factor: Expr, other: Expr) -> Step:
        if not self.domain.is_nonzero(factor) and other not in self.solver.sought:
            solver = replace(self.solver, sought=(*self.solver.sought, other))
            self.facts.append(Place(solver, self.domain).exists(other))
        return kernel.linearity(factor * other, [other.space], self.domain, self.known)

    def _gather(self, difference: Expr) -> bool:
        """Show that what is left of the operators over one range adds up to nothing."""
        found = False
        for first, rest in _guesses.combinations(difference):
            with self._attempt():
                whole = kernel.linearity(rest, [first.space], self.domain, self.known)
                steps = [whole]
                if (total := whole.sides[0]) != 0:
                    variable, inside = self.inside(total)
                    nothing = inside.equate(total.at(variable), sp.S.Zero)
                    steps.append(kernel.congruence(total, variable, nothing, self.domain))
                zero = kernel.chain(rest, steps, self.domain)
                same = kernel.algebra(first, first, self.domain, self.known)
                self.trail.append(self._through(same, zero, first))
                found = True
        return found

    def _rewrite_functions(self, expr: Expr) -> None:
        """Use any cited equation whose left side is one of the calls in ``expr``."""
        for reason in (each for each in self._citations() if each.rewrites_a_call):
            for values, part, claim in self._instances(reason):
                call = claim.sides[0]
                if claim.relation == "=" and call.is_Function and not any(atoms(call)):
                    whole = sp.Tuple(expr, *(step.sides[1] for step in self.trail))
                    for own in whole.atoms(type(call)) - self.met:
                        with suppress(ProofError):
                            same = kernel.algebra(own, call, self.domain)
                            fact = self._cited(reason, values, part)
                            self.trail.append(kernel.chain(own, [same, fact], self.domain))
                            self.met.add(own)

    # Reasons

    def _idle(self) -> list[Reason]:
        return [x for x in self.solver.reasons if x not in self.busy]

    def _citations(self) -> list[Citation]:
        return [each for each in self._idle() if isinstance(each, Citation)]

    def _instances(
        self, reason: Citation, atom: Expr | None = None
    ) -> list[tuple[Values, int, Statement]]:
        key = frozenset(self.solver.local.items()), atom if reason.is_general else None
        if key not in reason.instances:
            given, found = renamed(dict(reason.values), reason.symbols, self.solver.local), []
            for part, claim in enumerate(reason.claims):
                is_open = key[1] is not None and not is_same_function(claim, atom)
                for values in patterns(claim.sides[0], atom, given) if is_open else [given]:
                    with suppress(ProofError):
                        sides = _guesses.substituted(claim.sides, tuple(values.items()))
                        found.append((values, part, Statement(sides, claim.relation)))
            reason.instances[key] = found
        return list(reason.instances[key])

    def _cited(self, reason: Citation, values: Values, part: int) -> Step:
        if (key := (frozenset(values.items()), self.domain)) not in reason.proved:
            solver = self._without(reason, *reason.by)
            reason.proved[key] = kernel.instantiate(reason.step, values, self.domain, solver)
        return reason.proved[key][part]

    def _without(self, reason: Reason, *more: Reason) -> Solver:
        others = (x for x in self._idle() if x is not reason and not _is_general(x, more))
        return replace(self.solver, reasons=[*more, *others])

    def _local(self, expr: Expr, more: Mapping[str, Expr] = {}) -> Expr:
        local, expr = {**self.solver.local, **more}, term(sp.S(expr))
        return substitute(expr, {x: local[x.name] for x in free(expr) if x.name in local})

    def _attempt(self) -> "_Attempt":
        return _Attempt(self.solver.setbacks.append)

    def inside(self, binder: Expr, other: Expr = sp.S.Zero) -> tuple[Expr, "Place"]:
        """A variable for the binder, and the search among the values that it takes."""
        name, over = binder.variable.name, binder.space
        clashes = frozenset(x for x in free(binder) | free(other) if x.name.rstrip("'") == name)
        key = name, over, clashes, None if over.kind in _RANGED else binder
        if key not in self._entered:
            self._entered[key] = self._enter(binder, other)
        return self._entered[key]

    def _enter(self, binder: Expr, other: Expr) -> tuple[Expr, "Place"]:
        name, over = binder.variable.name, binder.space
        taken = free(binder) | free(other)
        if over.kind in ("derivative", "analytic"):  # The variable may be the point itself.
            taken = free(binder.body) - {binder.variable}
        variable = kernel.plain(name, bool(binder.variable.is_integer), taken)
        solver = replace(self.solver, local={**self.solver.local, name: variable})
        if over.kind in _RANGED:
            domain = self.domain.over(variable, over)
        else:
            domain = self._about(binder, variable, solver)
        if (key := (variable, domain)) not in self._inside:
            self._inside[key] = Place(solver, domain, self.busy)
        return variable, self._inside[key]

    def _about(self, binder: Expr, variable: Expr, solver: Solver) -> Domain:
        """A neighbourhood of the binder's point, in which the reasons are likely to hold."""
        kind, point = binder.space.kind, binder.space.ends[0]
        outer = self.domain.without(variable)
        if point.is_infinite:
            return outer.within(positive(sp.sign(point) * variable - 1))
        wishes = [
            kernel.moved(x, {point: variable}) for x in self.domain.conditions if x.has(point)
        ]
        wishes = wishes * bool(point.is_Symbol) + [positive(variable)]
        if variable not in free(point):
            wishes += [positive(sp.Rational(1, 4) + x * (variable - point)) for x in (1, -1)]
        for reason in self._citations():
            values = renamed(dict(reason.values), reason.symbols, solver.local)
            with suppress(ProofError):
                wishes += [kernel.moved(x, values) for x in reason.step.domain.conditions]
        calls = binder.at(variable).atoms(sp.gamma, sp.log)
        wishes += [positive(x.args[0]) for x in calls if not x.has(Binder, kernel.OrderStatistic)]
        inner = (x for x in binder.at(variable).atoms(Binder) if x.space.kind == "derivative")
        points = {x.variable: x.space.ends[0] for x in inner if x.variable != variable}
        wishes += [kernel.moved(wish, points) for wish in wishes if points]
        kept = []
        for wish in wishes:
            with suppress(ProofError):
                if variable in free(wish) and kernel.is_open(wish):
                    kept += [wish] * self.domain.implies(kernel.moved(wish, {variable: point}))
        side = {"above": [positive(variable - point)], "below": [positive(point - variable)]}
        return outer.within(*kept, *side.get(kind, []))


def is_same_function(claim: Statement, atom: Expr) -> bool:
    """Whether the atom is about the claim's own unknown function, so that none is to be found."""
    calls = {call.func for call in claim.sides[0].atoms(AppliedUndef)}
    return any(call.func in calls for call in atom.atoms(AppliedUndef))


def _is_general(reason: Reason, more: Sequence[Reason]) -> bool:
    """A theorem is not used for another's premises, if that has reasons of its own."""
    return bool(more) and isinstance(reason, Citation) and bool(reason.step.premises)


class _Attempt:
    """Like ``suppress(ProofError)``, but it notes the error."""

    def __init__(self, note: Callable[[ProofError], None]) -> None:
        self._note = note

    def __enter__(self) -> None:
        return None

    def __exit__(self, kind: object, error: object, traceback: object) -> bool:
        if isinstance(error, ProofError):
            self._note(error)
        return isinstance(error, ProofError)
