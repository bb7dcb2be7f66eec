"""Dimensions and U_q(g)-decompositions, found without listing monomials.

Restriction forgets spectral parameters, so it is a ring homomorphism. A module is written as a
polynomial in Kirillov-Reshetikhin (KR) modules, whose restrictions are known. Such a polynomial
has the usual sparse form, with the factor (a, k, e) standing for W(a, k)^e.
"""
