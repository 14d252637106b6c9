"""Print the stages of the kernels as C, from their Python source.

The stages use a small language: `for` over `range`, `while`, `if`, assignments, arithmetic on
numbers and lanes, the fields of a plan, the functions of `_simd`, and calls of other stages.
Anything else is an error that names the line. Integer division is for numbers that are not
negative, where C and Python agree.

A branch that the table and its rules have already decided is left out, and so is whatever only
that branch used. Names, comments and loops are kept.
"""
