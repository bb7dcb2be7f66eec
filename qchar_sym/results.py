"""The containers and the text that methods return: plain ones, with a form in LaTeX."""

from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any, ClassVar

import sympy

from qchar_sym.limits import digits, long_integers
from qchar_sym.mixins.listing import COMMA, Listing, Table, with_rest
from qchar_sym.mixins.typeset import Typeset
from qchar_sym.printing.expressions import (
    Notation,
    plain_expression,
    plain_vertex,
    tex_expression,
    tex_fraction,
    tex_parameter,
    tex_vertex,
)
from qchar_sym.printing.grids import tex_dynkin
from qchar_sym.printing.layout import aligned, signed_sum
from qchar_sym.printing.typesetting import rows_of_equations, tex_coefficient, tex_matrix
from qchar_sym.root_system import RootSystem
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.chevalley import Nodes
from qchar_sym.root_system.dynkin import Drawing
from qchar_sym.vocabulary.variables import q
from qchar_sym.vocabulary.weights import ByWeight, tex_weight


def _joined(terms: Iterable[str], count: int, limit: int | None, sign: str = "+") -> str:
    return signed_sum(with_rest(list(islice(terms, limit)), count), sign)


def tex_multiple(n: int | sympy.Expr, symbol: str, limit: int | None = None) -> str:
    """Return an integer or a sum, of which `limit` terms are shown, times a symbol."""
    text = digits(n) if isinstance(n, int) else Notation(limit).expression(n)
    if symbol == "1":
        return text
    if isinstance(n, sympy.Add):
        return rf"\left({text}\right) {symbol}"
    return {"1": "", "-1": "-"}.get(text, f"{text} ") + symbol


def tex_tensor(powers: Iterable[tuple[sympy.Expr, int]], sign: str = r"\otimes") -> str:
    """Return the product of these powers of simple modules."""
    simples = ((f"L({tex_expression(m)})", n) for m, n in powers)
    return f" {sign} ".join(f"{L}^{{{sign} {n}}}" if n > 1 else L for L, n in simples) or "L(1)"


class Decomposition(ByWeight[int]):
    r"""A dictionary of the multiplicity of each irreducible module, by its highest weight.

    In a twisted type, it prints with the name of the algebra that it is for.

    Attributes
    ----------
    root_system : RootSystem or None
        The root system of the weights. It is None in a pickle from the first release.

    Examples
    --------
    >>> QuantumAffineAlgebra("D4").fundamental_module(2).decompose().root_system
    RootSystem('D4')
    """

    root_system: RootSystem | None = None
    _suffix = ""

    def __init__(self, components: Any = (), affine: AffineType | None = None) -> None:
        super().__init__(components)
        if affine is not None:
            self.root_system = RootSystem(affine.classical)
            self._suffix = f" for {affine.subalgebra}" if affine.order > 1 else ""

    def __repr__(self) -> str:
        entries = ", ".join(f"{weight}: {digits(n)}" for weight, n in self.items())
        return f"{{{entries}}}{self._suffix}"

    def _tex(self, limit: int | None = None) -> str:
        sign = r"\oplus" if min(self.values(), default=1) > 0 else "+"
        terms = (tex_multiple(n, f"V_{{{tex_weight(weight)}}}") for weight, n in self.items())
        note = rf"\quad\text{{{self._suffix}}}" if self._suffix else ""
        return _joined(terms, len(self), limit, sign) + note


class GradedDecomposition(ByWeight[sympy.Expr]):
    r"""A dictionary of the multiplicity of each irreducible module, as a polynomial in t.

    Examples
    --------
    >>> print(latex(QuantumAffineAlgebra("G2").kr_module(1, 2).graded_decomposition()))
    V_{2\omega_{1}} \oplus t V_{\omega_{1}}
    """

    def _tex(self, limit: int | None = None) -> str:
        terms = (tex_multiple(n, f"V_{{{tex_weight(weight)}}}") for weight, n in self.items())
        return _joined(terms, len(self), limit, r"\oplus")


class WeightMultiplicities(ByWeight[int]):
    r"""A dictionary of the multiplicity of each weight. It is typeset as the character.

    Examples
    --------
    >>> print(latex(QuantumAffineAlgebra("A1").simple_module("1_0^2").weight_multiplicities()))
    \mathrm{e}^{2\omega_{1}} + 2 + \mathrm{e}^{-2\omega_{1}}
    """

    def _tex(self, limit: int | None = None) -> str:
        terms = (
            tex_multiple(n, rf"\mathrm{{e}}^{{{tex_weight(weight)}}}" if any(weight) else "1")
            for weight, n in self.items()
        )
        return _joined(terms, len(self), limit)


class DominantMonomials(Table[sympy.Expr, int]):
    """A dictionary of the coefficient of each dominant monomial. It is typeset as their sum.

    Examples
    --------
    >>> print(latex(QuantumAffineAlgebra("A2").simple_module("1_0^2 2_3").dominant_monomials()))
    Y^{2}_{1,q^{0}} Y_{2,q^{3}} + Y_{1,q^{0}}
    """

    def _tex(self, limit: int | None = None) -> str:
        return _joined(
            (tex_multiple(n, tex_expression(m)) for m, n in self.items()), len(self), limit
        )


class MonomialExponents(Table[tuple[int, int], int]):
    r"""A dictionary of the exponent of each variable of a monomial, by its node and its power of q.

    Examples
    --------
    >>> print(latex(QuantumAffineAlgebra("A2").exponents("1_4 2_0^-2")))
    {u_{1,4} = 1},\ {u_{2,0} = -2}
    """

    def _tex(self, limit: int | None = None) -> str:
        shown = [f"{{u_{{{i},{k}}} = {e}}}" for (i, k), e in islice(self.items(), limit)]
        return COMMA.join(with_rest(shown, len(self))) or r"\emptyset"


class Screening(Table[sympy.Expr, sympy.Expr]):
    r"""A dictionary of the coefficient of each symbol :math:`S_{i,a}`, by its parameter.

    Attributes
    ----------
    node : int
        The node :math:`i`.

    Examples
    --------
    >>> print(latex(QuantumAffineAlgebra("A2").screening(2, "2_1 + 1_0 2_1")))
    \left(Y_{1,q^{0}} Y_{2,q} + Y_{2,q}\right) S_{2,q}
    """

    def __init__(self, coefficients: Any = (), node: int = 1) -> None:
        super().__init__(coefficients)
        self.node = node

    def _tex(self, limit: int | None = None) -> str:
        terms = (
            tex_multiple(n, f"S_{{{self.node},{tex_parameter(a, as_index=True)}}}", limit)
            for a, n in self.items()
        )
        return _joined(terms, len(self), limit)


class Restriction(Table[sympy.Expr, int]):
    r"""A dictionary of the coefficient of each character :math:`L_J(m)`, by the monomial m.

    Attributes
    ----------
    nodes : tuple of int
        The set :math:`J`.

    Examples
    --------
    >>> U = QuantumAffineAlgebra("A2")
    >>> print(latex(U.restrict(U.fundamental_module(1), [1])))
    L_{\{1\}}(Y_{1,q^{0}}) + L_{\{1\}}(Y^{-1}_{2,q^{3}})
    """

    def __init__(self, multiples: Any = (), nodes: tuple[int, ...] = ()) -> None:
        super().__init__(multiples)
        self.nodes = nodes

    def _tex(self, limit: int | None = None) -> str:
        name = r"L_{\{" + ",".join(map(str, self.nodes)) + r"\}}"
        terms = (tex_multiple(n, f"{name}({tex_expression(m)})") for m, n in self.items())
        return _joined(terms, len(self), limit)


class ExtremalMonomials(ByWeight[sympy.Expr]):
    r"""A dictionary of the monomial of each extremal weight.

    Examples
    --------
    >>> print(latex(QuantumAffineAlgebra("A1").simple_module("1_1").extremal_monomials()))
    {\omega_{1} \mapsto Y_{1,q}},\ {-\omega_{1} \mapsto Y^{-1}_{1,q^{3}}}
    """

    def _tex(self, limit: int | None = None) -> str:
        pairs = islice(self.items(), limit)
        shown = [rf"{{{tex_weight(w)} \mapsto {tex_expression(m)}}}" for w, m in pairs]
        return COMMA.join(with_rest(shown, len(self)))


class PrimeFactors(Table[sympy.Expr, int]):
    r"""A dictionary of the multiplicity of each prime factor, by its highest monomial.

    Examples
    --------
    >>> print(latex(QuantumAffineAlgebra("A1").simple_module("1_1^2 1_5").prime_factors()))
    L(Y_{1,q})^{\otimes 2} \otimes L(Y_{1,q^{5}})
    """

    def _tex(self, limit: int | None = None) -> str:
        return tex_tensor(self.items())


class KazhdanLusztigPolynomials(Table[sympy.Expr, sympy.Expr]):
    """A dictionary of the polynomials :math:`P_{m,m'}(t)` of one monomial m, by the monomial m'.

    It is typeset as the expansion of the standard (q,t)-character in the simple ones.

    Attributes
    ----------
    highest_monomial : sympy.Expr
        The monomial m.

    Examples
    --------
    >>> print(latex(QuantumAffineAlgebra("A1").kazhdan_lusztig("1_1 1_3")))
    E_t(Y_{1,q} Y_{1,q^{3}}) = L_t(Y_{1,q} Y_{1,q^{3}}) + t L_t(1)
    """

    def __init__(self, polynomials: Any = (), highest: sympy.Expr | None = None) -> None:
        super().__init__(polynomials)
        self.highest_monomial = sympy.Symbol("m") if highest is None else highest

    def _tex(self, limit: int | None = None) -> str:
        pairs = [(self.highest_monomial, sympy.S.One), *self.items()]
        terms = (tex_multiple(P, f"L_t({tex_expression(m)})") for m, P in pairs)
        return f"E_t({tex_expression(self.highest_monomial)}) = {_joined(terms, len(pairs), limit)}"


class DrinfeldPolynomials(tuple[sympy.Expr, ...], Typeset):
    r"""A tuple of the Drinfeld polynomial of each node.

    Examples
    --------
    >>> V = QuantumAffineAlgebra("A2").simple_module("1_2")
    >>> print(latex(V.drinfeld_polynomials(Symbol("u"))))
    {P_{1} = 1 - u q^{2}},\ {P_{2} = 1}
    """

    def _tex(self) -> str:
        # Braces keep each equation on one line.
        return COMMA.join(f"{{P_{{{i}}} = {_ascending(P)}}}" for i, P in enumerate(self, 1))


def _ascending(polynomial: sympy.Expr) -> str:
    """Return a product of factors 1 - a u, each with its 1 first."""

    def factor(power: sympy.Expr) -> str:
        base, n = power.as_base_exp()
        terms = sorted(sympy.Add.make_args(base), key=lambda term: not term.is_Number)
        text = signed_sum(map(tex_expression, terms))
        return text if base == polynomial else f"({text})" + ("" if n == 1 else f"^{{{n}}}")

    return " ".join(map(factor, sympy.Mul.make_args(polynomial)))


class _Expansion(Table[sympy.Expr, int]):
    _basis: ClassVar[str]

    def _tex(self, limit: int | None = None) -> str:
        terms = (tex_multiple(n, f"[{self._basis}({tex_expression(m)})]") for m, n in self.items())
        return _joined(terms, len(self), limit)


class CompositionFactors(_Expansion):
    """A dictionary of the multiplicity of each simple module, by its highest monomial.

    Examples
    --------
    >>> print(latex(QuantumAffineAlgebra("A1").standard_module("1_1 1_3").composition_factors()))
    [L(Y_{1,q} Y_{1,q^{3}})] + [L(1)]
    """

    _basis = "L"


class QuantumFactors(CompositionFactors):
    r"""A dictionary of the coefficient of each simple (q,t)-character, by its highest monomial.

    Examples
    --------
    >>> U = QuantumAffineAlgebra("A1")
    >>> print(latex(U.composition_factors(U.standard_module("1_1 1_3").qt_character())))
    [L_t(Y_{1,q} Y_{1,q^{3}})] + t [L_t(1)]
    """

    _basis = "L_t"


class FactorsToDepth(CompositionFactors):
    """The composition factors of a module of category O, as far as they were searched.

    Attributes
    ----------
    depth : int or None
        The last depth that was searched, or None if these are all the factors.

    Examples
    --------
    >>> V = QuantumAffineAlgebra("A1").prefundamental_module(1, 1, -1)
    >>> (V * V).composition_factors(3).depth
    3
    """

    def __init__(self, factors: Any = (), depth: int | None = None) -> None:
        super().__init__(factors)
        self.depth = depth

    def __repr__(self) -> str:
        return self._text(str)

    def _plain(self) -> str:
        return self._text(plain_expression)

    def _tex(self, limit: int | None = None) -> str:
        rest = rf" + \cdots\ \text{{(to depth {self.depth}; deeper factors may exist)}}"
        return super()._tex(limit) + ("" if self.depth is None else rest)

    @long_integers()
    def _text(self, write: Callable[[sympy.Expr], str]) -> str:
        entries = ", ".join(f"{write(m)}: {n}" for m, n in self.items())
        rest = f" to depth {self.depth}; deeper factors may exist"
        return f"{{{entries}}}" + ("" if self.depth is None else rest)


class StandardExpansion(_Expansion):
    """A dictionary of the coefficient of each standard module, by its highest monomial.

    Examples
    --------
    >>> print(latex(QuantumAffineAlgebra("A1").simple_module("1_1 1_3").standard_expansion()))
    [E(Y_{1,q} Y_{1,q^{3}})] - [E(1)]
    """

    _basis = "E"


class SpectralDecomposition(ByWeight[sympy.SparseMatrix]):
    r"""A dictionary of the block of an R-matrix at each highest weight.

    It is typeset as a sum over the projections :math:`P_\lambda` on the isotypic components.

    Attributes
    ----------
    root_system : RootSystem
        The root system of the weights.

    Examples
    --------
    >>> V = QuantumAffineAlgebra("A1").fundamental_module(1)
    >>> print(latex(V.r_matrix(V, Symbol("z")).blocks()))
    P_{2\omega_{1}} + \frac{q^{2} z - 1}{q^{2} - z} \, P_{0}
    """

    _remark = ""  # for the screen, and not for a paper

    def __init__(self, blocks: Any = (), affine: AffineType | None = None) -> None:
        super().__init__(blocks)
        own = affine and Nodes(affine).restriction
        self.root_system = own and RootSystem(own.classical)
        self._suffix = f" for {own.subalgebra}" if own and own.order > 1 else ""
        if affine and own != affine:
            self._remark = f", whereas decompose() is for {affine.subalgebra}"

    @long_integers()
    def __repr__(self) -> str:
        return super().__repr__() + self._suffix + self._remark

    def _tex(self, limit: int | None = None) -> str:
        terms = (_block(block) + f"P_{{{tex_weight(w)}}}" for w, block in self.items())
        words = self._suffix + (self._remark if limit else "")
        return _joined(terms, len(self), limit) + (rf"\quad\text{{{words}}}" if words else "")


def _block(block: sympy.SparseMatrix) -> str:
    """Return a block as the coefficient of a projection."""
    if block.rows > 1:
        return rf"{tex_matrix(sympy.Matrix(block))} \otimes{{}} "
    return tex_coefficient(tex_fraction(block[0, 0]), block[0, 0].is_Add)


class ShownVertex(tuple[int, Any], Typeset):
    """A vertex (i, k) or (i, q**k) of a seed. Either way, it is shown with its parameter."""

    __slots__ = ()

    def with_parameter(self) -> tuple[int, sympy.Expr]:
        node, place = self
        return node, q**place if isinstance(place, int) else place

    def _tex(self) -> str:
        return tex_vertex(*self.with_parameter())

    def _plain(self) -> str:
        return plain_vertex(*self.with_parameter())


class DynkinDiagram(Drawing, Typeset):
    """Text that a notebook typesets."""

    def _tex(self) -> str:
        return tex_dynkin(self)


class BetheEquations(list[sympy.Eq], Listing):
    r"""A list of SymPy's equations, one for each Bethe root. It is typeset with one on each line.

    If all values are numbers, each equation shows its two sides. The list keeps them through
    ``copy`` and ``pickle``. One equation that is copied alone becomes True or False, as in SymPy.

    Examples
    --------
    >>> chain = QuantumAffineAlgebra("A1").fundamental_module(1).spin_chain(4)
    >>> print(latex(chain.bethe_equations({1: [Symbol("w")]})))
    \begin{aligned} \left(\frac{q w - 1}{w - q}\right)^{4} &= 1 \end{aligned}
    """

    def _tex(self, limit: int | None = None) -> str:
        return aligned(with_rest(rows_of_equations(self[:limit]), len(self)), " ")

    def copy(self) -> "BetheEquations":
        """Return a shallow copy, which keeps its form in LaTeX.

        Returns
        -------
        BetheEquations

        Examples
        --------
        >>> chain = QuantumAffineAlgebra("A1").fundamental_module(1).spin_chain(2, q=2)
        >>> chain.bethe_equations({1: [3]}).copy()
        [Eq(25, 1)]
        """
        return BetheEquations(self)

    def __reduce__(self) -> tuple[Any, ...]:
        sides = {n: x.args for n, x in enumerate(self) if isinstance(x, sympy.Eq)}
        return _undecided, ([None if n in sides else x for n, x in enumerate(self)], sides)


def _undecided(items: list[Any], sides: dict[int, tuple[sympy.Expr, ...]]) -> BetheEquations:
    """Put an equation in the place of each pair of sides. Pickles name this function."""
    return BetheEquations(
        sympy.Eq(*sides[n], evaluate=False) if n in sides else x for n, x in enumerate(items)
    )
