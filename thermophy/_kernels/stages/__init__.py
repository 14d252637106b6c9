"""The physics of the table kernels. numba compiles these stages, and the C is printed from them."""
