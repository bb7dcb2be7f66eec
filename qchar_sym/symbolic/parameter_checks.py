"""Spectral parameters that are legal one by one, and together are not what the user meant."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

import sympy
from sympy.core.function import Application

from qchar_sym.engine.monomial import Factor, Variable, a_exponents, lowest_of, split_position
from qchar_sym.errors import ParameterWarning, QCharError, excerpt, warn_at_caller
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.cartan import Cartan
from qchar_sym.root_system.kac_moody import Affinized
from qchar_sym.symbolic.frame import Frame
from qchar_sym.vocabulary.parameters import are_equal, is_plain, is_q, multiplied_out, without_q
from qchar_sym.workarounds.evaluation import evaluated
from qchar_sym.workarounds.vanishing import vanishes_in_part


def refuse_plain_integers(frame: Frame, factors: Iterable[Factor]) -> None:
    """Y(1, 2)*Y(2, 5) is a valid monomial, but almost surely not the one that was meant."""
    if len(frame.classes) == 1:
        return
    places = [frame.coordinates(i, k) for i, k, _ in factors]
    if any(exponent or not constant.is_Integer for _, constant, exponent in places):
        return
    numbers = dict.fromkeys(int(constant) for _, constant, _ in places)
    if suspects := [number for number in numbers if abs(number) != 1]:
        meant = " and ".join(f"q**{excerpt(number)}" for number in suspects[:4])
        raise QCharError(
            "the spectral parameters are all plain integers, which are unrelated to each other; "
            f"did you mean {meant}? If not, multiply them all by a symbol"
        )


@evaluated
def check_unrelated(frame: Frame, factors: Iterable[Factor], *, warn: bool = True) -> None:
    """The classes of these factors are about to be taken for unrelated."""
    if len(frame.classes) == 1:
        return
    places = {split_position(k) for _, k, _ in factors}
    constants = [frame.classes[number] for number in sorted({number for number, _ in places})]
    if len(constants) > 1:
        _refuse_symbolic_distance(constants)
        uses_q = any(exponent for _, exponent in places)
        slips = (_additive, _other_branch) if uses_q else (_additive, _other_branch, _other_symbol)
        if warn and (slip := next(filter(None, (find(constants) for find in slips)), None)):
            warn_at_caller(slip, ParameterWarning)


@evaluated
def check_signs(affine: AffineType, frame: Frame, factors: Iterable[Factor]) -> None:
    """Warn if the factors of highest monomials would interact with Kashiwara's signs.

    His Y_{i,a} is ours with a sign that alternates along the diagram. So two of his variables at an
    odd distance are related if their constants are c and -c, and ours then are not.
    """
    if len(frame.classes) == 1 or affine.order > 1 or isinstance(affine, Affinized):
        return
    by_constant: dict[sympy.Expr, list[tuple[int, int, int]]] = defaultdict(list)
    for i, k in sorted({(i, k) for i, k, _ in factors}):
        number, exponent = split_position(k)
        by_constant[frame.classes[number]].append((i, exponent, k))
    for constant, variables in by_constant.items():
        opposite = {(j, exponent): k for j, exponent, k in by_constant.get(-constant, ())}
        for i, start, k in variables if opposite else ():
            for j, distance in _poles_at_odd_nodes(affine.cartan, i):
                if (other := opposite.get((j, start + distance))) is not None:
                    first, second = frame.monomial(((i, k, 1),)), frame.monomial(((j, other, 1),))
                    warn_at_caller(
                        f"{excerpt(first)} and {excerpt(second)} are taken as unrelated, but they "
                        "interact in the convention of Kashiwara's school, who write (-q)^p; if "
                        "that is your source's, change the sign of the parameters at every second "
                        "node of the diagram, so that its (-q)^p becomes q^p",
                        ParameterWarning,
                    )
                    return


@lru_cache(maxsize=256)
def _poles_at_odd_nodes(cartan: Cartan, node: int) -> list[Variable]:
    """Return the (j, k), with j at an odd distance, for which L(Y(node, 0)) can hold Y(j, k)^-1.

    Only then can a product with L(Y(j, k)) have a second dominant monomial.
    """
    odd, reached = set(), [node]
    for i in reached:
        for j in (j for j in cartan.neighbours[i] if j not in reached):
            reached.append(j)
            if i not in odd:
                odd.add(j)
    top = ((node, 0, 1),)
    lowerings = a_exponents(cartan, top, lowest_of(cartan, top)) or {}
    return [(j, k + cartan.symmetrizer[j]) for j, k in lowerings if j in odd]


def _refuse_symbolic_distance(constants: list[sympy.Expr]) -> None:
    forms = [(constant, *without_q(constant)) for constant in constants]
    for first, c, own in (form for form in forms if form[2] != 0):
        for second, d, other in forms:
            if other != own and (c == d or (not (is_plain(c) and is_plain(d)) and are_equal(c, d))):
                raise QCharError(
                    f"the spectral parameters in {excerpt(first)} and in {excerpt(second)} differ "
                    f"by the power {excerpt(own - other)} of q, so the answer would depend on "
                    "its value; put an integer in its place, or write an unrelated parameter as a"
                )


def _additive(constants: list[sympy.Expr]) -> str | None:
    seen: dict[sympy.Expr, sympy.Expr] = {}
    for constant in (constant for constant in constants if constant.free_symbols):
        summands = sympy.Add.make_args(multiplied_out(constant))
        symbolic = sympy.Add(*(term for term in summands if not term.is_number))
        if (other := seen.setdefault(symbolic, constant)) != constant:
            return (
                f"the spectral parameters {excerpt(other)} and {excerpt(constant)} differ by a "
                "number, but parameters here are multiplicative, so they are taken as unrelated; "
                "for the Yangian parameter u + k/2, write a*q**k"
            )
    return None


def _other_branch(constants: list[sympy.Expr]) -> str | None:
    """Name two constants that agree only on a branch, such as sqrt(a*b) and sqrt(a)*sqrt(b)."""
    for first in (constant for constant in constants if _has_branches(constant)):
        for second in constants:
            is_comparable = second != first and second.free_symbols <= first.free_symbols
            if is_comparable and vanishes_in_part(first - second):
                return (
                    f"the spectral parameters {excerpt(first)} and {excerpt(second)} agree for "
                    "some values of their symbols and not for others, so they are taken as "
                    "unrelated; if they are meant to be equal, write them alike, or make the "
                    "symbols positive"
                )
    return None


def _has_branches(constant: sympy.Expr) -> bool:
    roots = (p for p in constant.atoms(sympy.Pow) if not (p.exp.is_Integer or is_q(p.base)))
    return any(part.free_symbols for part in (*roots, *constant.atoms(Application)))


def _other_symbol(constants: list[sympy.Expr]) -> str | None:
    """Two variables that are one power of q apart never interact, so a ratio v stays quiet."""
    exponents: dict[tuple[sympy.Expr, sympy.Expr], list[sympy.Expr]] = defaultdict(list)
    for constant in constants:
        powers = constant.as_powers_dict()
        for symbol in sorted((base for base in powers if base.is_Symbol), key=str):
            rest = sympy.Mul(*(base**e for base, e in powers.items() if base != symbol))
            found = exponents[symbol, rest]
            for other in [*found, *([0] if rest in constants else [])]:
                if (gap := sympy.Add(powers[symbol], -other)).is_Integer and abs(gap) > 1:
                    return (
                        f"two spectral parameters differ by the factor {symbol ** abs(gap)}, and "
                        f"only powers of q relate parameters, so they are taken as unrelated; if "
                        f"{symbol} is the quantum parameter, write q in its place"
                    )
            found.append(powers[symbol])
    return None
