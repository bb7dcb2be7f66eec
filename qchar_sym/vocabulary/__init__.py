"""The symbols that all floors share: q, t, the variables and their spectral parameters."""
