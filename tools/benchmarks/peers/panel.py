"""Solves the eroded panel with a native sparse solver.

Usage: panel.py gamg|cholmod|superlu N. Prints JSON: the seconds from set-up to solution, the elastic potential, and
the peak memory. Assembly is not timed. Nothing here shares code with Eigenfracture, so it also checks the result.
"""

import json
import resource
import sys
import time

import numpy as np
import scipy.sparse as sparse

E, NU, SIGMA, CRACK, SIZE = 1e6, 0.25, 10.0, 0.403125, 5.0


def cell_stiffness():
    lam, mu = E * NU / ((1 + NU) * (1 - 2 * NU)), E / (2 * (1 + NU))
    hooke = np.array([[lam + 2 * mu, lam, 0], [lam, lam + 2 * mu, 0], [0, 0, mu]])
    sx, sy = np.array([-1, 1, 1, -1]), np.array([-1, -1, 1, 1])
    stiffness = np.zeros((8, 8))
    for xi, eta in zip(sx / np.sqrt(3), sy / np.sqrt(3)):
        B = np.zeros((3, 8))
        B[0, 0::2] = B[2, 1::2] = sx * (1 + sy * eta) / 4
        B[1, 1::2] = B[2, 0::2] = sy * (1 + sx * xi) / 4
        stiffness += B.T @ hooke @ B
    return stiffness


def stress(z):
    root = np.sqrt(z - CRACK / 2) * np.sqrt(z + CRACK / 2)
    Z, slope = SIGMA * z / root, -SIGMA * (CRACK / 2) ** 2 / root**3
    shear = -z.imag * slope.real
    return np.array([[Z.real - z.imag * slope.imag, shear], [shear, Z.real + z.imag * slope.imag]])


def assemble(n):
    h = SIZE / n
    eroded = int(np.ceil(CRACK / h))
    first, row = (n - eroded) // 2, (n - 1) // 2
    node = np.arange((n + 1) ** 2).reshape(n + 1, n + 1)
    z = h * ((node % (n + 1) - first - eroded / 2) + 1j * (node // (n + 1) - row - 0.5)).ravel()
    intact = np.ones((n, n), bool)
    intact[row, first : first + eroded] = False
    corners = np.stack([node[:-1, :-1], node[:-1, 1:], node[1:, 1:], node[1:, :-1]], -1)[intact]
    unknowns = (2 * corners[:, :, None] + np.arange(2)).reshape(-1, 8).astype(np.int32)
    entries = np.tile(cell_stiffness().ravel(), len(unknowns))
    K = sparse.coo_matrix((entries, (np.repeat(unknowns, 8, 1).ravel(), np.tile(unknowns, 8).ravel()))).tocsc()

    forces = np.zeros((node.size, 2))
    for side, normal in [(node[0], (0, -1)), (node[-1], (0, 1)), (node[:, 0], (-1, 0)), (node[:, -1], (1, 0))]:
        for point, weight in zip(*np.polynomial.legendre.leggauss(8)):
            s = (point + 1) / 2
            traction = np.einsum("ijk,j->ki", stress((1 - s) * z[side[:-1]] + s * z[side[1:]]), normal)
            forces[side[:-1]] += (1 - s) * weight * h / 2 * traction
            forces[side[1:]] += s * weight * h / 2 * traction
    return K, forces.ravel(), np.column_stack([z.real, z.imag])


def pins(points):
    """The load is balanced, so three pins against rigid motion carry no force."""
    return [0, 1, 2 * round(len(points) ** 0.5) - 1]


def pinned(solver):
    def solve(K, f, points):
        free = np.setdiff1d(np.arange(f.size), pins(points))
        u = np.zeros(f.size)
        seconds, u[free] = solver(K[free][:, free], f[free])
        return seconds, u

    return solve


def gamg(K, f, points):
    """Conjugate gradients with smoothed aggregation, which is given the rigid motions."""
    from petsc4py import PETSc

    K = K.tocsr()
    A = PETSc.Mat().createAIJ(K.shape, bsize=2, csr=(K.indptr, K.indices, K.data))
    A.setOption(PETSc.Mat.Option.SPD, True)
    motions = PETSc.NullSpace().createRigidBody(PETSc.Vec().createWithArray(points.ravel(), bsize=2))
    A.zeroRowsColumns(pins(points), K.diagonal().mean())
    A.setNearNullSpace(motions)
    u, b = A.createVecs()
    b.array[:] = f
    b.array[pins(points)] = 0
    start = time.perf_counter()
    solver = PETSc.KSP().create()
    solver.setOperators(A)
    solver.setType("cg")
    solver.getPC().setType("gamg")
    solver.setNormType(PETSc.KSP.NormType.NATURAL)
    solver.setTolerances(rtol=1e-9)
    solver.setFromOptions()
    solver.solve(b, u)
    seconds = time.perf_counter() - start
    if solver.getConvergedReason() <= 0:
        raise RuntimeError("GAMG did not converge.")
    return seconds, u.array.copy()


@pinned
def cholmod(K, f):
    """The quicker of AMD alone and CHOLMOD's own choice of ordering, both supernodal."""
    import cvxopt
    import cvxopt.cholmod as solver

    lower = sparse.tril(K).tocsc().tocoo()
    A = cvxopt.spmatrix(lower.data, lower.row.astype(int), lower.col.astype(int))

    def solve(orderings):
        solver.options.update(supernodal=2, nmethods=orderings)
        u = cvxopt.matrix(f)
        start = time.perf_counter()
        factor = solver.symbolic(A)
        solver.numeric(A, factor)
        solver.solve(factor, u)
        return time.perf_counter() - start, np.array(u).ravel()

    return min(map(solve, [2, 0]), key=lambda result: result[0])


@pinned
def superlu(K, f):
    """In symmetric mode, with no pivoting."""
    from scipy.sparse.linalg import splu

    start = time.perf_counter()
    factor = splu(K, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    u = factor.solve(f)
    return time.perf_counter() - start, u


if __name__ == "__main__":
    K, f, points = assemble(int(sys.argv[2]))
    seconds, u = {"gamg": gamg, "cholmod": cholmod, "superlu": superlu}[sys.argv[1]](K, f, points)
    memory = 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(json.dumps({"seconds": seconds, "result": u @ (K @ u) / 2 - f @ u, "bytes": memory}))
