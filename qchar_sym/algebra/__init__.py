"""The algebra and its Grothendieck ring: where users start."""

from qchar_sym.algebra.quantum import QuantumAffineAlgebra

__all__ = ["QuantumAffineAlgebra"]
