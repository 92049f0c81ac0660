import type { Quadrature } from '../body.js';
import { linearTriangle } from './linear-triangle.js';
import { linearQuadrilateral } from './multilinear.js';
import { ScalarForms } from './scalar-forms.js';
import { ShapeTables } from './shape-tables.js';
import { TriangleKernels } from './triangle-kernels.js';

/** Nodal fields on a mesh: their values at the quadrature points, and their integrals. */
export class FunctionSpace extends ShapeTables implements Quadrature {
  /** Whether every cell is a linear triangle with equal quadrature weights. */
  readonly isTriangles: boolean = this.dofMap.usesOnly(linearTriangle) && !this.radii;
  private cachedTriangles?: TriangleKernels;
  private forms?: ScalarForms;

  get triangles(): TriangleKernels | undefined {
    return this.isTriangles ? (this.cachedTriangles ??= new TriangleKernels(this)) : undefined;
  }

  interpolate(nodal: Float64Array, out: Float64Array): void {
    if (this.triangles) return this.triangles.interpolate(nodal, out);
    const { cellCount, cellStart, cellNodes } = this.dofMap;
    if (this.dofMap.usesOnly(linearQuadrilateral))
      return interpolateQuadrilaterals(cellNodes, this.getElementTable(0).values, nodal, out);
    for (let cell = 0, next = 0; cell < cellCount; cell++) {
      const { nodeCount, values: N } = this.getElementTable(cell);
      const first = cellStart[cell];
      const v0 = nodal[cellNodes[first]];
      const v1 = nodal[cellNodes[first + 1]];
      const v2 = nodal[cellNodes[first + 2]];
      const v3 = nodeCount > 3 ? nodal[cellNodes[first + 3]] : 0;
      for (let offset = 0; offset < N.length; offset += nodeCount) {
        let v = N[offset] * v0 + N[offset + 1] * v1 + N[offset + 2] * v2;
        if (nodeCount > 3) v += N[offset + 3] * v3;
        for (let a = 4; a < nodeCount; a++) v += N[offset + a] * nodal[cellNodes[first + a]];
        out[next++] = v;
      }
    }
  }

  integrate(nodal: Float64Array, c: Float64Array): ReturnType<Quadrature['integrate']> {
    return (this.triangles ?? this.scalarForms).integrate(nodal, c);
  }

  /** ∫ s N_a for every node, with s given for each cell. */
  assembleSourceVector(s: Float64Array): Float64Array {
    const { cellCount, cellStart, cellNodes, nodeCount } = this.dofMap;
    const out = new Float64Array(nodeCount);
    const integrals = new Float64Array(this.maxNodeCount);
    for (let cell = 0; cell < cellCount; cell++) {
      if (cell === 0 || !this.isUniform) this.writeShapeIntegrals(cell, integrals);
      for (let i = cellStart[cell], a = 0; i < cellStart[cell + 1]; i++, a++)
        out[cellNodes[i]] += s[cell] * integrals[a];
    }
    return out;
  }

  /** ∫ N_a over one cell. */
  private writeShapeIntegrals(cell: number, out: Float64Array): void {
    const table = this.getElementTable(cell);
    const { nodeCount, pointCount, values: N } = table;
    const offset = this.getWeightOffset(cell);
    const hasEqualWeights = this.getMergedPointCount(table) > 1;
    for (let a = 0; a < nodeCount; a++) {
      out[a] = hasEqualWeights ? this.weights[offset] : 0;
      for (let q = 0; !hasEqualWeights && q < pointCount; q++)
        out[a] += this.weights[offset + q] * N[q * nodeCount + a];
    }
  }

  get scalarForms(): ScalarForms {
    return (this.forms ??= new ScalarForms(this));
  }
}

function interpolateQuadrilaterals(
  nodes: Int32Array,
  N: Float64Array,
  v: Float64Array,
  out: Float64Array,
): void {
  const { length } = N;
  for (let i = 0, next = 0; i < nodes.length; i += 4) {
    const a = v[nodes[i]];
    const b = v[nodes[i + 1]];
    const c = v[nodes[i + 2]];
    const d = v[nodes[i + 3]];
    for (let q = 0; q < length; q += 4) out[next++] = N[q] * a + N[q + 1] * b + N[q + 2] * c + N[q + 3] * d;
  }
}
