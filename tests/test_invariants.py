"""Repeated duals, and the invariants that add up d over them."""

import pytest

from qchar_sym import QCharError, QuantumAffineAlgebra, TooLargeError
from tests.helpers.support import tensor


@pytest.mark.parametrize("name", ["A2", "B2", "D5", "E6", "A4^(2)", "D4^(3)"])
def test_a_repeated_dual_is_one_dual_after_another(name):
    product = tensor(name, "1_0 * 2_3")
    for V in (product, product - 2, QuantumAffineAlgebra(name).standard_module("1_0 1_2")):
        W = V
        for times in range(4):
            assert V.dual("right", times) == V.dual("left", -times) == W
            assert W.dual("left", times) == V
            W = W.dual()


def test_what_is_no_number_of_duals():
    V = tensor("A2", "1_0")
    assert V.dual(times=10**12) == tensor("A2", "1_3000000000000")
    with pytest.raises(TooLargeError, match="an exponent of q"):
        V.dual(times=10**15)
    for arguments, cause in [((2,), "a number goes in times"), (("left", 0.5), "an integer")]:
        with pytest.raises(QCharError, match=cause):
            V.dual(*arguments)
