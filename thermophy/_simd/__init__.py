"""The machinery that compiles kernels for vector registers. It knows no physics."""
