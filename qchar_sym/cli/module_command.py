"""``qchar TYPE MONOMIAL``."""

import argparse
import json
import sys
from collections.abc import Iterator
from functools import reduce
from importlib.metadata import version
from operator import mul
from typing import Any

from qchar_sym.algebra.quantum import METHODS
from qchar_sym.cli.options import Parser, algebra_of
from qchar_sym.engine.laurent import Coefficient, from_powers, powers
from qchar_sym.engine.monomial import Monomial
from qchar_sym.engine.passes import HAS_KERNEL
from qchar_sym.errors import QCharError
from qchar_sym.limits import MAX_TERMS
from qchar_sym.modules import Module
from qchar_sym.modules.report import DEFAULT_FIELDS, Report
from qchar_sym.root_system import RootSystem
from qchar_sym.runs import Run
from qchar_sym.storage.files import save_terms
from qchar_sym.text.printing import latex, polynomial_in_t, shorthand, shorthand_term


def parser() -> Parser:
    result = Parser(
        "qchar",
        "The q-character of a simple module, or of a tensor product of several.",
        'Example: qchar C3 "1_4 2_1 3_-2". For many modules, see qchar batch --help.',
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
        help="fm and traceback fail where they are wrong",
    )
    add("--brief", action="store_true", help="do not count the monomials, which is faster")

    add = result.add_argument_group("what to add").add_argument
    add("--terms", action="store_true", help="every term of the q-character")
    add("--qt", action="store_true", help="every term of the (q,t)-character")
    add("--truncate", type=int, metavar="K", help="only the terms in the Y_{i,q^k} with k <= K")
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
    _check_combination(options)
    algebra = algebra_of(options)
    build = algebra.standard_module if options.standard else algebra.simple_module
    module: Module = reduce(mul, map(build, options.monomials))
    max_terms = options.max_terms or None
    if options.method != "auto":
        algebra.q_character(options.monomials[0], options.method, max_terms=max_terms)
    ceilings = module.core.ceilings(options.truncate)
    if options.save:
        save_terms(options.save, module, module.core.stream(options.qt, ceilings, None))
    if options.latex:
        print(latex(module.core.expression(options.qt, options.truncate, max_terms)))
        return 0
    listed = options.terms or (options.qt and not options.save)
    terms = list(module.core.stream(options.qt, ceilings, max_terms)) if listed else None
    report = _report(module, options)
    flow = None
    if options.steps or options.trace_back:
        flow = algebra.frenkel_mukhin(options.monomials[0], options.trace_back, max_terms=max_terms)
    if options.json:
        print(json.dumps(_as_json(module, report, terms, flow, options.qt), indent=1))
    else:
        sys.stdout.writelines(f"{line}\n" for line in _as_text(module, report, terms, flow))
    return 0


def _check_combination(options: argparse.Namespace) -> None:
    """No option is silently ignored."""
    about_one = {
        "--qt": options.qt,
        "--standard": options.standard,
        "--kl": options.kl,
        "--steps": options.steps,
        "--trace-back": options.trace_back,
        "--method": options.method != "auto",
    }
    for flag in (flag for flag, given in about_one.items() if given):
        if len(options.monomials) > 1:
            raise QCharError(
                f"{flag} is for one monomial; put all of its factors in one pair of quotes"
            )
        if options.latex and flag in ("--kl", "--steps", "--trace-back"):
            raise QCharError(f"--latex prints only the character; leave out {flag} or --latex")
        if options.standard and flag in ("--steps", "--trace-back", "--method"):
            raise QCharError(f"{flag} is about the simple module; leave out --standard")
    if options.truncate is not None and not (
        options.terms or options.qt or options.latex or options.save
    ):
        raise QCharError("--truncate acts on the terms; add --terms, --qt, --latex or --save")


def _report(module: Module, options: argparse.Namespace) -> dict[str, Any]:
    fields = [field for field in DEFAULT_FIELDS if not (options.brief and field == "monomials")]
    fields += ["composition_factors"] * (len(options.monomials) > 1 or options.standard)
    fields += ["kazhdan_lusztig"] * options.kl
    return Report(module).answer(fields).told(f"the report on {module!r}")


_Terms = list[tuple[Monomial, Coefficient]] | None


def _as_json(
    module: Module, report: dict[str, Any], terms: _Terms, flow: Run | None, qt: bool
) -> dict[str, Any]:
    def name(monomial: Monomial) -> str:
        return shorthand(module.core.frame, monomial)

    if terms is not None:
        report["terms"] = {name(m): powers(value) if qt else value for m, value in terms}
    if flow is not None:
        record = flow.core.record
        report["frenkel_mukhin"] = {
            "completed": flow.completed,
            "steps": [
                {
                    "node": step.node + 1,
                    "monomial": name(step.monomial),
                    "mu": {name(m): n for m, n in step.mu.items()},
                    "colorings": {name(m): c.coloring for m, c in step.changed.items()},
                }
                for step in record.expansions
            ],
            "added": [name(addition.monomial) for addition in record.additions],
            "failures": [
                {"monomial": name(m), "node": i + 1, "ancestors": list(map(name, ancestors))}
                for m, i, ancestors in record.failures
            ],
        }
    return report


def _as_text(
    module: Module, report: dict[str, Any], terms: _Terms, flow: Run | None
) -> Iterator[str]:
    def multiples(counts: dict[str, int], pattern: str) -> Iterator[str]:
        return (f"  {n} x {pattern.format(key)}" for key, n in counts.items())

    yield f"module: {module!r}"
    yield f"dimension: {report['dimension']}"
    if "monomials" in report:
        yield f"monomials: {report['monomials']}"
    yield "dominant monomials:"
    yield from multiples(report["dominant"], "{}")
    yield "decomposition:"
    dimension = RootSystem(module.core.ring.affine.classical).dimension
    for weight, n in module.core.answer("decomposition").value.items():
        yield f"  {n} x V({', '.join(map(str, weight))}) of dimension {dimension(weight)}"
    if "composition_factors" in report:
        yield "composition factors:"
        yield from multiples(report["composition_factors"], "L({})")
    if "kazhdan_lusztig" in report:
        yield "Kazhdan-Lusztig polynomials:" + " none" * (not report["kazhdan_lusztig"])
        yield from (
            f"  {m}: {polynomial_in_t(from_powers(p))}"
            for m, p in report["kazhdan_lusztig"].items()
        )
    yield f"justification: {report['justification']}"
    if terms is not None:
        yield "terms:"
        yield from (f"  + {shorthand_term(module.core.frame, *term)}" for term in terms)
    if flow is not None:
        yield str(flow)
