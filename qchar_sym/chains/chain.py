"""A spin chain, as users hold it."""

from collections.abc import Callable, Sequence
from typing import Any

import sympy

from qchar_sym.chains.arguments import (
    read_length,
    read_roots,
    read_twist,
    refuse_zero,
    warn_of_equal_roots,
    warn_of_weight,
)
from qchar_sym.chains.bethe import BetheAnsatz, exponents_of_q
from qchar_sym.engine.monomial import ONE, Monomial, power, product_of
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes import table
from qchar_sym.engine.routes.question import Answer, Question
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.grounds import Justification
from qchar_sym.interface.framed import SIMPLICITY, FramedCharacter
from qchar_sym.interface.justifying import Call, Justifiable, asks
from qchar_sym.limits import MAX_TERMS
from qchar_sym.matrices.chain import ChainMatrices
from qchar_sym.matrices.point import Named, Point
from qchar_sym.mixins.by_value import ByValue
from qchar_sym.printing.expressions import tex_fraction
from qchar_sym.printing.styles import Style, Written
from qchar_sym.resources.progress import Progress
from qchar_sym.results import BetheEquations, tex_tensor
from qchar_sym.symbolic.frame import Frame
from qchar_sym.workarounds.evaluation import evaluated

_BYTES_PER_FACTOR, _BYTES_PER_PAIR = 100, 1_000  # of a term; of two roots


def _with_auxiliary(question: Question[None], chain: "SpinChain", call: Call) -> Justification:
    """Add the grounds of the auxiliary module, if one is given."""
    if "V" not in call.arguments:
        return chain._framed.justify(question)
    auxiliary, grounds = chain._auxiliary(call.arguments["V"], call.name)  # noqa: SLF001
    if question is table.BETHE_ANSATZ:  # the formula is made from its character
        grounds += auxiliary.answer(table.CHARACTER).grounds
    return chain._framed.justify(question, besides=grounds)


def _with_real_site(question: Question[None], chain: "SpinChain", call: Call) -> Justification:
    real = chain._check_hamiltonian(call.arguments.get("periodic", True))  # noqa: SLF001
    return chain._framed.justify(question, besides=real.grounds)


class SpinChain(ByValue, Justifiable, Written):
    r"""A row of simple modules, the *sites*, with a twist where the row closes to a ring.

    ``V.spin_chain(length)`` makes one. Its matrices are computed from R-matrices. The three
    methods of the Bethe ansatz need no matrices, and return formulas. That a solution of the
    equations gives an eigenvalue is a theorem in type A, and **otherwise a conjecture.** `justify`
    says which, and :ref:`bethe-status` says more.

    Attributes
    ----------
    length : int or sympy.Expr
        The number of sites.
    q : sympy.Expr
        The symbol or the number that stands for :math:`q`.
    twist : tuple
        The value :math:`t_i` of each node. All are 1 in the periodic chain.

    Examples
    --------
    >>> QuantumAffineAlgebra("A1").fundamental_module(1).spin_chain(8, q=2)
    <spin chain of 8 sites on L(Y_1(1)) of A1, with q = 2>
    """

    @evaluated
    def __init__(
        self, ring: Ring, frame: Frame, factors: Sequence[Monomial], length: Any, q: Any, twist: Any
    ) -> None:
        self._ring, self._period = ring, tuple(filter(None, factors)) or (ONE,)
        self._framed = FramedCharacter(Character(ring, self._period), frame)
        self._repeats = read_length(frame, length, len(self._period))
        self._twist = read_twist(ring.affine, frame, twist)
        point, total = Point(frame, q, self._named_twist()), self._repeats * len(self._period)
        self.length = int(total) if total.is_Integer else total
        self.q, self.twist = point.given_q, tuple(point.given.values())
        self._q = None if q is None else self.q  # as it was read, since the user's own may change
        for t in self.twist:
            refuse_zero(t, "a twist")

    @asks(table.CHARACTER)
    def states(
        self, weight: Any = None, *, max_terms: int | None = MAX_TERMS
    ) -> list[tuple[int, ...]]:
        r"""Return the product vector that each row and each column of the matrices stands for.

        A state has the number of a basis vector for each site, where 0 is the highest vector. The
        basis of a Kirillov-Reshetikhin module is that of ``representation(orthonormal=True)``. If
        a site is a product of such modules whose strings have one centre, as :math:`L(Y_{1,a}^2)`
        is, it has the orthonormal basis of that product. Any other site has its default basis.

        Parameters
        ----------
        weight : sequence of int or sympy.Expr, optional
            Keep only the states of this weight. As in ``weight_multiplicities``, it is given in
            the fundamental weights of ``U.root_system``.
        max_terms : int or None
            The most states to list, or None for no limit.

        Returns
        -------
        list of tuple
            The states in lexicographic order, which on the whole space is that of Kronecker's
            product.

        Raises
        ------
        QCharError
            If the weight does not occur, or the length is a symbol.
        TooLargeError
            If there are more than `max_terms` states.

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").fundamental_module(1).spin_chain(3).states((1,))
        [(0, 0, 1), (0, 1, 0), (1, 0, 0)]
        """
        point = Point(self._framed.frame, self._q, {})
        return self._matrices(point, weight, "sympy", max_terms).sector.states()

    @asks(table.MATRIX_OF_CHAIN, _with_auxiliary)
    def transfer_matrix(
        self,
        V: Any,
        u: Any,
        weight: Any = None,
        format: str = "sympy",
        *,
        max_terms: int | None = MAX_TERMS,
    ) -> Any:
        r"""Return the transfer matrix :math:`T_V(u)`. All of them commute with each other.

        The *auxiliary module* :math:`V`, shifted by :math:`u`, passes the sites from the first to
        the last, each by the R-matrix :math:`\check R(1/u)`. The transfer matrix is the trace over
        :math:`V`, in which a vector is counted :math:`\prod t_i^{c_i}` times if it lies :math:`c_i`
        factors :math:`A_{i,a}^{-1}` below the highest one. It is not Hermitian in general.

        Parameters
        ----------
        V : Module
            Any simple module of the same algebra.
        u : sympy.Expr or number
            The spectral parameter, which is multiplicative. So at :math:`q = 1`, the matrix does
            not depend on it.
        weight : sequence of int or sympy.Expr, optional
            Build only the block of this weight. Its rows are ``states(weight)``.
        format : {"sympy", "numpy", "scipy.sparse"}
            The type of the result. An array needs numbers for :math:`q`, :math:`u` and the twist,
            and the extra ``numeric``. It is real if all entries are, up to rounding.
        max_terms : int or None
            The most entries of a SymPy matrix and of each R-matrix, or None for no limit. An array
            is limited by the memory budget alone.

        Returns
        -------
        sympy.SparseMatrix or numpy.ndarray or scipy.sparse.csr_array
            Up to 12 sites, an entry in symbols is factored. On a longer chain it is a sum of
            factored terms, which ``sympy.cancel`` would bring to one fraction.

        Raises
        ------
        QCharError
            If `u` is 0 or a pole of an R-matrix, if the weight does not occur, if `V` is not
            simple, or if the length is a symbol.
        TooLargeError
            If there could be too many entries.

        Examples
        --------
        >>> V = QuantumAffineAlgebra("A1").fundamental_module(1)
        >>> V.spin_chain(2, q=2).transfer_matrix(V, 3, weight=(0,))
        Matrix([
        [  8/11, 27/121],
        [27/121,   8/11]])
        """
        auxiliary = self._auxiliary(V, "transfer_matrix").warn_and_get(SIMPLICITY)
        point = Point(auxiliary.frame, self._q, self._named_twist() | {"u": u})
        refuse_zero(point.given["u"], "u")
        matrices = self._matrices(point, weight, format, max_terms)
        return matrices.transfer_matrix(auxiliary.factors, auxiliary.name())

    @asks(table.MATRIX_OF_CHAIN, _with_real_site)
    def hamiltonian(
        self,
        weight: Any = None,
        periodic: bool = True,
        format: str = "sympy",
        *,
        max_terms: int | None = MAX_TERMS,
    ) -> Any:
        r"""Return the Hamiltonian of a chain whose sites all equal one module :math:`V`.

        It is the sum of :math:`h = (q - q^{-1}) \check R'(1)` over all pairs of neighbours. On a
        ring, that is :math:`-(q - q^{-1})\, T_V'(1) / T_V(1)`. The highest vector has the energy 0.

        The matrix is Hermitian if :math:`q > 0`, if the site has an orthonormal basis by the rule
        in `states` and its strings have one centre, and if each :math:`|t_i| = 1` or the chain is
        open. **Otherwise it is usually not Hermitian,** so do not give it to ``eigsh`` or
        ``eigvalsh``, which would not notice. For :math:`|q| = 1`, the XXZ ring is Hermitian, but
        the open chain and the rings of higher rank are not.

        Parameters
        ----------
        weight : sequence of int or sympy.Expr, optional
            Build only the block of this weight. Its rows are ``states(weight)``.
        periodic : bool
            Whether the last site and the first are neighbours. The open chain commutes with
            :math:`U_q(\mathfrak g)`, and has no twist. `energy` is not for it.
        format : {"sympy", "numpy", "scipy.sparse"}
            The type of the result, as in `transfer_matrix`.
        max_terms : int or None
            The limit on the entries, as in `transfer_matrix`.

        Returns
        -------
        sympy.SparseMatrix or numpy.ndarray or scipy.sparse.csr_array

        Raises
        ------
        QCharError
            If the sites differ or are not real, if a ring has only one site, if the weight does
            not occur, or if the length is a symbol.
        TooLargeError
            If there could be too many entries.

        Examples
        --------
        >>> V = QuantumAffineAlgebra("A1").fundamental_module(1)
        >>> V.spin_chain(2).hamiltonian(weight=(0,), periodic=False)
        Matrix([
        [1/q, -1],
        [ -1,  q]])
        """
        if periodic not in (True, False):
            raise QCharError(f"periodic is True or False, not {excerpt(periodic)}")
        self._check_hamiltonian(bool(periodic)).warn_and_get("the reality of the site")
        point = Point(self._framed.frame, self._q, self._named_twist() if periodic else {})
        return self._matrices(point, weight, format, max_terms).hamiltonian(bool(periodic))

    @asks(table.BETHE_ANSATZ)
    def bethe_equations(self, roots: Any) -> BetheEquations:
        r"""Return the equations that the Bethe roots of a state obey.

        A *Bethe root* :math:`w` at the node :math:`i` stands for a factor :math:`A_{i,w}^{-1}`, so
        it lowers the weight of the state by that of :math:`A_{i,w}`. That is :math:`\alpha_i`, but
        at the last node of :math:`A_{2n}^{(2)}` it is half of the simple root of :math:`C_n`. Its
        equation has the factors of the sites on the left, and the twist and the factors of the
        other roots on the right.

        Parameters
        ----------
        roots : dict
            A list of symbols or numbers for each node that has roots, as in ``{1: [v, w]}``.

        Returns
        -------
        BetheEquations
            A list with one ``sympy.Eq`` for each root, in the order given.

        Raises
        ------
        QCharError
            If a node does not exist, if a side has a pole at the values given, or if some
            :math:`q_i^2` is 1.

        Warns
        -----
        ParameterWarning
            If two roots of one node are equal. Such a solution usually belongs to no state.

        Examples
        --------
        >>> L, v, w = map(Symbol, "Lvw")
        >>> chain = QuantumAffineAlgebra("A1").fundamental_module(1).spin_chain(L)
        >>> chain.bethe_equations({1: [v, w]})[0]
        Eq(((q*v - 1)/(-q + v))**L, (q**2*v - w)/(-q**2*w + v))
        """
        return BetheEquations(
            self._ansatz(self._framed.frame, roots, {}, is_of_state=False)[0].equations()
        )

    @asks(table.BETHE_ANSATZ, _with_auxiliary)
    @evaluated
    def eigenvalue(
        self, V: Any, u: Any, roots: Any, *, max_terms: int | None = MAX_TERMS
    ) -> sympy.Expr:
        r"""Return the eigenvalue of ``transfer_matrix(V, u)`` on the state with these Bethe roots.

        It is the q-character of :math:`V` shifted by :math:`u`, with each :math:`Y_{i,a}` replaced
        by :math:`q_i^{n_i} Q_i(a/q_i) / Q_i(aq_i)`. *Baxter's polynomial* :math:`Q_i` has the
        :math:`n_i` roots of the node :math:`i` as its zeros. Each :math:`A^{-1}` in a term also
        brings a twist and a factor of the sites. **It is not checked that the roots solve the
        equations.**

        Parameters
        ----------
        V : Module
            Any simple module of the same algebra.
        u : sympy.Expr or number
            The spectral parameter.
        roots : dict
            The Bethe roots, as in `bethe_equations`.
        max_terms : int or None
            The most terms to build, or None for no limit.

        Returns
        -------
        sympy.Expr
            A sum with one factored term for each monomial of :math:`V`, or a number.

        Raises
        ------
        QCharError
            If `bethe_equations` does, if `V` is not simple, or if a term has a pole at `u`.
        TooLargeError
            If there are more than `max_terms` terms.

        Warns
        -----
        ParameterWarning
            If two roots of one node are equal, or no state has the weight of the roots.
        ConjectureWarning
            Outside type A, if the roots are numbers. A formula in symbols claims nothing.

        Examples
        --------
        >>> u = Symbol("u")
        >>> V = QuantumAffineAlgebra("A1").fundamental_module(1)
        >>> V.spin_chain(4).eigenvalue(V, u, {})
        q**4*(u - 1)**4/(q**2*u - 1)**4 + 1
        """
        auxiliary = self._auxiliary(V, "eigenvalue").warn_and_get(SIMPLICITY)
        ansatz, point = self._ansatz(auxiliary.frame, roots, {"u": u}, is_of_state=True)
        refuse_zero(point.given["u"], "u")
        engine, top, terms, held = self._ring.engine, auxiliary.top, [], 0
        count = auxiliary.warned_character().number_of_monomials(max_terms)
        with engine.budget(), Progress("eigenvalue", " terms", count, engine.progress) as bar:
            for m, c in auxiliary.character.terms():
                terms.append(ansatz.eigenvalue_term(top, m, c, point.variables["u"]))
                engine.reserve(held := held + _BYTES_PER_FACTOR * (3 + len(terms[-1].rest.args)))
                bar.reach(len(terms))
            return point.values.total(terms)

    @asks(table.ENERGY, _with_real_site)
    def energy(self, roots: Any) -> sympy.Expr:
        r"""Return the eigenvalue of the periodic `hamiltonian` on the state with these Bethe roots.

        It is the logarithmic derivative of the first term of `eigenvalue`, since the other terms
        have a double zero at :math:`u = 1`. That needs at least two sites, all equal to one real
        module. **It is not checked that the roots solve the equations.**

        Parameters
        ----------
        roots : dict
            The Bethe roots, as in `bethe_equations`.

        Returns
        -------
        sympy.Expr
            A sum of factored terms, or a number. Only the roots at the nodes of the site's highest
            monomial appear in it.

        Raises
        ------
        QCharError
            If `bethe_equations` does, if there is only one site, or if the sites differ or are
            not real.

        Warns
        -----
        ParameterWarning
            If two roots of one node are equal, or no state has the weight of the roots.
        ConjectureWarning
            Outside type A, if the roots are numbers. A formula in symbols claims nothing.

        Examples
        --------
        >>> chain = QuantumAffineAlgebra("A1").fundamental_module(1).spin_chain(4)
        >>> chain.energy({1: [Symbol("w")]})
        -w*(q**2 - 1)**2/(q*(-q + w)*(q*w - 1))
        """
        self._check_hamiltonian(periodic=True).warn_and_get("the reality of the site")
        ansatz, _ = self._ansatz(self._framed.frame, roots, {}, is_of_state=True)
        return ansatz.energy(self._period[0])

    def __reduce__(self) -> tuple[Any, ...]:
        sites = self._ring, self._framed.frame, self._period
        return SpinChain, (*sites, self._repeats, self._q, self._twist)

    def _tex(self) -> str:
        sites, repeats = tex_tensor(self._framed.powers()), tex_fraction(self._repeats)
        sites = rf"\left({sites}\right)" if len(self._period) > 1 else sites
        values = self._settings("t_{{{}}}", tex_fraction)
        ending = r" \text{ with } " + r",\ ".join(values) if values else ""
        return rf"\text{{spin chain on }} {sites}^{{\otimes {repeats}}}{ending}"

    def _text(self, style: Style) -> str:
        values = " and ".join(self._settings("t_{}", str))
        ending = f", with {values}" if values else ""
        sites = self._framed.name(style.expression)
        return f"<spin chain of {self.length} sites on {sites}{ending}>"

    def _settings(self, name: str, write: Callable[[sympy.Expr], str]) -> list[str]:
        twists = [(name.format(i), t) for i, t in enumerate(self.twist, 1) if t != 1]
        values = twists if self._q is None else [("q", self.q), *twists]
        return [f"{symbol} = {write(value)}" for symbol, value in values]

    @property
    def _identity(self) -> tuple[object, ...]:
        return self._ring.affine, tuple(self._framed.powers()), self.length, self.q, self.twist

    def _named_twist(self) -> dict[str, Any]:
        return {f"t_{i}": t for i, t in enumerate(self._twist, 1)}

    def _twist_in(self, point: Point) -> list[sympy.Expr]:
        """Return the variables of a point that are the twist. An open chain has none."""
        return [point.variables[name] for name in self._named_twist() if name in point.variables]

    def _auxiliary(self, V: Any, name: str) -> Answer[FramedCharacter[Character]]:
        """Return a simple module in a frame that the sites share, and why it is simple."""
        if not isinstance(given := getattr(V, "_framed", None), FramedCharacter):
            raise QCharError(
                f"{name} takes an auxiliary module first, such as U.simple_module(m), not "
                f"{excerpt(V)}"
            )
        grounds = given.simple_top(name).grounds
        frame, factors = self._framed.joint_frame(given, given.factors)
        return Answer(FramedCharacter(Character(self._ring, factors), frame), grounds)

    def _matrices(
        self, point: Point, weight: Any, format: str, max_terms: int | None
    ) -> ChainMatrices:
        if not self._repeats.is_Integer:
            raise QCharError(
                f"states and matrices need an integer length, and this chain has the length "
                f"{excerpt(self.length)}; only the Bethe ansatz takes a symbol"
            )
        sites, twist = self._period * int(self._repeats), self._twist_in(point)
        return ChainMatrices(self._ring, sites, point, twist, weight, format, max_terms)

    def _check_hamiltonian(self, periodic: bool) -> Answer[bool]:
        """Refuse a chain that has no Hamiltonian, and say why its site is real."""
        if len(set(self._period)) > 1:
            raise QCharError(
                f"a Hamiltonian and its energies need equal sites, and those of "
                f"{self._framed.name()} differ, if only by a shift; use the transfer matrix"
            )
        if periodic and self.length == 1:
            raise QCharError("a periodic Hamiltonian and its energies need at least two sites")
        site = FramedCharacter(Character(self._ring, self._period[:1]), self._framed.frame)
        if not (real := site.answer(table.REAL)).value:
            site.ask(table.REAL)  # the refusal may rest on a conjecture
            raise QCharError(
                f"the site {site.name()} is not real, so its R-matrix with itself has a pole at "
                "z = 1, and the chain has no Hamiltonian; use the transfer matrix"
            )
        return real

    @evaluated
    def _ansatz(
        self, frame: Frame, roots: Any, others: Named, is_of_state: bool
    ) -> tuple[BetheAnsatz, Point]:
        affine, given = self._ring.affine, read_roots(self._ring.affine, roots)
        self._ring.engine.reserve(_BYTES_PER_PAIR * len(given) ** 2)
        generic = {**{root.name: root.value for root in given}, **others}
        point = Point(frame, self._q, self._named_twist(), generic)
        if any(point.values.vanishes(point.q ** (2 * r) - 1) for r in set(exponents_of_q(affine))):
            raise QCharError(
                f"at q = {excerpt(self.q)} some q_i**2 is 1, and the Bethe ansatz says nothing in "
                "multiplicative roots; keep q a symbol, put w = q**(2*x), and take the limit"
            )
        warn_of_equal_roots([(root.node, point.given[root.name]) for root in given])
        top = product_of(self._period)
        if is_of_state and self._repeats.is_Integer:
            warn_of_weight(affine, power(top, int(self._repeats)), [root.node for root in given])
        if is_of_state and given and all(point.given[root.name].is_number for root in given):
            self._framed.answer(table.BETHE_ANSATZ).warn_and_get("the value at these Bethe roots")
        named = [(root.node, point.variables[root.name]) for root in given]
        return BetheAnsatz(affine, point, top, self._repeats, self._twist_in(point), named), point
