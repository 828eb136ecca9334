"""The symbols that the notebooks share. SymPy tells symbols apart by their assumptions too."""

import sympy as sp

# The sample size, and ranks r < s.
n, r, s = sp.symbols("n r s", integer=True, positive=True)
# Indices of sums, and the order of a moment.
i, j, ell = sp.symbols("i j l", integer=True, nonnegative=True)
order = sp.Symbol("order", integer=True, positive=True)

# An observation, with the paper's scale and shape; or with a location and a scale.
x, alpha, beta = sp.symbols("x alpha beta", positive=True)
x_real, mu = sp.symbols("x_real mu", real=True)
sigma = sp.Symbol("sigma", positive=True)
# The standard variable, its exponential, and the rate of an exponential law.
z = sp.Symbol("z", real=True)
y, k = sp.symbols("y k", positive=True)
# Arguments of moment generating functions.
t, t1, t2 = sp.symbols("t t1 t2", real=True)

# These lie in (0, 1): a value of F, those at ranks r < s, their ratio v/w, and levels p <= q.
u, v, w, xi, p, q = sp.symbols("u v w xi p q", positive=True)
