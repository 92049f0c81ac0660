import type { Anisotropy } from '../body.js';
import { createStrainOperator } from './strain-operator.js';
import type { FunctionSpace } from '../elements/function-space.js';
import type { CrackedLaw } from '../model.js';
import { dot } from '../../base/arrays.js';
import type { Cut } from '../../mesh/cracks/crack.js';

/** Cuts through one cell count as one crack if their normals' cosine exceeds this. */
const MIN_PARALLEL_COSINE = 0.98;

/** The components of n ⊗ n, such that their product with a strain is ε_nn. */
function computeDyad([x, y, z = 0]: readonly number[]): number[] {
  return [x * x, y * y, z * z, x * y, y * z, x * z];
}

/** Young's modulus along n, or 0 if n is zero. */
function getDirectionalModulus(nn: readonly number[], { compliance }: Anisotropy): number {
  let strain = 0;
  for (let i = 0; i < 4; i++) for (let j = 0; j < 4; j++) strain += nn[i] * compliance[6 * i + j] * nn[j];
  return strain && 1 / strain;
}

/** W_cracked = E/2 ⟨ε_nn⟩₋²: the minimum of W(ε − ε*) subject to ε*_nn ≥ 0. E is Young's modulus along n. */
function createContactLaw(nn: readonly number[]): CrackedLaw {
  return (strain, lambda, mu, stress, tangent, anisotropy) => {
    const opening = dot(nn, strain);
    let E = 0;
    if (opening <= 0)
      E = anisotropy ? getDirectionalModulus(nn, anisotropy) : (mu * (3 * lambda + 2 * mu)) / (lambda + mu);
    for (let i = 0; i < 6; i++) {
      stress[i] = E * opening * nn[i];
      for (let j = 0; tangent && j < 6; j++) tangent[6 * i + j] = E * nn[i] * nn[j];
    }
    return (E * opening * opening) / 2;
  };
}

/**
 * Frictionless contact laws for the cut cells, for models with crack closure. The model's own law is unsuitable:
 * opening a jagged band of cells shears them, a law without a normal treats part of that shear as compression, and
 * the crack then carries tension.
 */
export function createContactLaws(cuts: readonly Cut[], space: FunctionSpace): Map<number, CrackedLaw> {
  const { dofMap } = space;
  const { dimension } = dofMap;
  const B = createStrainOperator(space);
  const u = new Float64Array(dofMap.dofCount);
  const strain = new Float64Array(6);

  /** False in some obtuse cells, where separating the crack faces gives a negative normal strain. */
  const hasPositiveOpeningStrain = ({ cell, normal, ahead }: Cut): boolean => {
    for (const node of dofMap.getCellNodes(cell)) {
      for (let i = 0; i < dimension; i++) u[node * dimension + i] = ahead.includes(node) ? normal[i] : 0;
    }
    const { pointCount, hasConstantGradients } = space.getElementTable(cell);
    B.selectCell(cell);
    return Array.from({ length: hasConstantGradients ? 1 : pointCount }).every((_, q) => {
      B.computeStrain(q, u, strain);
      return dot(computeDyad(normal), strain) > 0;
    });
  };

  const zeroLaw = createContactLaw(computeDyad([0, 0]));
  const firstCuts = new Map<number, Cut>();
  const laws = new Map<number, CrackedLaw>();
  for (const cut of cuts) {
    const first = firstCuts.get(cut.cell) ?? cut;
    firstCuts.set(cut.cell, first);
    if (!hasPositiveOpeningStrain(cut) || Math.abs(dot(first.normal, cut.normal)) < MIN_PARALLEL_COSINE)
      laws.set(cut.cell, zeroLaw);
    else if (first === cut) laws.set(cut.cell, createContactLaw(computeDyad(cut.normal)));
  }
  return laws;
}
