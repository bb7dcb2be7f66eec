"""Surveys: a list or a spreadsheet of modules in, and one record for each out."""

from qchar_sym.batch.running import run_batch

__all__ = ["run_batch"]
