"""The options that both commands share."""

import argparse
import re
from typing import NoReturn

from qchar_sym.algebra.quantum import ENGINES, QuantumAffineAlgebra
from qchar_sym.errors import QCharError


class Parser(argparse.ArgumentParser):
    """Takes the type and the options of the algebra; its errors are one line."""

    def __init__(self, prog: str, description: str, epilog: str) -> None:
        super().__init__(prog, description=description, epilog=epilog, allow_abbrev=False)
        self.add_argument("type", metavar="TYPE", help="such as C3, C_3^{(1)} or sp6")
        group = self.add_argument_group("resources")
        group.add_argument("--engine", choices=ENGINES, default="auto", help="default: auto")
        group.add_argument(
            "--memory-limit",
            type=_bytes,
            metavar="SIZE",
            help="such as 500M or 8G; default: three quarters of the free memory",
        )
        group.add_argument("--no-progress", action="store_true", help="never show a progress bar")

    def error(self, message: str) -> NoReturn:
        raise QCharError(f"{message}; see {self.prog} --help")


def algebra_of(options: argparse.Namespace) -> QuantumAffineAlgebra:
    return QuantumAffineAlgebra(
        options.type,
        engine=options.engine,
        memory_limit=options.memory_limit,
        progress=not options.no_progress,
    )


def _bytes(text: str) -> int:
    if not (match := re.fullmatch(r"([0-9]{1,15}) ?([KMGT]?)I?B?", text.upper())):
        raise argparse.ArgumentTypeError("expected a size such as 500M or 8G")
    return int(match[1]) << 10 * " KMGT".index(match[2] or " ")
