"""The quantum affinization of any symmetrizable Cartan matrix."""

from typing import Any, ClassVar

from qchar_sym.engine.monomial import Monomial
from qchar_sym.interface.algebra import Algebra
from qchar_sym.printing.typesetting import tex_matrix
from qchar_sym.root_system.kac_moody import Affinized, affinized
from qchar_sym.series.module import CategoryOModule
from qchar_sym.symbolic.frame import Frame


class QuantumAffinization(Algebra[CategoryOModule], types=[Affinized]):
    r"""The algebra that Drinfeld's relations give for any symmetrizable Cartan matrix.

    For an affine matrix it is the *quantum toroidal algebra*, here with the one parameter q. Its
    simple integrable modules are named by dominant monomials, and are usually infinite.

    Parameters
    ----------
    cartan_type : str, list or matrix
        The name of an affine type, such as ``"A2^(1)"``, whose nodes then count from 0. Or a
        matrix :math:`C_{ij} = 2(\alpha_i, \alpha_j)/(\alpha_i, \alpha_i)`, whose nodes count from
        1. A name without a twist, such as ``"A2"``, stands for its matrix of finite type.
    memory_limit : int, optional
        The budget of one computation in bytes, as for `QuantumAffineAlgebra`.
    progress : bool
        Whether long work shows a progress bar, in a terminal or a notebook.

    Raises
    ------
    QCharError
        If the matrix is not a symmetrizable Cartan matrix, or if the matrix of the
        :math:`q^b - q^{-b}` for :math:`b = r_i C_{ij}` is not invertible, as for ``"A1^(1)"``.

    Examples
    --------
    >>> QuantumAffinization("A2^(1)").fundamental_module(0).q_character(depth=1)
    Y_0(1) + Y_1(q)*Y_2(q)/Y_0(q**2)
    """

    _instead_of: ClassVar[dict[str, str]] = {"kirillov_reshetikhin": "kr_module"}

    def __init__(
        self, cartan_type: Any, *, memory_limit: int | None = None, progress: bool = True
    ) -> None:
        super().__init__(affinized(cartan_type), False, memory_limit, progress)

    @property
    def symmetrizer(self) -> tuple[int, ...]:
        """The least positive integers :math:`r_i` for which :math:`r_i C_{ij}` is symmetric."""
        return self._ring.cartan.symmetrizer

    def __repr__(self) -> str:
        return f"QuantumAffinization({self._ring.affine.spelling!r})"

    def _tex(self) -> str:
        if not isinstance(title := self._ring.affine.spelling, str):
            return rf"\widehat U_q{tex_matrix(self.cartan_matrix)}"
        rank, _, twist = title[1:].partition("^")
        name = f"{title[0]}_{{{rank}}}" + (f"^{{{twist}}}" if twist else "")
        return rf"U_q(\widehat{{{name}}})"

    def _module_of(self, frame: Frame, highest: Monomial) -> CategoryOModule:
        return CategoryOModule(self._ring, frame, [highest])
