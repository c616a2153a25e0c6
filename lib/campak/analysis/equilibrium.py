"""Every non-negative equilibrium, and whether it is stable."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp

from campak.analysis.algebra.compiled import precise
from campak.analysis.algebra.elimination import Elimination
from campak.analysis.algebra.expressions import is_negative, symbols, with_values
from campak.analysis.algebra.factoring import tidy
from campak.analysis.algebra.limits import NoClosedForm, within
from campak.analysis.algebra.steady import Point, Solver, cases
from campak.analysis.algebra.terms import conservation_laws
from campak.analysis.healthy import Sizes, healthy
from campak.analysis.population import Population
from campak.analysis.results import Named
from campak.analysis.system import births, checked, never_at_rest, rates_of, right_sides, tallies
from campak.model import Model, Values
from campak.tex import symbol_tex
from campak.text import Text, rounded
from campak.typeset import Math, Table, Tabular

_KINDS = {False: ("bebas penyakit", "disease-free"), True: ("endemik", "endemic")}
_SHARES = Text("Dalam proporsi populasi.", "As shares of the population.")
_INCOMPLETE = Text("Mungkin ada titik kesetimbangan lain.", "There may be other equilibria.")


@dataclass(frozen=True, repr=False)
class Equilibrium:
    """A state that does not change.

    stable: every eigenvalue has a negative real part, apart from one zero a conserved total.
    marginal: the largest of those real parts is zero, so the eigenvalues do not decide.
    present: the infected compartments that are not empty.
    """

    state: Named
    eigenvalues: np.ndarray
    stable: bool
    marginal: bool
    present: tuple[str, ...]

    @property
    def endemic(self) -> bool:
        return bool(self.present)

    def _repr_html_(self) -> str:
        return Equilibria([self])._repr_html_()

    def __repr__(self) -> str:
        return f"Equilibrium({self.state}, stable={self.stable}, endemic={self.endemic})"


class Equilibria(Tabular, list[Equilibrium]):
    """Equilibria, the disease-free first. `complete` says whether none can have been missed."""

    def __init__(
        self, points: Iterable[Equilibrium], complete: bool = True, notes: Iterable[Text] = ()
    ) -> None:
        super().__init__(points)
        self.complete, self.notes = complete, [*notes, *[_INCOMPLETE] * (not complete)]

    def table(self) -> Table:
        words = (" ".join(n.id for n in self.notes), " ".join(n.en for n in self.notes))
        caption = Text(*words) if self.notes else None
        if not self:
            return Table([("Tidak ditemukan kesetimbangan", "No equilibrium found")], [], caption)
        rows = [[Math(symbol_tex(n)), *(point.state[n] for point in self)] for n in self[0].state]
        verdicts = [("tak tentu", "undecided") if p.marginal else p.stable for p in self]
        rows.append([("stabil", "stable"), *verdicts])
        return Table([("Titik", "Point"), *(_KINDS[p.endemic] for p in self)], rows, caption)


def equilibria(model: Model, params: Values, population: Population = None) -> Equilibria:
    """Every non-negative equilibrium at these values, with its eigenvalues and stability."""
    return find_equilibria(model, params, population, Solver())


def find_equilibria(
    model: Model, params: Values, population: Population, solver: Solver
) -> Equilibria:
    values = checked(model, {} if params is None else params) or {}
    free, infected = healthy(model, values), symbols(model.infected)
    sizes = free.known_sizes(population, values)
    equations, laws = _system(model, values, sizes)
    state, found = symbols(model.compartments), []
    if not free.leaks:  # then the disease-free states have conserved totals of their own
        for points in solver.solutions(free.equations + free.held(free.laws, sizes), free.state):
            points.sort(key=lambda point: not free.attracts(point, values))
            found += [_judged(model, values, point, len(free.laws)) for point in points]
    for points in solver.solutions(equations, state, () if free.leaks else infected):
        found += [_judged(model, values, point, laws) for point in points]
    kept = [point for point in found if point is not None]
    kept.sort(key=lambda point: rounded(sum(point.state[n] for n in model.infected), 10))
    notes = [_SHARES] if population is None and sizes else []
    if tallies(model) and not any(point.endemic for point in kept):
        notes.append(never_at_rest(model).text)
    return Equilibria(kept, solver.complete, notes)


def _system(model: Model, values: Values | None, sizes: Sizes) -> tuple[list[sp.Expr], int]:
    """The equations of an equilibrium, and how many of them hold a conserved total."""
    sides = right_sides(model, [with_values(rate, values) for rate in model.rates])
    laws = conservation_laws(list(sides.values()), tuple(sides))
    return [*sides.values(), *healthy(model, values).held(laws, sizes)], len(laws)


def _judged(model: Model, values: Values, point: Point, conserved: int) -> Equilibrium | None:
    """A solution with its eigenvalues, or None if some rate is 0/0 there."""
    rates, state = rates_of(model), [point.get(x, 0.0) for x in symbols(model.compartments)]
    if not np.isfinite(rates(state, values)).all():
        return None
    matrix = rates.changes @ rates.slopes(state, values)
    roots = sorted(np.linalg.eigvals(np.nan_to_num(matrix)).astype(complex), key=abs)
    scale = max(abs(roots[-1]), np.abs(matrix.diagonal()).max())
    noise = 1e-13 * scale
    doubtful = any(abs(root.real) < 1e-7 * scale for root in roots[conserved:])
    if doubtful and len(state) <= 20 and not any(isinstance(x, float) and x for x in state):
        roots, noise = sorted(_precise_eigenvalues(model, values, state), key=abs), 1e-22 * scale
    roots = [
        complex(z.real * (abs(z.real) > noise), z.imag * (abs(z.imag) > 1e-7 * abs(z) + noise))
        for z in roots[conserved:]
    ]
    growth = max((root.real for root in roots), default=-1.0)
    roots = sorted(roots + [0j] * conserved, key=lambda z: (-rounded(z.real, 10), -z.imag))
    named = Named(zip(model.compartments, map(float, state), strict=True))
    present = tuple(name for name in model.infected if named[name] > 0)
    return Equilibrium(named, np.array(roots) + 0.0, bool(growth < 0), bool(growth == 0), present)


def _precise_eigenvalues(model: Model, values: Values, state: list[Any]) -> list[Any]:
    """Near a threshold or a fold, the sign of an eigenvalue is lost in ordinary round-off."""
    rates = rates_of(model)
    columns = [rates.precise_slopes(state, values, column) for column in range(len(state))]
    matrix = precise.matrix(rates.changes.tolist()) * precise.matrix(columns).T
    return [complex(root) for root in precise.eig(matrix)[0]]


def endemic_formulas(model: Model, population: Population = None) -> list[Named]:
    """The endemic equilibria in terms of the parameters. Each exists where it is non-negative."""
    checked(model, None)
    return within(_endemic_formulas, model, healthy(model, None).sizes(population, None))


def _endemic_formulas(model: Model, sizes: Sizes) -> list[Named]:
    found, large = [], births(model)
    state, infected = symbols(model.compartments), symbols(model.infected)
    for support, left in cases(_system(model, None, sizes)[0], state, infected):
        system = Elimination(left, support)
        if not system.isolated:
            raise NoClosedForm(
                "Titik endemiknya mungkin membentuk suatu kurva. Pakai equilibria(model, params).",
                "The endemic points may form a whole curve. Use equilibria(model, params).",
            )
        for point in system.formulas():
            tidied = {x: tidy(formula, large) for x, formula in point.items()}
            if not any(formula == 0 or is_negative(formula) for formula in tidied.values()):
                full = dict.fromkeys(state, sp.S.Zero) | tidied
                found.append(Named((x.name, _readable(model, x, full)) for x in state))
    return found


def from_own_equation(model: Model, name: str) -> sp.Expr | None:
    """A compartment at rest in terms of the others, as in R = γI/μ, if its equation is linear."""
    x, side = sp.Symbol(name), model.rhs[name]
    inflow, loss = side.xreplace({x: sp.S.Zero}), -side.diff(x)
    return None if 0 in (inflow, loss) or loss.has(x) else inflow / loss


def _readable(model: Model, x: sp.Symbol, point: Point) -> sp.Expr:
    """A very long formula is shorter as a person finds it: from its own equation and the rest."""
    length = sp.count_ops(point[x])
    if length < 200 or (other := from_own_equation(model, x.name)) is None:
        return point[x]
    other = other.xreplace(point)
    return other if sp.count_ops(other) < length and not other.has(sp.nan, sp.zoo) else point[x]
