import { InputError, vec, type Body, type Vector } from '@eigenfracture/core';
import type { Family } from '../family.js';
import type { Options } from '../options.js';
import type { DamageEnergy } from './energy.js';
import { GeneralEnergy } from './general.js';
import { QuadraticEnergy } from './quadratic.js';

export function damageEnergy(body: Body, family: Family, options: Options): DamageEnergy {
  const quadrature = body.quadrature(options.quadrature === 'exact' ? 3 : 2);
  const { degradation, dissipation, split, lengths } = family;
  const { anisotropy } = options;
  if (!dissipation.polynomial || !degradation.isQuadratic || split.stiffens || lengths || anisotropy)
    return new GeneralEnergy(body, quadrature, family, anisotropy && tensorOf(body, anisotropy));
  const { cellNodes, cellCount } = body.mesh;
  // A plane triangle has one strain. A history field is saved point by point.
  const isByCell =
    cellNodes.length === 3 * cellCount &&
    body.analysis !== 'axisymmetric' &&
    options.irreversibility !== 'history';
  return new QuadraticEnergy(body, quadrature, family, dissipation.polynomial, isByCell);
}

/** A = n ⊗ n + ratio² (I − n ⊗ n). A crack with the normal m costs Gc √(m·Am). */
function tensorOf(
  body: Body,
  { ratio, angle, normal }: NonNullable<Options['anisotropy']>,
): (cell: number) => number[] {
  const { dimension } = body.mesh;
  if (normal ? normal.length !== dimension : dimension === 3) {
    throw new InputError(
      `On a ${dimension}D mesh, the anisotropy needs a "normal" with ${dimension} components${dimension === 2 ? ', or an "angle"' : ''}.`,
    );
  }
  const axes = [0, 1, 2].slice(0, dimension);
  return (cell) => {
    const radians = ((angle ?? body.material(cell).orthotropic?.angle ?? 0) * Math.PI) / 180;
    const n: Vector = normal ? vec.unit(vec.from(normal)) : [-Math.sin(radians), Math.cos(radians), 0];
    return axes.flatMap((i) =>
      axes.map((j) => (i === j ? ratio ** 2 : 0) + (1 - ratio ** 2) * (n[i] * n[j])),
    );
  };
}
