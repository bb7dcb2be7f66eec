"""The public path of a class, which released pickles name."""

from qchar_sym.matrices.r_matrix import RMatrix as RMatrix
