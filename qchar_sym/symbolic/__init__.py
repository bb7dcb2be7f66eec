"""The boundary between SymPy expressions and sparse terms."""
