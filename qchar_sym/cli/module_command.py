"""``qchar TYPE MONOMIAL``."""

import argparse
import json
import shlex
import sys
from functools import partial, reduce
from importlib.metadata import version
from itertools import chain
from operator import mul
from typing import Any

from qchar_sym.batch.jobs import NOTATIONS
from qchar_sym.batch.report import (
    ALL_FIELDS,
    DEFAULT_FIELDS,
    METHODS,
    Report,
    names_in,
    read_fields,
)
from qchar_sym.cli.options import Parser, algebra_of
from qchar_sym.cli.showing import as_json, left_out, listings, summary
from qchar_sym.cli.top import print_top
from qchar_sym.engine.cluster.proofs import is_reachable
from qchar_sym.engine.passes import HAS_KERNEL
from qchar_sym.engine.routes import table
from qchar_sym.errors import QCharError
from qchar_sym.grounds import Justification
from qchar_sym.limits import MAX_TERMS
from qchar_sym.modules import Module, StandardModule
from qchar_sym.printing.expressions import tex_expression
from qchar_sym.resources.progress import remark
from qchar_sym.storage.files import save_terms

_EXAMPLES = """\
examples:
  qchar C3 "1_4 2_1 3_-2"       one simple module, of dimension 896
  qchar A2 "1_0" "1_2"          a tensor product and its composition factors
  qchar A2 "1_0" "1_2" --head   which of those factors is the quotient
  qchar D4 "2_0 2_4" --real     add whether the tensor square is simple
  qchar E8 "4_0 4_6" --fields dimension,prime     only these two values
  qchar E8 "4_0" --depth 3      the first terms of a module of any size

For many modules, see qchar batch --help."""
_FIELDS = ("graded", "real", "prime", "head", "socle", "denominator")  # each has its own flag


def parser() -> Parser:
    result = Parser(
        "qchar",
        "The q-character of a simple module, or of a tensor product of several.",
        _EXAMPLES,
    )
    engine = "compiled" if HAS_KERNEL else "python"
    add = result.add_argument
    add("monomials", metavar="MONOMIAL", nargs="+", help="in quotes; several give a tensor product")
    add("--version", action="version", version=f"qchar {version('qchar_sym')} ({engine} engine)")
    add("--standard", action="store_true", help="take the standard module, not the simple one")
    add(
        "--method",
        choices=METHODS,
        default="auto",
        help="the algorithm for each value that it applies to; fm and traceback fail where they "
        "are wrong, and cluster may rest on a conjecture",
    )
    add = result.add_mutually_exclusive_group().add_argument
    add(
        "--fields",
        action="extend",
        type=names_in,
        metavar="NAMES",
        help=f"give only these, joined by commas, of {', '.join(ALL_FIELDS)}",
    )
    add("--brief", action="store_true", help="do not count the monomials")
    add("--count", action="store_true", help="count the monomials, however many there are")

    add = result.add_argument_group("what to add").add_argument
    add("--real", action="store_true", help="whether the tensor square is simple")
    add("--prime", action="store_true", help="whether it is no tensor product of smaller modules")
    add("--head", action="store_true", help="the largest semisimple quotient of a product")
    add("--socle", action="store_true", help="the largest semisimple submodule of a product")
    add("--denominator", action="store_true", help="the poles of the R-matrix of two modules")
    add("--graded", action="store_true", help="the decomposition with its grading by t")
    add("--terms", action="store_true", help="every term of the q-character")
    add("--qt", action="store_true", help="every term of the (q,t)-character")
    add("--truncate", type=int, metavar="K", help="only the terms in the Y_{i,q^k} with k <= K")
    add("--depth", type=int, metavar="D", help="only the terms with at most D factors A^-1")
    add("--kl", action="store_true", help="the Kazhdan-Lusztig polynomials")
    add("--steps", action="store_true", help="the steps of the Frenkel-Mukhin algorithm")
    add("--trace-back", action="store_true", help="those steps, with trace-back")

    output = result.add_argument_group("output")
    output.add_argument(
        "--save", metavar="FILE", help="write the terms to a file, gzipped if it ends in .gz"
    )
    form = output.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print one JSON object")
    form.add_argument("--latex", action="store_true", help="print only the character, in LaTeX")
    output.add_argument(
        "--max-terms",
        type=int,
        metavar="N",
        default=MAX_TERMS,
        help="the most terms to print; 0 for no limit; default: %(default)s",
    )
    return result


def run(arguments: list[str]) -> int:
    options = parser().parse_intermixed_args(arguments)
    asked = _asked(options)
    _check_combination(options, asked)
    algebra = algebra_of(options)
    factors = [NOTATIONS[options.notation](algebra, text) for text in options.monomials]
    module: Module = reduce(mul, factors)
    if options.standard:
        module = StandardModule(algebra._ring, module._framed.frame, module._framed.factors)
    max_terms = options.max_terms or None
    if options.depth is not None:
        print_top(module, options, max_terms)
    else:
        _print_whole(module, options, asked, max_terms)
    is_split = len(factors) > 1 and all(len(V._framed.top) == 1 for V in factors)
    is_meant = options.latex or {"head", "socle", "denominator"} & set(asked)
    if is_split and not is_meant and options.notation == "monomial":
        remark(
            f"note: this is a tensor product of {len(factors)} modules; for the one simple module, "
            f"put the factors in one pair of quotes: {shlex.quote(' '.join(options.monomials))}"
        )
    return 0


def _print_whole(
    module: Module, options: argparse.Namespace, asked: list[str], max_terms: int | None
) -> None:
    framed, method = module._framed, options.method
    if method in ("construction", *table.FRENKEL_MUKHIN):  # first, and with no limit on the steps
        framed.answer(table.CHARACTER, method, max_terms)
    stream = partial(framed.stream, options.truncate, method=method, deformed=options.qt)
    if options.save:
        save_terms(options.save, module, stream(None))
    if options.latex:
        print(
            tex_expression(
                framed.expression(options.truncate, max_terms, method, deformed=options.qt)
            )
        )
        return
    listed = options.terms or (options.qt and not options.save)
    terms = list(stream(max_terms)) if listed else None
    is_for_screen = sys.stdout.isatty() and not (options.json or options.count)
    report, grounds = _report(module, options, asked, is_for_screen)
    flow = None
    if options.steps or options.trace_back:
        flow = module.algebra.frenkel_mukhin(
            module.highest_monomial, options.trace_back, max_terms=max_terms
        )
    if options.json:
        print(json.dumps(as_json(module, report, terms, flow, options.qt), indent=1))
        for field in (field for field, value in report.items() if value is None):
            remark(left_out(field, field))
    else:
        cuttable = report.keys() - set(asked) if is_for_screen else set()
        lines = chain(summary(module, report, grounds, cuttable), listings(module, terms, flow))
        sys.stdout.writelines(f"{line}\n" for line in lines)


def _asked(options: argparse.Namespace) -> list[str]:
    """List the fields that the user has named, by --fields or by their own flags."""
    listed = () if options.fields is None else read_fields(options.fields, ALL_FIELDS)
    flagged = (["kazhdan_lusztig"] if options.kl else []) + [
        f for f in _FIELDS if getattr(options, f)
    ]
    return list(dict.fromkeys([*listed, *flagged]))


def _check_combination(options: argparse.Namespace, asked: list[str]) -> None:
    """No option is silently ignored."""
    about_one = {
        "--qt": options.qt,
        "--standard": options.standard,
        "--kl": "kazhdan_lusztig" in asked,
        "--steps": options.steps,
        "--trace-back": options.trace_back,
    }
    for flag in (flag for flag, given in about_one.items() if given):
        if len(options.monomials) > 1:
            raise QCharError(
                f"{flag} is for one monomial; put all of its factors in one pair of quotes"
            )
        if options.standard and flag in ("--steps", "--trace-back"):
            raise QCharError(f"{flag} is about the simple module; leave out --standard")
    _check_order(options, asked)
    _check_depth(options)
    for name in ("kl", "steps", "trace_back", "count", "fields", *_FIELDS):
        if options.latex and getattr(options, name):
            flag = name.replace("_", "-")
            raise QCharError(f"--latex prints only the character; leave out --{flag} or --latex")
    has_terms = options.terms or options.qt or options.latex or options.save
    if options.truncate is not None and not has_terms and options.depth is None:
        raise QCharError("--truncate acts on the terms; add --terms, --qt, --latex or --save")


def _check_depth(options: argparse.Namespace) -> None:
    others = "save", "qt", "kl", "steps", "trace_back", "count", "brief", "fields", *_FIELDS
    for name in others if options.depth is not None else ():
        if getattr(options, name):
            flag = name.replace("_", "-")
            raise QCharError(
                f"--depth prints only the top of the q-character; leave out --{flag} or --depth"
            )


def _check_order(options: argparse.Namespace, asked: list[str]) -> None:
    """Check the options that depend on the order of the factors."""
    if "denominator" in asked and len(options.monomials) != 2:
        raise QCharError("--denominator is for two modules; give two monomials, each in quotes")
    if options.standard and ("head" in asked or "socle" in asked):
        raise QCharError(
            "--standard keeps no order of the factors, and the head and the socle depend on it; "
            "give each factor as a monomial of its own"
        )


def _report(
    module: Module, options: argparse.Namespace, asked: list[str], is_for_screen: bool
) -> tuple[dict[str, Any], Justification]:
    """What is asked for is always computed. Of the rest, a large module gets what is cheap."""
    usual = [field for field in DEFAULT_FIELDS if not (options.brief and field == "monomials")]
    if len(options.monomials) > 1 or options.standard:
        usual.append("composition_factors")
    if options.fields is not None:
        usual = []
    optional = [field for field in usual if asked or field != "dimension"]
    if options.count or (options.brief and not is_for_screen):  # a program may rely on every field
        optional = []
    framed, method = module._framed, options.method
    # Mutation gives the character of reachable modules only.
    reached = (is_reachable(framed.ring, m) for m in framed.factors)
    report = Report(module, None, method, method if method != "cluster" or all(reached) else "auto")
    found = report.answer(usual + asked, optional)
    return found.warn_and_get(f"the report on {module!r}"), report.justification()
