"""The smallest module with a given highest weight, whose nodes lie on one line of the diagram.

Chari and Pressley [CP] show that its highest monomial has one string at each node, and that these
strings follow each other along the line, in either direction. Let the weight have the coordinates
l_i, and let the string of the node i have its centre at q^(c_i). In our conventions, a node j that
comes after its neighbour i has

    c_j = c_i + r_i l_i + r_j l_j - r_i C_ij.

A node with l_i = 0 has an empty string, whose centre still counts. In types D and E, the line may
pass through the branch [CP2]. This form of the spacing is not quoted: the tests find it by trying
every placing of the strings.
"""

from itertools import dropwhile

from qchar_sym.engine.monomial import Monomial, kr_monomial
from qchar_sym.errors import QCharError
from qchar_sym.root_system.cartan import Cartan, Weight


def line_of_nodes(cartan: Cartan, weight: Weight) -> list[int]:
    """Return the nodes along a line that holds the weight, from the end with the lower number.

    That is the whole diagram, or if this has a branch, the shortest such line.
    """
    near = {i: set(others) for i, others in enumerate(cartan.neighbours)}
    if any(len(others) > 2 for others in near.values()):
        while idle := {i for i, others in near.items() if len(others) < 2 and not weight[i]}:
            near = {i: others - idle for i, others in near.items() if i not in idle}
    ends = [i for i, others in near.items() if len(others) < 2]
    if len(ends) > 2:
        raise QCharError(
            "the weight is not 0 at the nodes {}, {} and {}, ".format(*(i + 1 for i in ends))
            + f"which lie on three branches of the diagram of {cartan.name}, so it can have "
            "several minimal affinizations; give one of them by its highest monomial"
        )
    line = ends[:1]
    while len(line) < len(near):
        line += near[line[-1]] - set(line[-2:])
    return line


def minimal_monomial(cartan: Cartan, weight: Weight, line: list[int], start: int) -> Monomial:
    """Return the highest monomial whose strings rise along `line`, from the position `start`."""
    r, factors = cartan.symmetrizer, list[tuple[int, int, int]]()
    i, centre = None, 0
    for j in dropwhile(lambda node: not weight[node], line):
        half = r[j] * (weight[j] - 1)
        if i is None:
            centre = start + half
        else:
            centre += r[i] * weight[i] + r[j] * weight[j] - r[i] * cartan.matrix[i][j]
        factors += kr_monomial(cartan, j, weight[j], centre - half)
        i = j
    return tuple(sorted(factors))
