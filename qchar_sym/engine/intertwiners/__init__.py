"""Maps between tensor products of modules, and R-matrices among them."""
