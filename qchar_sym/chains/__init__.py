"""Spin chains as users hold them, and their Bethe ansatz from q-characters."""

from qchar_sym.chains.chain import SpinChain

__all__ = ["SpinChain"]
