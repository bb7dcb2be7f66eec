"""The public path of a class, which released pickles name."""

from qchar_sym.matrices.representation import Representation as Representation
