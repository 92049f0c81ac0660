import type { ShapeTables } from '../elements/shape-tables.js';
import type { Field } from '../problem.js';
import { evaluateField } from './field-evaluation.js';

/** ∫ N_a b, by degree of freedom. */
export function assembleBodyForces(
  tables: ShapeTables,
  bodyForce: readonly Field[],
  t: number,
): Float64Array {
  const { dimension, dofCount, cellCount, cellStart, cellNodes } = tables.dofMap;
  const forces = new Float64Array(dofCount);
  const position = new Float64Array(dimension);
  const path = ['bodyForce'];
  for (let cell = 0; cell < cellCount; cell++) {
    const { nodeCount, pointCount, values: N } = tables.getElementTable(cell);
    for (let q = 0; q < pointCount; q++) {
      tables.writePosition(cell, q, position);
      for (let i = 0; i < dimension; i++) {
        const force = tables.getWeight(cell, q) * evaluateField(bodyForce[i], position, t, path);
        for (let a = 0; a < nodeCount; a++)
          forces[cellNodes[cellStart[cell] + a] * dimension + i] += N[q * nodeCount + a] * force;
      }
    }
  }
  return forces;
}

/**
 * ΔT at each quadrature point, or each cell's mean if the elements are linear. A linear element cannot represent a
 * thermal strain that varies within it, which would cause a spurious stress.
 */
export function evaluateTemperatures(tables: ShapeTables, temperature: Field, t: number): Float64Array {
  const { isLinear, cellCount, dimension } = tables.dofMap;
  const values = new Float64Array(isLinear ? cellCount : tables.size);
  const position = new Float64Array(dimension);
  const path = ['temperature'];
  if (typeof temperature === 'number') return values.fill(evaluateField(temperature, position, t, path));
  for (let cell = 0; cell < cellCount; cell++) {
    for (let q = 0, { pointCount } = tables.getElementTable(cell); q < pointCount; q++) {
      tables.writePosition(cell, q, position);
      const value = evaluateField(temperature, position, t, path);
      if (isLinear) values[cell] += tables.getWeight(cell, q) * value;
      else values[tables.start[cell] + q] = value;
    }
    if (isLinear) values[cell] /= tables.getCellVolume(cell);
  }
  return values;
}
