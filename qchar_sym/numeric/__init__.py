"""The algorithms in floats and in balls. NumPy and SciPy are imported only to make an array."""
