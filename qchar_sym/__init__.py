"""q-characters of finite-dimensional modules of quantum affine algebras, as SymPy expressions.

>>> from qchar_sym import QuantumAffineAlgebra, q
>>> U = QuantumAffineAlgebra("C3")
>>> Y_1, Y_2, Y_3 = U.gens()
>>> m = Y_1(q**4) * Y_2(q) * Y_3(q**-2)
>>> chi = U.q_character(m)
>>> U.dimension(chi)
896
>>> U.decompose(chi)
{(1, 1, 1): 1, (2, 1, 0): 1, (0, 2, 0): 1, (1, 0, 1): 1, (2, 0, 0): 1, (0, 1, 0): 1}
>>> U.frenkel_mukhin(m).failures[0].node
2
"""

from qchar_sym.algebra import QuantumAffineAlgebra
from qchar_sym.batch import run_batch
from qchar_sym.errors import (
    ConjectureWarning,
    EqualityWarning,
    FrenkelMukhinError,
    ParameterWarning,
    QCharError,
    TooLargeError,
)
from qchar_sym.ipython import load_ipython_extension as load_ipython_extension
from qchar_sym.ipython import unload_ipython_extension as unload_ipython_extension
from qchar_sym.modules.shifting import shift
from qchar_sym.printing.typesetting import latex
from qchar_sym.root_system import RootSystem
from qchar_sym.series import QuantumAffinization
from qchar_sym.storage import load, save
from qchar_sym.vocabulary.variables import A, Psi, Y, q, t

__version__ = "0.5.0"

__all__ = [
    "A",
    "ConjectureWarning",
    "EqualityWarning",
    "FrenkelMukhinError",
    "ParameterWarning",
    "Psi",
    "QCharError",
    "QuantumAffineAlgebra",
    "QuantumAffinization",
    "RootSystem",
    "TooLargeError",
    "Y",
    "latex",
    "load",
    "q",
    "run_batch",
    "save",
    "shift",
    "t",
]
