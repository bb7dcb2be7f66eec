"""``qchar TYPE MONOMIAL --depth D``: the top of a character, and nothing that needs the rest."""

import argparse
import json
import sys
from typing import Any

from qchar_sym.cli.options import with_flags
from qchar_sym.cli.showing import listings
from qchar_sym.grounds.justification import in_one_line
from qchar_sym.modules import Module
from qchar_sym.printing.expressions import tex_expression
from qchar_sym.printing.shorthand import shorthand


def print_top(module: Module, options: argparse.Namespace, max_terms: int | None) -> None:
    framed, depth, method = module._framed, options.depth, options.method
    question = framed.question_to(depth, max_terms)
    terms: list[Any] = list(framed.terms_to(depth, options.truncate, max_terms, method))
    grounds = module.justify("q_character", method, depth=depth, max_terms=max_terms)
    if options.latex:
        rest = rf" + \cdots % cut at depth {depth}" if question else ""
        print(tex_expression(framed.frame.expression(terms)) + rest)
    elif options.json:
        report = {
            "type": framed.ring.affine.name,
            "highest": shorthand(framed.frame, framed.top),
            "depth": depth,
            "whole": question is None,
            "justification": in_one_line(grounds.grounds),
            "conjectural": grounds.status == "conjecture",
            "terms": {shorthand(framed.frame, m): n for m, n in terms},
        }
        print(json.dumps(report, indent=1))
    else:
        extent = "there are deeper terms" if question else "there are no deeper terms"
        reasons = "\n  ".join(with_flags(grounds).splitlines())
        lines = [f"module: {module!r}", f"depth: {depth}; {extent}", f"justification: {reasons}"]
        sys.stdout.writelines(f"{line}\n" for line in [*lines, *listings(module, terms, None)])
