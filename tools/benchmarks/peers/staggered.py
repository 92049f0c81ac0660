"""AT2 with a history field in FEniCSx, by plain staggering, with CHOLMOD on a pattern analysed once.

Usage: staggered.py PROBLEM.json, which holds a mesh of triangles that is held at the bottom and pulled at the top.
Prints JSON: the seconds of the load loop alone, the peak force, the iterations and the peak memory.
"""

import json
import resource
import sys
import time

import numpy as np
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI
from petsc4py import PETSc

with open(sys.argv[1]) as file:
    given = json.load(file)
E, nu, Gc, length = (given[key] for key in ("E", "nu", "Gc", "length"))
lam, mu = E * nu / ((1 + nu) * (1 - 2 * nu)), E / (2 * (1 + nu))
points = np.reshape(given["coordinates"], (-1, 2))
shape = ufl.Mesh(ufl.VectorElement("Lagrange", ufl.triangle, 1))
body = mesh.create_mesh(MPI.COMM_WORLD, np.reshape(given["cells"], (-1, 3)), points, shape)

V = fem.VectorFunctionSpace(body, ("Lagrange", 1))
D = fem.FunctionSpace(body, ("Lagrange", 1))
C = fem.FunctionSpace(body, ("DG", 0))
u, d, driving, history = fem.Function(V), fem.Function(D), fem.Function(C), fem.Function(C)


def strain(w):
    return ufl.sym(ufl.grad(w))


def stress(w):
    return lam * ufl.tr(strain(w)) * ufl.Identity(2) + 2 * mu * strain(w)


def level(y):
    return mesh.locate_entities_boundary(body, 1, lambda x: np.isclose(x[1], y))


class Linear:
    def __init__(self, a, L, supports):
        self.a, self.L, self.supports = fem.form(a), fem.form(L), supports
        self.A, self.b = fem.petsc.create_matrix(self.a), fem.petsc.create_vector(self.L)
        self.solver = PETSc.KSP().create()
        self.solver.setOperators(self.A)
        self.solver.setType("preonly")
        self.solver.getPC().setType("cholesky")
        self.solver.getPC().setFactorSolverType("cholmod")

    def solve(self, field):
        self.A.zeroEntries()
        fem.petsc.assemble_matrix(self.A, self.a, bcs=self.supports)
        self.A.assemble()
        self.b.zeroEntries()
        fem.petsc.assemble_vector(self.b, self.L)
        fem.petsc.apply_lifting(self.b, [self.a], [self.supports])
        fem.petsc.set_bc(self.b, self.supports)
        self.solver.solve(self.b, field.vector)


pull = fem.Constant(body, 0.0)
grip = fem.locate_dofs_topological(V.sub(1), 1, level(points[:, 1].max()))
base = fem.locate_dofs_topological(V, 1, level(points[:, 1].min()))
w, e = ufl.TestFunction(V), ufl.TestFunction(D)
du, dd = ufl.TrialFunction(V), ufl.TrialFunction(D)
elastic = Linear(
    (1 - d) ** 2 * ufl.inner(stress(du), strain(w)) * ufl.dx,
    ufl.dot(fem.Constant(body, (0.0, 0.0)), w) * ufl.dx,
    [fem.dirichletbc(np.zeros(2), base, V), fem.dirichletbc(pull, grip, V.sub(1))],
)
damage = Linear(
    ((Gc / length + 2 * driving) * dd * e + Gc * length * ufl.dot(ufl.grad(dd), ufl.grad(e))) * ufl.dx,
    2 * driving * e * ufl.dx,
    [],
)
density = fem.Expression(ufl.inner(stress(u), strain(u)) / 2, C.element.interpolation_points())
internal = fem.form((1 - d) ** 2 * ufl.inner(stress(u), strain(w)) * ufl.dx)

start, peak, iterations = time.perf_counter(), 0.0, 0
for t in given["steps"]:
    pull.value = t
    change = np.inf
    while change > given["tolerance"]:
        before = d.x.array.copy()
        elastic.solve(u)
        driving.interpolate(density)
        np.maximum(driving.x.array, history.x.array, out=driving.x.array)
        damage.solve(d)
        change = np.abs(d.x.array - before).max()
        iterations += 1
    history.x.array[:] = driving.x.array
    peak = max(peak, fem.petsc.assemble_vector(internal).array[grip].sum())
seconds = time.perf_counter() - start
memory = 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(json.dumps({"seconds": seconds, "result": peak, "iterations": iterations, "bytes": memory}))
