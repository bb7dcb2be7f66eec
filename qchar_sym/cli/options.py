"""The options that both commands share, and messages that name flags in place of arguments."""

import argparse
import re
from typing import NoReturn

from qchar_sym.algebra.quantum import ENGINES, QuantumAffineAlgebra
from qchar_sym.batch.jobs import NOTATIONS
from qchar_sym.errors import QCharError

_SHORTHAND = """\
A simple module is named by its highest monomial. The shorthand 1_4 stands for
the variable Y_{1,q^4}: the node 1, and the exponent 4 of q. So "1_4^2 3_-2" is
Y_{1,q^4}^2 Y_{3,q^-2}. LaTeX is read too."""
_REPLACEMENTS = [
    (r'After dominant_monomials\((method="\w+")\)', r"With \1"),
    (r'(dominant_monomials\()?method="([\w-]+)"(?(1)\))', r"--method \2"),
    (r"a module's terms\(\).*? no expression, and max_terms=None", "--max-terms 0"),
    (
        r": dimension\(\) and decompose\(\) need the least",
        ", with --fields",
    ),
    (r"dimension\(\), is_real\(\) and is_prime\(\)", "the dimension, reality and primality"),
    (r"dimension\(\) can", "the dimension can"),
    (r"but decompose\(\) gives its components without a grading", "so leave the grading out"),
    (r"from_grassmannian_tableau or from_multisegment", "--notation tableau or multisegment"),
    (r"; pass one of them, or use composition_factors.*", "; give one of them"),
    (r"\. For the infinite module, use category_o_module", r"\g<0> in Python"),
    (r"give m to standard_module", "give m with --standard"),
    (
        r"build a (tensor )?product.*?V \+ W(, from modules)?",
        "give the factors of a product as separate arguments",
    ),
    (
        r"\b(max_terms|method|engine|truncate|column|encoding|workers|time_limit)=('[\w-]+'|(?=[\d'-]))",
        r"--\1 \2",
    ),
    (
        r"(^|raise |each of )(max_terms|memory_limit|workers|fields|truncate|time_limit)\b",
        r"\1--\2",
    ),
    (r"(--\w+)_(\w+)", r"\1-\2"),
    (r"(--[\w-]+) '([\w-]+)'", r"\1 \2"),
]


class Parser(argparse.ArgumentParser):
    """Takes the type and the options of the algebra; its errors are one line."""

    def __init__(self, prog: str, description: str, epilog: str) -> None:
        super().__init__(
            prog,
            description=f"{description}\n\n{_SHORTHAND}",
            epilog=epilog,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        self.add_argument("type", metavar="TYPE", help="such as C3, sp6 or the twisted 'A2^(2)'")
        self.add_argument(
            "--notation",
            choices=tuple(NOTATIONS),
            default="monomial",
            help="in type A, modules may be Grassmannian tableaux or multisegments",
        )
        self.add_argument(
            "--subalgebra", choices=("B", "C"), help="what A_2n^(2) restricts to; default: C"
        )
        group = self.add_argument_group("resources")
        group.add_argument("--engine", choices=ENGINES, default="auto", help="default: auto")
        group.add_argument(
            "--memory-limit",
            type=_bytes,
            metavar="SIZE",
            help="such as 500M or 8G; default: 3/4 of the memory, or on Linux of what is free",
        )
        group.add_argument("--no-progress", action="store_true", help="never show a progress bar")

    def error(self, message: str) -> NoReturn:
        raise QCharError(f"{message}; see {self.prog} --help")


def algebra_of(options: argparse.Namespace) -> QuantumAffineAlgebra:
    return QuantumAffineAlgebra(
        options.type,
        subalgebra=options.subalgebra,
        engine=options.engine,
        memory_limit=options.memory_limit,
        progress=not options.no_progress,
    )


def _bytes(text: str) -> int:
    if not (match := re.fullmatch(r"([0-9]{1,15}) ?([KMGT]?)I?B?", text.upper())):
        raise argparse.ArgumentTypeError("expected a size such as 500M or 8G")
    return int(match[1]) << 10 * " KMGT".index(match[2] or " ")


def with_flags(message: str) -> str:
    """What follows the place of an error is the user's own text, and stays as it is."""
    ours, mark, theirs = message.partition(" (at character ")
    for pattern, replacement in _REPLACEMENTS:
        ours = re.sub(pattern, replacement, ours)
    return ours + mark + theirs
