import type { DiscretizedBody } from '../../fem/discretized-body.js';
import { evaluateStrain } from '../../fem/elements/cell-mapping.js';
import { getSignedMeasure } from '../../mesh/measure.js';
import { getMeshDiameter } from '../../mesh/geometry.js';
import { nodesOfCell, type Mesh } from '../../mesh/mesh.js';
import { getCellShape } from '../../mesh/shapes.js';
import { Topology } from '../../mesh/topology.js';
import * as vec from '../../mesh/vector.js';
import type { Damage } from '../../fem/results.js';
import { getMaxComponentRange } from '../../mesh/inspection/displacement.js';

/** Up to this Poisson's ratio, linear cells show no volumetric locking. */
const MAX_COMPRESSIBLE_NU = 0.45;
/** The screening sample of cells, and the sample that decides if the screening exceeds half a limit. */
const SAMPLES = { screening: { first: 0, count: 200 }, confirmation: { first: 200, count: 5000 } };

/**
 * The `StrainJumps` above which cells lock. On beams and on notched and clamped plates, with every cell shape, the first
 * corresponds to a stiffness error of 20 % or more, and the others to 5 % or more.
 */
const JUMP_LIMITS = { strain: 0.1, volume: 0.04, pressure: 10 };
/** Strains below this fraction of displacement range over body size are the rounding error of a separated body. */
const STRAIN_NOISE_RATIO = 1e-4;

/** Returns a warning if the solution `u` shows that the mesh is much stiffer than the continuum. */
export function detectLocking(body: DiscretizedBody, u: Float64Array, damage: Damage): string | undefined {
  const { mesh, analysis } = body;
  const screening = measureStrainJumps(body, u, damage, SAMPLES.screening);
  if (!(['strain', 'volume', 'pressure'] as const).some((kind) => screening[kind] > JUMP_LIMITS[kind] / 2))
    return undefined;
  const jumps = measureStrainJumps(body, u, damage, SAMPLES.confirmation);
  const { strain, volume, pressure, nu, rmsStrain } = jumps;
  const noise = (STRAIN_NOISE_RATIO * getMaxComponentRange(u, mesh.dimension)) / getMeshDiameter(mesh);
  if (!(rmsStrain > noise)) return undefined;
  if (volume > JUMP_LIMITS.volume || pressure > JUMP_LIMITS.pressure) {
    return (
      `The mesh shows volumetric locking: at nu = ${Number(nu.toPrecision(6))} linear cells cannot deform without changing their volume, so the body is ` +
      `too stiff and its stresses are wrong. Lower nu to ${MAX_COMPRESSIBLE_NU} or less, or refine the mesh until the result settles` +
      `${analysis === 'plane-strain' ? '. A thin sheet, in plane-stress, does not lock' : ''}.`
    );
  }
  if (!(strain > JUMP_LIMITS.strain)) return undefined;
  return (
    'The cells are too coarse for this deformation, as in shear locking, so the body is too stiff, probably by a fifth or more. ' +
    'Where it bends, use at least eight cells through the thickness, about as long as they are thick.'
  );
}

/** The first three are relative to the strain energy. */
interface StrainJumps {
  /** The energy of the strain's jumps between cells. A sawtooth whose jumps are j has the mean square j²/12. */
  readonly strain: number;
  /** The same for the change of volume alone, in nearly incompressible cells. */
  readonly volume: number;
  /** The same for the pressure, relative to the shear modulus. It stays large where cells can no longer deform. */
  readonly pressure: number;
  /** The largest Poisson's ratio among the sampled, nearly incompressible cells. */
  readonly nu: number;
  /** The root mean square of the strain. */
  readonly rmsStrain: number;
}

/** Locking appears as a parasitic strain whose sign alternates between neighbouring cells. */
function measureStrainJumps(
  body: DiscretizedBody,
  u: Float64Array,
  damage: Damage,
  sample: { first: number; count: number },
): StrainJumps {
  const { mesh, analysis } = body;
  const isIntact = (cell: number): boolean =>
    damage.location === 'cells'
      ? damage.values[cell] < 0.5
      : nodesOfCell(mesh, cell).every((node) => damage.values[node] < 0.5);
  const sums = { energy: 0, strain: 0, volume: 0, pressure: 0, nu: -1, square: 0, measure: 0 };
  const count = Math.min(mesh.cellCount, sample.count);
  for (let k = 0; k < count; k++) {
    // Multiples of the golden ratio do not alias with the rows of a mesh.
    const cell =
      count === mesh.cellCount
        ? k
        : Math.floor((((sample.first + k) * 0.6180339887498949) % 1) * mesh.cellCount);
    if (!isIntact(cell)) continue;
    const { E, nu, orthotropic } = body.material(cell);
    const matrix = body.elasticLaw(cell).matrix.slice();
    const isSimilarEntry = (C: number, i: number): boolean => Math.abs(C - matrix[i]) <= 0.1 * matrix[0];
    const computeEnergyDensity = (strain: Float64Array): number => {
      let sum = 0;
      for (let i = 0; i < 6; i++)
        for (let j = 0; j < 6; j++) sum += strain[i] * matrix[6 * i + j] * strain[j];
      return sum;
    };
    const nodes = [...nodesOfCell(mesh, cell)];
    const facets = getCellShape(mesh, cell).facets.map((corners) => corners.map((a) => nodes[a]));
    const strains = facets.map((facet) => computeFacetStrain(body, u, cell, facet));
    const measure = getSignedMeasure(mesh.dimension, mesh.coordinates, nodes);
    const meanDilatation = strains.reduce((sum, strain) => sum + getDilatation(strain), 0) / strains.length;
    const isIncompressible = nu > MAX_COMPRESSIBLE_NU && analysis !== 'plane-stress' && !orthotropic;
    const [lambda, mu] = [(E * nu) / ((1 + nu) * (1 - 2 * nu)), E / (2 + 2 * nu)];
    if (isIncompressible) sums.nu = Math.max(sums.nu, nu);
    sums.measure += measure;
    strains.forEach((strain, side) => {
      sums.energy += (measure * computeEnergyDensity(strain)) / strains.length;
      sums.square += (measure * Math.hypot(...strain) ** 2) / strains.length;
      const other = findNeighbour(mesh, cell, side);
      const isComparable =
        other >= 0 && isIntact(other) && body.elasticLaw(other).matrix.every(isSimilarEntry);
      const jump = isComparable
        ? computeFacetStrain(body, u, other, facets[side]).map((e, i) => e - strain[i])
        : undefined;
      if (jump) sums.strain += (measure * computeEnergyDensity(jump)) / 24;
      if (!isIncompressible) return;
      const step = jump ? getDilatation(jump) : 2 * (getDilatation(strain) - meanDilatation);
      sums.volume += (measure * lambda * step ** 2) / 24;
      sums.pressure += (measure * (lambda * step) ** 2) / (24 * mu);
    });
  }
  const { energy, strain, volume, pressure, nu, square, measure } = sums;
  return {
    strain: strain / energy,
    volume: volume / energy,
    pressure: pressure / energy,
    nu,
    rmsStrain: Math.sqrt(square / measure),
  };
}

const getDilatation = (strain: Float64Array): number => strain[0] + strain[1] + strain[2];

/** The axis and the direction of each facet of a grid's cell. */
const GRID_SIDES = { 2: [-2, 1, 2, -1], 3: [-3, 3, -2, 1, 2, -1] };

/** Avoids building a `Topology` for a grid. */
function findNeighbour(mesh: Mesh, cell: number, side: number): number {
  if (!mesh.grid) return Topology.of(mesh).getCellNeighbours(cell)[side];
  const { cells } = mesh.grid;
  const code = GRID_SIDES[mesh.dimension][side];
  const [axis, step] = [Math.abs(code) - 1, Math.sign(code)];
  const stride = cells.slice(0, axis).reduce((product, n) => product * n, 1);
  const index = (Math.floor(cell / stride) % cells[axis]) + step;
  return index < 0 || index >= cells[axis] ? -1 : cell + step * stride;
}

/** The strain in `cell` at the centre of the facet with the nodes `facet`. */
function computeFacetStrain(
  { dofMap, analysis }: DiscretizedBody,
  u: Float64Array,
  cell: number,
  facet: readonly number[],
): Float64Array {
  const element = dofMap.getElement(cell);
  const vertices = element.vertices.filter((_, a) =>
    facet.includes(dofMap.cellNodes[dofMap.cellStart[cell] + a]),
  );
  const xi = vec.mean(vertices.map(vec.from)).slice(0, dofMap.dimension);
  const point = { cell, xi, weights: element.evaluateShapeFunctions(xi) };
  const strain = new Float64Array(6);
  evaluateStrain(dofMap, point, u, analysis === 'axisymmetric', strain);
  return strain;
}
