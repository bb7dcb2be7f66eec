"""The quantum affine algebra, which makes modules, diagrams, runs and seeds."""

from functools import cached_property
from typing import Any, ClassVar

import sympy

from qchar_sym.algebra.category_o import CategoryO
from qchar_sym.algebra.expressions import METHODS_OF_AN_EXPRESSION
from qchar_sym.algebra.grothendieck import GrothendieckRing
from qchar_sym.algebra.monomials import Monomials
from qchar_sym.algebra.operations import Operations
from qchar_sym.algebra.reduction import Reduction
from qchar_sym.diagrams import Diagram
from qchar_sym.engine import type_a
from qchar_sym.engine.cluster.window import Window
from qchar_sym.engine.minimal_affinization import line_of_nodes, minimal_monomial
from qchar_sym.engine.monomial import ONE, Monomial, degree, highest_first
from qchar_sym.engine.passes import HAS_KERNEL
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.routes.coverage import of_simples
from qchar_sym.engine.routes.question import Answer
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.grounds import catalogue
from qchar_sym.interface.algebra import algebra_of, within_budget
from qchar_sym.interface.framed import Truncation
from qchar_sym.interface.justifying import rests_on
from qchar_sym.limits import (
    MAX_TERMS,
    as_integer,
    check_choice,
    check_degree,
    is_iterable,
    read_flag,
)
from qchar_sym.modules import Module, RingElement, SimpleModule, StandardModule, TSystem
from qchar_sym.modules.folding import fold
from qchar_sym.reading.arguments import read_start
from qchar_sym.reading.type_a import read_segments, read_tableau
from qchar_sym.results import DynkinDiagram, KazhdanLusztigPolynomials
from qchar_sym.root_system import RootSystem
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.dynkin import dynkin_diagram
from qchar_sym.root_system.spelling import affine_type
from qchar_sym.root_system.twisted import TwistedType
from qchar_sym.runs import Run, start_run
from qchar_sym.seeds import Seed, first_seed, window_from
from qchar_sym.symbolic import drinfeld
from qchar_sym.symbolic.frame import Frame
from qchar_sym.tableaux.shape import skew_shape
from qchar_sym.vocabulary.weights import read_weight

ENGINES = ("auto", "compiled", "python")
_OF_THE_ROOT_SYSTEM = (
    *("symmetrizer", "weyl_orbit", "longest_word"),
    *("coxeter_number", "dual_coxeter_number", "quantum_cartan_matrix"),
)


class QuantumAffineAlgebra(
    GrothendieckRing, Reduction, Monomials, Operations, CategoryO, types=(AffineType, TwistedType)
):
    r"""A quantum affine algebra :math:`U_q(\hat{\mathfrak g})`, twisted or not, for generic q.

    Its simple finite-dimensional modules are named by *highest monomials*, which are products of
    variables :math:`Y_{i,a}` for a node :math:`i` and a non-zero *spectral parameter* :math:`a`.
    Wherever a method takes a monomial, an expression or a parameter, it takes SymPy or text, and
    raises `QCharError` if that is malformed.

    Parameters
    ----------
    cartan_type : str, list or matrix
        A name such as ``"C3"``, ``"sp6"`` or ``"A2^(2)"``; a list such as ``["A", 2, 2]``; a Cartan
        type of SymPy or SageMath; or a Cartan matrix with its nodes in any order. The matrix is
        :math:`C_{ij} = 2(\alpha_i, \alpha_j)/(\alpha_i, \alpha_i)`. SymPy's ``CartanMatrix`` is its
        transpose, so that ``CartanMatrix("B3")`` gives C3 here.
    rank : int, optional
        The rank, if `cartan_type` is only a letter.
    subalgebra : {"C", "B"}, optional
        In type :math:`A_{2n}^{(2)}`, whether modules restrict to :math:`C_n`, which is the
        default, or to :math:`B_n`.
    engine : {"auto", "compiled", "python"}
        Which implementation lists monomials. The default is the compiled one, if it is installed.
    memory_limit : int, optional
        The budget of one computation in bytes. The default is three quarters of the memory, or on
        Linux of what is free.
    progress : bool
        Whether long work shows a progress bar, in a terminal or a notebook.

    Raises
    ------
    QCharError
        For a bad type or option, or if the compiled engine is asked for and not installed.

    Examples
    --------
    >>> QuantumAffineAlgebra("C_3^{(1)}"), QuantumAffineAlgebra("A", 2)
    (QuantumAffineAlgebra('C3'), QuantumAffineAlgebra('A2'))
    >>> QuantumAffineAlgebra(["A", 4, 2], subalgebra="B").root_system
    RootSystem('B2')
    """

    _instead_of: ClassVar[dict[str, str]] = {
        "kirillov_reshetikhin": "kr_module",
        "kirillov_reshetikhin_module": "kr_module",
        "kr": "kr_module",
        "irreducible_module": "simple_module",
        "evaluation_module": "minimal_affinization",
        "Y": "gens(), or the function Y(i, a)",
        **{name: f"root_system.{name}" for name in _OF_THE_ROOT_SYSTEM},
    }

    def __init__(
        self,
        cartan_type: Any,
        rank: int | None = None,
        *,
        subalgebra: str | None = None,
        engine: str = "auto",
        memory_limit: int | None = None,
        progress: bool = True,
    ) -> None:
        spelling = cartan_type._cartan if isinstance(cartan_type, RootSystem) else cartan_type
        affine = affine_type(spelling if rank is None else [spelling, rank], subalgebra)
        check_choice("engine", engine, ENGINES)
        if engine == "compiled" and not HAS_KERNEL:
            raise QCharError(
                "the compiled engine is not installed; install the package again with a C "
                "compiler at hand, or use engine='auto'"
            )
        super().__init__(affine, engine != "python", memory_limit, progress)

    @cached_property
    def root_system(self) -> RootSystem:
        """The root system of the simple Lie algebra that modules restrict to."""
        return RootSystem(self._ring.affine.classical)

    @property
    def cartan_type(self) -> str:
        """The name of the type, in which a twist is written ``^(2)`` or ``^(3)``."""
        return self._ring.affine.name

    @cached_property
    def parent(self) -> "QuantumAffineAlgebra":
        """The untwisted algebra whose modules `fold` to those of this one.

        An untwisted algebra is its own parent.

        Examples
        --------
        >>> QuantumAffineAlgebra("D4^(3)").parent
        QuantumAffineAlgebra('D4')
        """
        ring = self._ring
        found: QuantumAffineAlgebra = algebra_of(
            Ring(ring.engine) if ring.affine.order > 1 else ring
        )
        return found

    @property
    def engine(self) -> str:
        """Whether the ``"compiled"`` or the ``"python"`` engine lists monomials. They agree."""
        return "compiled" if self._ring.engine.compiled else "python"

    def dynkin_diagram(self) -> str:
        """Return the Dynkin diagram as text, without the affine node.

        An arrow points to the shorter root. The last line gives the :math:`r_i` with
        :math:`q_i = q^{r_i}`, or in a twisted type the :math:`d_i`, which exceed 1 at fixed nodes.

        Returns
        -------
        str

        Examples
        --------
        >>> QuantumAffineAlgebra("C3").dynkin_diagram()
        1 --- 2 =<= 3
        C3, with r = (1, 1, 2)
        """
        return DynkinDiagram(dynkin_diagram(self._ring.affine))

    @within_budget
    def fold(self, expr: Any) -> Any:
        r"""Rename the variables of the `parent` to those of this twisted algebra.

        A node :math:`i` of a twisted type of order :math:`r` is an orbit of nodes of the parent.
        If :math:`j` stands at the place :math:`s = 0, 1, \dots` in that orbit, then :math:`Y_{j,a}`
        becomes :math:`Y_{i,b}` with :math:`b = e^{2\pi\mathrm{i}s/r} a`. If the orbit is one node,
        then :math:`b = a^r`. In an untwisted type nothing changes.

        Parameters
        ----------
        expr : sympy.Expr, str or module
            A Laurent polynomial in the variables of the parent, or a module or a sum of the parent.

        Returns
        -------
        sympy.Expr or module
            The folded expression, or the module whose q-character is the folded one. Parameters
            such as :math:`a` and :math:`-a` are unrelated in the parent and may interact here. A
            simple module that has both is a product of two, and folds to the product of the two
            folded modules, in no particular order.

        Raises
        ------
        QCharError
            If `expr` does not belong to the parent.

        Examples
        --------
        >>> U = QuantumAffineAlgebra("A2^(2)")
        >>> U.fold(U.parent.q_character("1_0"))
        Y_1(1) + Y_1(-q)/Y_1(q**2) + 1/Y_1(-q**3)
        >>> U.fold(U.parent.simple_module("1_0 2_3"))
        L(Y_1(1)*Y_1(-q**3)) of A2^(2)
        """
        return fold(self._ring, expr)

    def standard_module(self, m: Any) -> StandardModule:
        """Return the standard module :math:`E(m)`: one fundamental module for each factor of `m`.

        Parameters
        ----------
        m : sympy.Expr or str
            A dominant monomial.

        Returns
        -------
        StandardModule

        Examples
        --------
        >>> QuantumAffineAlgebra("C3").standard_module("1_4 2_1 3_-2").dimension()
        1176
        """
        frame, highest = self._highest(m)
        return StandardModule(self._ring, frame, [highest])

    @rests_on(catalogue.MINIMAL_SPACING)
    def minimal_affinization(
        self, weight: Any, a: Any = 1, *, reverse: bool = False
    ) -> SimpleModule:
        r"""Return the smallest simple module with a given highest weight.

        Modules are compared by the multiplicities of their components for :math:`U_q(\mathfrak g)`,
        from the highest one down. The smallest has one string at each node, as a
        Kirillov-Reshetikhin module has at one node. In type A it is the *evaluation module*, which
        has only one component. In types D and E, the nodes at which the weight is not 0 must lie
        on one line of the Dynkin diagram.

        Parameters
        ----------
        weight : sequence of int or sympy.Expr
            The highest weight, which is dominant, such as ``(1, 0, 1)`` or ``omega_1 + omega_3``.
        a : sympy.Expr or str
            The spectral parameter of the factor with the lowest power of q.
        reverse : bool
            The powers of q rise along the diagram, or in types D and E along that line, from the
            end with the lower number. With this option they fall. Up to a shift, these are the only
            two minimal affinizations, and they are isomorphic over :math:`U_q(\mathfrak g)`.

        Returns
        -------
        SimpleModule

        Raises
        ------
        QCharError
            If the weight lies on no line or is not dominant, or if the type is twisted.

        References
        ----------
        [CP]_ and [CP2]_ classify these modules. The distances between the strings are not quoted.
        They rest on this project's tests, which try every other placing for small weights.

        Examples
        --------
        >>> V = QuantumAffineAlgebra("A2").minimal_affinization((2, 1))
        >>> V, V.decompose()
        (L(Y_1(1)*Y_1(q**2)*Y_2(q**5)) of A2, {(2, 1): 1})
        >>> QuantumAffineAlgebra("D4").minimal_affinization((1, 0, 0, 1))
        L(Y_1(1)*Y_4(q**4)) of D4
        """
        affine, cartan, frame = self._ring.affine, self._ring.cartan, Frame()
        affine.refuse_twist("a minimal affinization")
        lengths = read_weight(cartan, weight, dominant=True)
        line = line_of_nodes(cartan, lengths)[:: -1 if read_flag("reverse", reverse) else 1]
        check_degree(sum(lengths))
        _, start = read_start(affine, frame, 1, a)
        return SimpleModule(self._ring, frame, [minimal_monomial(cartan, lengths, line, start)])

    def from_drinfeld_polynomials(self, polys: Any, u: sympy.Symbol) -> SimpleModule:
        """Return the simple module of some Drinfeld polynomials.

        Each factor :math:`1 - au` of :math:`P_i(u)` gives a factor :math:`Y_{i,a}`.

        Parameters
        ----------
        polys : sequence of sympy.Expr
            The Drinfeld polynomials :math:`P_i(u)`, one for each node, with constant term 1.
        u : sympy.Symbol
            Their variable.

        Returns
        -------
        SimpleModule

        Raises
        ------
        QCharError
            If a constant term is not 1, or SymPy cannot find the roots.

        Examples
        --------
        >>> u = Symbol("u")
        >>> QuantumAffineAlgebra("A2").from_drinfeld_polynomials([1 - q**2 * u**2, 1], u)
        L(Y_1(-q)*Y_1(q)) of A2
        """
        frame = self._frame()
        highest = drinfeld.from_polynomials(self._ring.affine, frame, polys, u)
        return SimpleModule(self._ring, frame, [highest])

    def from_multisegment(self, segments: Any) -> SimpleModule:
        r"""Return the simple module of a multisegment, in type :math:`A_n`.

        The segment :math:`[a, b]` stands for :math:`Y_{b-a+1,\,q^{a+b-1}}`, and one of length
        :math:`n + 1` for 1.

        Parameters
        ----------
        segments : sequence of pairs, or str
            The segments in any order, each as its ends :math:`a \le b` or as all of its points.
            These are integers or half-integers. In text, commas or plus signs join the segments,
            and a number before a segment repeats it.

        Returns
        -------
        SimpleModule

        Raises
        ------
        QCharError
            In another type, or for a segment that is longer than :math:`n + 1`.

        Warns
        -----
        ParameterWarning
            If a segment of length :math:`n + 1` is dropped, or if text could mean something else.

        Examples
        --------
        >>> QuantumAffineAlgebra("A3").from_multisegment([(1, 1), (2, 3)])
        L(Y_1(q)*Y_2(q**4)) of A3
        >>> QuantumAffineAlgebra("A3").from_multisegment("[-1/2,1/2]+[1/2,3/2]").dimension()
        20
        """
        cartan = self._ring.affine.of_type_a("a multisegment")
        highest = type_a.from_multisegment(cartan, read_segments(segments))
        return SimpleModule(self._ring, Frame(), [highest])

    def from_grassmannian_tableau(self, rows: Any) -> SimpleModule:
        r"""Return the simple module of a rectangular semistandard tableau, in type :math:`A_n`.

        Take any column. Each integer :math:`x` strictly between its entries in the rows :math:`j`
        and :math:`j + 1` gives a factor :math:`Y_{i,\,q^{i - 2(x - j)}}`,
        where :math:`i = n + 1 - j`.

        Parameters
        ----------
        rows : sequence of sequences of int, or str
            The :math:`n + 1` rows. A tableau for :math:`\mathrm{Gr}(k, N)` has :math:`k` of them.
            A Plücker coordinate is one column, and may be written as a flat list, as
            ``"<2 3 6 7>"`` or as ``"ab[2,3,6,7]"``.

        Returns
        -------
        SimpleModule

        Raises
        ------
        QCharError
            In another type, or if the tableau is ragged, is not semistandard or has the wrong
            number of rows.

        References
        ----------
        The dictionary is that of [CDFL]_.

        Examples
        --------
        >>> U = QuantumAffineAlgebra("A3")
        >>> U.from_grassmannian_tableau([[1, 3], [2, 5], [4, 7], [6, 8]]).is_real()
        False
        >>> U.from_grassmannian_tableau("<2 3 6 7>").dimension()
        20
        """
        cartan = self._ring.affine.of_type_a("a Grassmannian tableau")
        highest = type_a.from_tableau(cartan, read_tableau(rows, cartan.rank + 1))
        return SimpleModule(self._ring, Frame(), [highest])

    def seed(self, first: int, last: int, node: int = 1) -> Seed:
        r"""Return the first seed of the cluster algebra of a window of exponents of q.

        The window holds the :math:`Y_{i,q^k}` with ``first`` :math:`\le k \le` ``last`` that lie on
        the sublattice of :math:`Y_{\mathrm{node},q^{\mathrm{first}}}`.

        Parameters
        ----------
        first, last : int
            The two ends of the window.
        node : int
            A node that has a vertex at `first`. This chooses one of the two sublattices.

        Returns
        -------
        Seed

        Raises
        ------
        QCharError
            In a twisted type, or if `last` is less than `first`.

        References
        ----------
        The cluster structure is that of [HL]_.

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").seed(0, 2).modules
        {(1, 0): L(Y_1(1)*Y_1(q**2)) of A1, (1, 2): L(Y_1(q**2)) of A1}
        >>> list(QuantumAffineAlgebra("A2").seed(0, 2, node=2).modules)
        [(2, 0), (1, 1), (2, 2)]
        """
        self._ring.affine.refuse_twist("a seed")
        return self._seed_on(Frame(), [window_from(self._ring.cartan, first, last, node)])

    def diagram(self, outer: Any, inner: Any = (), a: Any = 1) -> Diagram:
        """Return a skew Young diagram, whose tableaux give a q-character in types A, B, C and D.

        Parameters
        ----------
        outer, inner : sequence of int
            Two partitions. The diagram has the boxes of `outer` that are not in `inner`.
        a : sympy.Expr or str
            The spectral parameter of the box in row 1 and column 1.

        Returns
        -------
        Diagram

        Raises
        ------
        QCharError
            In an exceptional or twisted type, or unless `inner` is a partition inside `outer`.

        Examples
        --------
        >>> sum(1 for _ in QuantumAffineAlgebra("C2").diagram((2, 2)).tableaux())
        25
        """
        self._ring.affine.refuse_twist("a diagram with its tableaux")
        frame = Frame()
        _, start = read_start(self._ring.affine, frame, 1, a)
        return Diagram(self._ring, frame, skew_shape(outer, inner), start)

    @rests_on()
    def q_character(
        self,
        m: Any,
        method: str = "auto",
        *,
        nodes: Any = None,
        depth: int | None = None,
        truncate: Truncation = None,
        max_terms: int | None = MAX_TERMS,
    ) -> sympy.Expr:
        r"""Return the q-character of the simple module :math:`L(m)`.

        A module is a sum of generalised eigenspaces of the commutative loop Cartan subalgebra, and
        each eigenvalue is named by a monomial in the :math:`Y_{i,a}^{\pm 1}`. The *q-character* is
        the sum of these monomials, each times the dimension of its eigenspace. Replacing
        :math:`Y_{i,a}` by :math:`e^{\omega_i}` turns it into the ordinary character.

        Parameters
        ----------
        m : sympy.Expr, str or module
            The highest monomial, which has no inverses. A module or a sum gives its own character.
        method : str
            The default is the Kazhdan-Lusztig algorithm. ``"cluster"`` is Hernandez and Leclerc's
            algorithm, for modules that are reachable by mutation. ``"construction"`` builds the
            top of the module itself from the defining relations, which is slower and rests on no
            conjecture. ``"fm"`` and ``"traceback"`` run the Frenkel-Mukhin algorithm, plain or
            repaired, and check it against the default.
            :ref:`methods` lists all the names.
        nodes : int or collection of int, optional
            Give the character :math:`L_J(m)` of the subalgebra of these nodes, as in `restrict`.
            The monomial may then have inverses at the other nodes. For one node :math:`i`, this is
            the :math:`i`-expansion of the Frenkel-Mukhin algorithm.
        depth : int, optional
            Keep only the monomials that are `m` times at most so many :math:`A^{-1}`. A small
            depth is quick for any module.
        truncate : int or sequence of int, optional
            An integer :math:`K`, or one for each node. Only the monomials in the
            :math:`Y_{i,q^k}` with :math:`k \le K` are kept.
        max_terms : int or None
            The most terms to build, or None for no limit.

        Returns
        -------
        sympy.Expr
            A plain SymPy sum, multiplied out.

        Raises
        ------
        FrenkelMukhinError
            If the Frenkel-Mukhin algorithm is asked for, and fails or is wrong.
        QCharError
            If ``"cluster"`` is asked for, and the module is not found to be reachable.
        TooLargeError
            If there are more than `max_terms` terms.

        Warns
        -----
        ConjectureWarning
            If the result rests on a conjecture, as it can in types F4, G2, E6^(2) and D4^(3).

        See Also
        --------
        simple_module : It answers most questions without building the sum.

        References
        ----------
        [FR]_ defines q-characters. The algorithms are those of [Nak]_, [Her]_, [HL]_ and [FM]_.

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").q_character(Y(1, q))
        Y_1(q) + 1/Y_1(q**3)
        >>> QuantumAffineAlgebra("A2").q_character("1_2^-1 2_1", nodes=[2])
        1/Y_2(q**3) + Y_2(q)/Y_1(q**2)
        """
        if is_iterable(method) and not isinstance(method, str):
            raise QCharError(f"this argument is the method; write nodes={excerpt(method)}")
        if nodes is not None:
            check_choice("with nodes, the method", method, METHODS_OF_AN_EXPRESSION)
            if self._owns(m):
                raise QCharError("nodes go with a monomial; for a module, use restrict(V, nodes)")
            return self._character_at(m, nodes, depth, truncate, max_terms)
        module: RingElement = m if self._owns(m) else self.simple_module(m)
        return module.q_character(method, depth=depth, truncate=truncate, max_terms=max_terms)

    def frenkel_mukhin(
        self, m: Any, trace_back: bool = False, *, max_terms: int | None = MAX_TERMS
    ) -> Run:
        r"""Run the Frenkel-Mukhin algorithm, and return the run whether or not it completes.

        The algorithm grows a polynomial down from `m` by adding :math:`\mathfrak{sl}_2` characters.
        It is proved only for special modules, and its completing is no proof that it is right.

        Parameters
        ----------
        m : sympy.Expr, str or module
            The highest monomial, or a simple module.
        trace_back : bool
            Whether to repair a failure by adding the missing ancestor, where there is exactly one
            candidate, at most 200 times. This is a heuristic, and its result can be wrong.
        max_terms : int or None
            The most monomials to produce, or None for no limit.

        Returns
        -------
        Run

        Raises
        ------
        QCharError
            In a twisted type.
        TooLargeError
            If there are more than `max_terms` monomials.

        References
        ----------
        The algorithm is from [FM]_, and its failure and the repair are from [NN]_.

        Examples
        --------
        >>> QuantumAffineAlgebra("C3").frenkel_mukhin("1_4 2_1 3_-2", trace_back=True).completed
        True
        """
        self._ring.affine.refuse_twist("the Frenkel-Mukhin algorithm")
        frame, highest = self._of_simple(m, "frenkel_mukhin")
        return start_run(self._ring, frame, highest, read_flag("trace_back", trace_back), max_terms)

    @rests_on()
    def kazhdan_lusztig(self, m: Any) -> KazhdanLusztigPolynomials:
        r"""Return the Kazhdan-Lusztig polynomials of the standard module :math:`E(m)`.

        They are defined by the identity :math:`E_t(m) = L_t(m) + \sum P_{m,m'}(t) L_t(m')` of
        (q,t)-characters, and :math:`P_{m,m'}(1)` is the multiplicity of :math:`L(m')` in
        :math:`E(m)`.

        Parameters
        ----------
        m : sympy.Expr, str or module
            A dominant monomial, or the standard or the simple module of one.

        Returns
        -------
        KazhdanLusztigPolynomials
            A dictionary of the non-zero :math:`P_{m,m'}(t)`, by :math:`m'`, highest first.

        Raises
        ------
        QCharError
            In a twisted type.

        References
        ----------
        [Nak]_ defines them in types A, D and E, and [Her]_ in all untwisted types.

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").kazhdan_lusztig("1_0^2 1_2")
        {Y_1(1): t**2}
        """
        ring = self._ring
        ring.affine.refuse_twist("a Kazhdan-Lusztig polynomial in t")
        if isinstance(m, Module) and self._owns(m) and _is_standard(m):
            frame, highest = m._framed.frame, m._framed.top
        else:
            frame, highest = self._of_simple(m, "kazhdan_lusztig of a product that is not standard")
        found = highest_first(ring.cartan, ring.kazhdan_lusztig.polynomials(highest))
        grounds = of_simples(ring, [highest, *found])
        Answer(found, grounds).warn_and_get("the meaning of these polynomials as multiplicities")
        named = {name: frame.expression([(ONE, p)]) for name, p in frame.items(found.items())}
        return KazhdanLusztigPolynomials(named, frame.monomial(highest))

    def t_system(self, i: int, k: int, a: Any = 1) -> TSystem:
        """Return the relation of the T-system that expands :math:`[W(i, k, a)] [W(i, k, aq_i^2)]`.

        Parameters
        ----------
        i : int
            A node.
        k : int
            The length of the two Kirillov-Reshetikhin modules, at least 1.
        a : sympy.Expr or str
            The spectral parameter of the first.

        Returns
        -------
        TSystem

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").t_system(1, 1)
        [W(1, 1, 1)] [W(1, 1, q**2)] = [W(1, 2, 1)] + 1
        """
        frame, length = self._frame(), as_integer(k, "k", 1)
        check_degree(2 * length)
        node, start = read_start(self._ring.affine, frame, i, a)
        return TSystem(self._ring, frame, node, length, start)

    def __repr__(self) -> str:
        affine = self._ring.affine
        if affine.order > 1 and affine.spelling != affine.name:
            return f"QuantumAffineAlgebra({affine.name!r}, subalgebra='B')"
        return f"QuantumAffineAlgebra({affine.spelling!r})"

    def _tex(self) -> str:
        cartan = self._ring.cartan
        return f"U_q({cartan.letter}_{{{cartan.rank}}}^{{({self._ring.affine.order})}})"

    def _module_of(self, frame: Frame, highest: Monomial) -> SimpleModule:
        return SimpleModule(self._ring, frame, [highest])

    def _seed_on(self, frame: Frame, windows: list[Window]) -> Seed:
        return first_seed(self._ring, frame, windows)

    def _of_simple(self, m: Any, method: str) -> tuple[Frame, Monomial]:
        """Return the frame and the highest monomial of a monomial or a simple module."""
        if not self._owns(m):
            return self._highest(m)
        return m._framed.frame, m._framed.simple_top(method).warn_and_get(f"that {m!r} is simple")


def _is_standard(module: Module) -> bool:
    return all(degree(highest) <= 1 for highest in module._framed.factors)
