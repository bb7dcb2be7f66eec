"""Modules, R-matrices and chains as matrices in SymPy, and the values that users give them."""
