"""The public face of the Cartan data."""

from collections import defaultdict
from itertools import islice
from typing import Any

import sympy

from qchar_sym.errors import QCharError, excerpt
from qchar_sym.limits import MAX_TERMS
from qchar_sym.mixins.listing import COMMA, with_rest
from qchar_sym.mixins.typeset import Typeset, marked
from qchar_sym.resources.memory import bytes_of_terms, reserve
from qchar_sym.root_system import weyl
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.cartan import Cartan, Weight
from qchar_sym.root_system.multiplicities import freudenthal
from qchar_sym.root_system.spelling import cartan_data
from qchar_sym.vocabulary.parameters import split_parameter
from qchar_sym.vocabulary.variables import Y, as_expression, formal_character, q
from qchar_sym.vocabulary.weights import ByWeight, read_weight, tex_weight
from qchar_sym.workarounds.evaluation import evaluated


class WeylOrbit(ByWeight[list[int]]):
    r"""A dictionary of a shortest word for each weight of an orbit. It is typeset with reflections.

    Examples
    --------
    >>> print(latex(RootSystem("A1").weyl_orbit((1,))))
    {\omega_{1} \mapsto 1},\ {-\omega_{1} \mapsto s_{1}}
    """

    def _tex(self, limit: int | None = None) -> str:
        shown = [
            rf"{{{tex_weight(weight)} \mapsto {' '.join(f's_{{{i}}}' for i in word) or 1}}}"
            for weight, word in islice(self.items(), limit)
        ]
        return COMMA.join(with_rest(shown, len(self)))


class RootSystem(Typeset):
    """The root system of a simple Lie algebra.

    Nodes count from 1, and a weight is a tuple of coordinates in the fundamental weights. Where
    one is asked for, a sum of the symbols ``omega_i`` will do too, in SymPy or as text.

    Parameters
    ----------
    cartan_type : str, list or matrix
        A name such as ``"C3"`` or ``"sp6"``, a Cartan type of SymPy or SageMath, or a matrix like
        `cartan_matrix` with its nodes in any order. SymPy's ``CartanMatrix`` is the transpose of
        ours, so that ``CartanMatrix("B3")`` gives C3 here.

    Raises
    ------
    QCharError
        For an unknown or twisted type, or a matrix that is not of finite type.

    Examples
    --------
    >>> RootSystem("sp6")
    RootSystem('C3')
    """

    _cartan: Cartan

    def __init__(self, cartan_type: Any) -> None:
        if isinstance(cartan_type, RootSystem):
            cartan_type = cartan_type._cartan
        self._cartan = cartan_data(cartan_type)

    @property
    def name(self) -> str:
        """The name of the type, whatever the order of the nodes."""
        return self._cartan.name

    @property
    def rank(self) -> int:
        """The number of nodes of the Dynkin diagram."""
        return self._cartan.rank

    @property
    def cartan_matrix(self) -> sympy.ImmutableMatrix:
        r"""The matrix :math:`C_{ij} = 2(\alpha_i, \alpha_j)/(\alpha_i, \alpha_i)`.

        Examples
        --------
        >>> RootSystem("C2").cartan_matrix.tolist()
        [[2, -2], [-1, 2]]
        """
        return sympy.ImmutableMatrix(self._cartan.matrix)

    @property
    def symmetrizer(self) -> tuple[int, ...]:
        """The integers :math:`r_i` with :math:`q_i = q^{r_i}`. They are 1 on the short roots.

        Examples
        --------
        >>> RootSystem("F4").symmetrizer
        (2, 2, 1, 1)
        """
        return self._cartan.symmetrizer

    @property
    def simple_roots(self) -> tuple[Weight, ...]:
        """The simple roots, in the order of the nodes.

        Each root is a tuple of coordinates in the fundamental weights.

        Examples
        --------
        >>> RootSystem("C2").simple_roots
        ((2, -1), (-2, 2))
        """
        return self._cartan.simple_roots

    @property
    def positive_roots(self) -> tuple[Weight, ...]:
        """The positive roots, from the simple roots up to the highest root.

        Each root is a tuple of coordinates in the fundamental weights.

        Examples
        --------
        >>> RootSystem("C2").positive_roots
        ((2, -1), (-2, 2), (0, 1), (2, 0))
        """
        roots = sorted(weyl.positive_roots(self._cartan), key=lambda root: root.height)
        return tuple(weyl.add_root((0,) * self.rank, root) for root in roots)

    @property
    def coxeter_number(self) -> int:
        """The number of all roots, divided by the rank.

        Examples
        --------
        >>> RootSystem("C3").coxeter_number
        6
        """
        return 2 * len(weyl.positive_roots(self._cartan)) // self.rank

    @property
    def dual_coxeter_number(self) -> int:
        """One more than the sum of the coordinates of the highest root's coroot.

        Examples
        --------
        >>> RootSystem("C3").dual_coxeter_number
        4
        """
        return self._cartan.period // max(self.symmetrizer)

    @property
    def longest_word(self) -> list[int]:
        """A reduced word of the longest element of the Weyl group, as a list of nodes.

        Examples
        --------
        >>> RootSystem("C2").longest_word
        [1, 2, 1, 2]
        """
        return [i + 1 for i in weyl.longest_word(self._cartan)]

    def weyl_orbit(self, weight: Any, *, max_terms: int | None = MAX_TERMS) -> WeylOrbit:
        r"""Return the orbit of a weight under the Weyl group, with a shortest word for each image.

        The word ``[2, 1]`` stands for :math:`s_2 s_1`, so its last reflection acts first. That is
        how `~QuantumAffineAlgebra.braid_action` takes a word.

        Parameters
        ----------
        weight : sequence of int or sympy.Expr
            The weight from which the words start. It need not be dominant.
        max_terms : int or None
            The most weights to list, or None for no limit.

        Returns
        -------
        WeylOrbit
            A dictionary of the word of each weight of the orbit, highest first.

        Raises
        ------
        TooLargeError
            If the orbit has more than `max_terms` weights.

        Examples
        --------
        >>> RootSystem("A2").weyl_orbit((1, 0))
        {(1, 0): [], (-1, 1): [1], (0, -1): [2, 1]}
        """
        cartan, start = self._cartan, read_weight(self._cartan, weight)
        size = weyl.check_orbit(cartan, cartan.to_dominant(start)[0], max_terms)
        reserve(bytes_of_terms(2 * size, self.rank + min(size, len(weyl.positive_roots(cartan)))))
        words = weyl.shortest_words(cartan, start)
        order = weyl.highest_first(cartan, dict.fromkeys(words, 1))
        return WeylOrbit({image: [i + 1 for i in words[image]] for image in order})

    @evaluated
    def quantum_cartan_matrix(self, z: Any = None) -> sympy.ImmutableSparseMatrix:
        r"""Return the matrix :math:`C(z)`, which is the Cartan matrix at :math:`z = 1`.

        Its diagonal has the entries :math:`z^{r_i} + z^{-r_i}`, and any other entry is the quantum
        number :math:`(z^c - z^{-c})/(z - z^{-1})` of :math:`c = C_{ij}`. So each factor
        :math:`Y_{j,q^k}^e` of :math:`A_{i,1}` adds :math:`e z^k` in the row :math:`j` and the
        column :math:`i`. The :math:`A_{i,1}` are those of the untwisted algebra of this type,
        even where the root system came from a twisted one.

        Parameters
        ----------
        z : sympy.Expr or number, optional
            The variable, by default ``Symbol("z")``, or any value but 0.

        Returns
        -------
        sympy.ImmutableSparseMatrix

        Examples
        --------
        >>> RootSystem("C2").quantum_cartan_matrix(q).tolist()
        [[q + 1/q, -q - 1/q], [-1, q**2 + q**(-2)]]
        """
        variable = sympy.Symbol("z") if z is None else as_expression(z)
        if variable.is_zero or variable.has(sympy.oo, -sympy.oo, sympy.zoo, sympy.nan):
            raise QCharError(f"C(z) has a pole at z = {excerpt(z)}; give any other value")
        entries: dict[tuple[int, int], sympy.Expr] = defaultdict(int)
        for i, factors in enumerate(self._cartan.a_factors):
            for j, k, e in factors:
                entries[j, i] += e * variable**k
        return marked(sympy.ImmutableSparseMatrix(self.rank, self.rank, dict(entries)))

    @evaluated
    def A(self, i: int, a: Any) -> sympy.Expr:
        """Return the monomial :math:`A_{i,a}` of the untwisted algebra of this root system.

        Parameters
        ----------
        i : int
            A node.
        a : sympy.Expr
            A spectral parameter.

        Returns
        -------
        sympy.Expr

        Raises
        ------
        QCharError
            For a bad node or spectral parameter.

        Examples
        --------
        >>> RootSystem("C2").A(2, 1)
        Y_2(q**(-2))*Y_2(q**2)/(Y_1(1/q)*Y_1(q))
        """
        constant, exponent, own_q = split_parameter(as_expression(a))
        base = q if own_q is None else own_q
        factors = self._cartan.a_factors[self._cartan.index(i)]
        return sympy.Mul(*(Y(j + 1, constant * base ** (exponent + k)) ** e for j, k, e in factors))

    def dimension(self, weight: Any) -> int:
        """Return the dimension of an irreducible module, by Weyl's formula.

        Parameters
        ----------
        weight : sequence of int or sympy.Expr
            The highest weight, which is dominant, such as ``(1, 0, 1)`` or ``omega_1 + omega_3``.

        Returns
        -------
        int

        Raises
        ------
        QCharError
            If the weight is not dominant.

        Examples
        --------
        >>> RootSystem("C3").dimension((1, 1, 1))
        512
        """
        return weyl.weyl_dimension(self._cartan, read_weight(self._cartan, weight, dominant=True))

    def character(self, weight: Any, *, max_terms: int | None = MAX_TERMS) -> sympy.Expr:
        """Return the character of an irreducible module, by Freudenthal's formula.

        Parameters
        ----------
        weight : sequence of int or sympy.Expr
            The highest weight, which is dominant, such as ``(1, 0, 1)`` or ``omega_1 + omega_3``.
        max_terms : int or None
            The most terms to build, or None for no limit.

        Returns
        -------
        sympy.Expr
            A sum of exponentials of the symbols ``omega_i``.

        Raises
        ------
        QCharError
            If the weight is not dominant.
        TooLargeError
            If there are more than `max_terms` terms.

        Examples
        --------
        >>> RootSystem("A2").character((1, 0))
        exp(omega_1) + exp(-omega_2) + exp(-omega_1)*exp(omega_2)
        """
        cartan, highest = self._cartan, read_weight(self._cartan, weight, dominant=True)
        weyl.check_number_of_weights(cartan, [highest], max_terms)
        return formal_character(weyl.all_weights(cartan, freudenthal(cartan, highest)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RootSystem) and self._cartan == other._cartan

    def __hash__(self) -> int:
        return hash(self._cartan)

    def __repr__(self) -> str:
        return f"RootSystem({AffineType(self._cartan).spelling!r})"

    def _tex(self) -> str:
        return f"{self._cartan.letter}_{{{self.rank}}}"
