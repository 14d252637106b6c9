"""The multicomponent theory of `_theory/multicomponent.py`, at a cost linear in the species.

Each block of its systems is a diagonal plus a function of pairs, which the table holds in low rank.
So a product with a block costs N, and a descent needs only a few products.

With 1/D_kl = (p/T) b_k M_kl b_l, row k of every system is divided by (p/T) X_k b_k. A sum over l
is then a product of a tabulated function with X_l b_l times the unknown, and the systems are
symmetric in the inner product whose weights are X_k b_k. An absent species has no weight, and
follows the others.
"""
