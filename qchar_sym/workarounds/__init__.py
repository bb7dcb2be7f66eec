"""What SymPy does too slowly, or not in the same way on every run."""
