"""The public face of the Cartan data."""

from typing import Any

import sympy

from qchar_sym.limits import MAX_TERMS
from qchar_sym.mixins.typeset import Typeset
from qchar_sym.root_system import weyl
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.cartan import Cartan, Weight
from qchar_sym.root_system.multiplicities import freudenthal
from qchar_sym.root_system.spelling import cartan_data
from qchar_sym.vocabulary.parameters import split_parameter
from qchar_sym.vocabulary.variables import Y, as_expression, formal_character, q
from qchar_sym.vocabulary.weights import read_weight
from qchar_sym.workarounds.evaluation import evaluated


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
