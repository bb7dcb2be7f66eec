"""The ring of characters: simple characters, products, membership and factoring."""

from qchar_sym.engine.ring.products import Ring

__all__ = ["Ring"]
