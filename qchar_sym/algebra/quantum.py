"""The quantum affine algebra: where users start."""

from typing import Any

import sympy

from qchar_sym.algebra.grothendieck import GrothendieckRing
from qchar_sym.diagrams import Diagram
from qchar_sym.engine.cluster import dictionaries
from qchar_sym.engine.frenkel_mukhin import frenkel_mukhin
from qchar_sym.engine.monomial import ONE, Monomial, highest_first, kr_monomial
from qchar_sym.engine.passes import HAS_KERNEL, Engine
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes.grounds import Answer, of_simples
from qchar_sym.errors import FrenkelMukhinError, QCharError
from qchar_sym.limits import MAX_TERMS, as_integer, check_choice, check_degree
from qchar_sym.modules import SimpleModule, StandardModule, TSystem
from qchar_sym.modules.core import Truncation
from qchar_sym.root_system import RootSystem
from qchar_sym.runs import Run
from qchar_sym.seeds import Seed, first_seed
from qchar_sym.symbolic import drinfeld
from qchar_sym.symbolic.frame import Frame
from qchar_sym.symbols.typeset import Typeset, tex_source
from qchar_sym.symbols.variables import generator, omega
from qchar_sym.tableaux.shape import skew_shape
from qchar_sym.text.reading import (
    read_deformed,
    read_highest,
    read_parameter,
    read_rows,
    read_start,
)

METHODS = ("auto", "fm", "traceback", "cluster")
ENGINES = ("auto", "compiled", "python")


class QuantumAffineAlgebra(GrothendieckRing, Typeset):
    """The untwisted quantum affine algebra of a simple Lie algebra g, for generic q.

    Wherever a method takes a monomial, an expression or a spectral parameter, it takes SymPy
    or text, and it raises `QCharError` if that is malformed.

    Parameters
    ----------
    cartan_type
        A `RootSystem`, or anything that it takes.
    engine
        ``"compiled"``, ``"python"``, or ``"auto"`` for the compiled one if it is installed.
    memory_limit
        The budget of one computation in bytes; by default three quarters of the free memory.
    progress
        Whether long work shows a progress bar, in a terminal or a notebook.

    Attributes
    ----------
    root_system : RootSystem

    Examples
    --------
    >>> QuantumAffineAlgebra("C_3^{(1)}")
    QuantumAffineAlgebra('C3')

    Raises
    ------
    QCharError
        For a bad type or option, or if the compiled engine is asked for and not installed.
    """

    def __init__(
        self,
        cartan_type: Any,
        *,
        engine: str = "auto",
        memory_limit: int | None = None,
        progress: bool = True,
    ) -> None:
        self.root_system = RootSystem(cartan_type)
        check_choice("engine", engine, ENGINES)
        if engine == "compiled" and not HAS_KERNEL:
            raise QCharError(
                "the compiled engine is not installed; install the package again with a C "
                "compiler at hand, or use engine='auto'"
            )
        if memory_limit is not None:
            memory_limit = as_integer(memory_limit, "memory_limit, in bytes,", 1)
        super().__init__(
            Ring(Engine(self.root_system.core, engine != "python", memory_limit, progress))
        )

    @property
    def engine(self) -> str:
        """Whether the ``"compiled"`` or the ``"python"`` engine runs. Their results are equal.

        >>> QuantumAffineAlgebra("A1", engine="python").engine
        'python'
        """
        return "compiled" if self._ring.engine.compiled else "python"

    @property
    def omega(self) -> tuple[sympy.Symbol, ...]:
        """The symbols of the fundamental weights.

        >>> QuantumAffineAlgebra("A2").omega
        (omega_1, omega_2)
        """
        return tuple(omega(i + 1) for i in range(self.root_system.rank))

    def gens(self) -> tuple[sympy.FunctionClass, ...]:
        """The functions Y_1, ..., Y_n.

        >>> QuantumAffineAlgebra("A2").gens()
        (Y_1, Y_2)
        """
        return tuple(generator(i + 1) for i in range(self.root_system.rank))

    def A(self, i: int, a: Any) -> sympy.Expr:
        """The monomial A_{i,a}.

        >>> QuantumAffineAlgebra("A2").A(1, q)
        Y_1(1)*Y_1(q**2)/Y_2(q)
        """
        return self.root_system.A(i, read_parameter(Frame(), a))

    def monomial(self, text: Any) -> sympy.Expr:
        """Read a monomial, or a whole character, in any notation. An error shows its place.

        >>> QuantumAffineAlgebra("C3").monomial("$Y_{1,q^{4}}Y^{-1}_{2,q^3}$")
        Y_1(q**4)/Y_2(q**3)
        """
        frame = Frame()
        return frame.expression(read_deformed(self.core.affine, frame, text).items())

    def simple_module(self, m: Any) -> SimpleModule:
        """The simple module of a highest monomial, which must be dominant.

        >>> QuantumAffineAlgebra("C3").simple_module("1_4 2_1 3_-2").dimension()
        896
        """
        frame, highest = self._highest(m)
        return SimpleModule(self._ring, frame, [highest])

    def standard_module(self, m: Any) -> StandardModule:
        """The product of the fundamental modules in a highest monomial.

        >>> QuantumAffineAlgebra("C3").standard_module("1_4 2_1 3_-2").dimension()
        1176
        """
        frame, highest = self._highest(m)
        return StandardModule(self._ring, frame, [highest])

    def fundamental_module(self, i: int, a: Any = 1) -> SimpleModule:
        """The simple module of Y_{i,a}.

        >>> QuantumAffineAlgebra("B3").fundamental_module(3, q**2)
        L(Y_3(q**2)) of B3
        """
        return self.kr_module(i, 1, a)

    def kr_module(self, i: int, k: int, a: Any = 1) -> SimpleModule:
        """The Kirillov-Reshetikhin module of Y_{i,a} Y_{i,a q_i^2} ..., with k factors.

        >>> QuantumAffineAlgebra("G2").kr_module(2, 3)
        L(Y_2(1)*Y_2(q**6)*Y_2(q**12)) of G2
        """
        frame, node, length = Frame(), self.core.affine.index(i), as_integer(k, "k", 0)
        check_degree(length)
        highest = kr_monomial(self._cartan, node, length, read_start(frame, a))
        return SimpleModule(self._ring, frame, [highest])

    def from_drinfeld_polynomials(self, polys: Any, u: sympy.Symbol) -> SimpleModule:
        """The simple module of one SymPy polynomial in `u` for each node, with constant term 1.

        >>> u = Symbol("u")
        >>> QuantumAffineAlgebra("A2").from_drinfeld_polynomials([1 - q**2 * u**2, 1], u)
        L(Y_1(-q)*Y_1(q)) of A2
        """
        frame = Frame()
        highest = drinfeld.from_polynomials(self.core.affine, frame, polys, u)
        return SimpleModule(self._ring, frame, [highest])

    def from_multisegment(self, segments: Any) -> SimpleModule:
        """x"""
        cartan = self.core.affine.of_type_a("a multisegment")
        highest = dictionaries.from_multisegment(cartan, read_rows(segments, "a multisegment"))
        return SimpleModule(self._ring, Frame(), [highest])

    def from_grassmannian_tableau(self, rows: Any) -> SimpleModule:
        """x"""
        cartan = self.core.affine.of_type_a("a Grassmannian tableau")
        highest = dictionaries.from_tableau(cartan, read_rows(rows, "a tableau"))
        return SimpleModule(self._ring, Frame(), [highest])

    def seed(self, first: int, last: int) -> Seed:
        """x"""
        return first_seed(self._ring, first, last)

    def diagram(self, outer: Any, inner: Any = (), a: Any = 1) -> Diagram:
        """The skew diagram outer/inner, with the parameter `a` in row 1 and column 1.

        >>> sum(1 for _ in QuantumAffineAlgebra("C2").diagram((2, 2)).tableaux())
        25

        Raises
        ------
        QCharError
            For an exceptional type, a shape that is no partition, or one that does not fit.
        """
        frame = Frame()
        return Diagram(self._ring, frame, skew_shape(outer, inner), read_start(frame, a))

    def q_character(
        self,
        m: Any,
        method: str = "auto",
        *,
        truncate: Truncation = None,
        max_terms: int | None = MAX_TERMS,
    ) -> sympy.Expr:
        """The q-character of the simple module of `m`; see `Module.q_character` for the options.

        Parameters
        ----------
        method
            ``"auto"`` uses the Kazhdan-Lusztig algorithm. ``"fm"`` and ``"traceback"`` run the
            paper's algorithm, plain or modified, and check its result against that.

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").q_character(Y(1, q))
        Y_1(q) + 1/Y_1(q**3)

        Raises
        ------
        FrenkelMukhinError
            If the algorithm asked for fails, or does not give the simple character.
        """
        check_choice("method", method, METHODS)
        module = self.simple_module(m)
        if method == "cluster":
            return module.core.expression(False, truncate, max_terms, method)
        if method != "auto":
            run = self.frenkel_mukhin(m, method == "traceback", max_terms=max_terms)
            if fault := run.core.fault(module.core.checked()):
                raise FrenkelMukhinError(
                    f"the Frenkel-Mukhin algorithm {fault}; use method='auto', the "
                    "Kazhdan-Lusztig algorithm, instead",
                    run,
                )
        return module.q_character(truncate=truncate, max_terms=max_terms)

    def frenkel_mukhin(
        self, m: Any, trace_back: bool = False, *, max_terms: int | None = MAX_TERMS
    ) -> Run:
        """Run the paper's algorithm, and return the run whether or not it completes.

        With `trace_back`, a non-admissible monomial with exactly one possible ancestor gets that
        ancestor added, at most 200 times. This is a heuristic: its result can be wrong.

        >>> QuantumAffineAlgebra("C3").frenkel_mukhin("1_4 2_1 3_-2", trace_back=True).completed
        True

        Raises
        ------
        TooLargeError
            Past `max_terms` monomials.
        """
        frame, highest = self._highest(m)
        Character(self._ring, [highest]).check_size(max_terms)
        record = frenkel_mukhin(self._cartan, highest, trace_back=trace_back, max_terms=max_terms)
        return Run(self._cartan, frame, record)

    def kazhdan_lusztig(self, m: Any) -> dict[sympy.Expr, sympy.Expr]:
        """The non-zero P_{m,m'}(t) in E_t(m) = L_t(m) + sum P_{m,m'}(t) L_t(m'), as {m': P}.

        >>> QuantumAffineAlgebra("A1").kazhdan_lusztig("1_0^2 1_2")
        {Y_1(1): t**2}
        """
        frame, highest = self._highest(m)
        found = highest_first(self._cartan, self._ring.kazhdan_lusztig.polynomials(highest))
        grounds = of_simples(self._ring, [highest, *found])
        Answer(found, grounds).told("the meaning of these polynomials as multiplicities")
        return {name: frame.expression([(ONE, p)]) for name, p in frame.items(found.items())}

    def t_system(self, i: int, k: int, a: Any = 1) -> TSystem:
        """The relation that starts from W(i, k, a) * W(i, k, a q_i^2), for k >= 1.

        >>> QuantumAffineAlgebra("A1").t_system(1, 1)
        [W(1, 1, 1)] [W(1, 1, q**2)] = [W(1, 2, 1)] + 1
        """
        frame, node, length = Frame(), self.core.affine.index(i), as_integer(k, "k", 1)
        check_degree(2 * length)
        return TSystem(self._ring, frame, node, length, read_start(frame, a))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, QuantumAffineAlgebra) and self.core.affine == other.core.affine

    def __hash__(self) -> int:
        return hash(self.core.affine)

    def __repr__(self) -> str:
        return f"QuantumAffineAlgebra({self.core.affine.spelling!r})"

    def _tex(self) -> str:
        return f"U_q({tex_source(self.root_system)}^{{(1)}})"

    def _highest(self, m: Any) -> tuple[Frame, Monomial]:
        frame = Frame()
        return frame, read_highest(self.core.affine, frame, m)
