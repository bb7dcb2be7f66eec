"""Real, prime and simple modules by cluster mutation, on integer vectors alone.

The Grothendieck ring is a cluster algebra (Hernandez and Leclerc). Its cluster monomials are real
simple modules, called *reachable*, and its cluster variables are prime (Kashiwara, Kim, Oh and
Park).
"""
