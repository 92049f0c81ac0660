import { parts } from '@eigenfracture/core';
import { checkedBandCost, PAPER_BAND_COST } from '../measure/cost.js';
import { Kernel, type ReferenceBand } from '../measure/kernel.js';
import { builtInShapes, type Shapes } from '../shapes/built-in.js';
import { chosenShape, type Pair } from '../shapes/choice.js';
import { checkActivation, type Shape } from '../shapes/shape.js';
import { seededRandom, testCracks, type MeshKind, type TestCrack } from './cracks.js';
import { intermediateEpsilon, smooth } from './sample.js';

/** A mollifier and an activation to be scored. */
export interface NamedPair extends Pair {
  readonly name: string;
  readonly normalisation?: 'band' | 'paper';
  readonly widthCorrection?: boolean;
}

/** Errors are relative errors in length, and lengths are in cells. */
export interface PairScore {
  readonly name: string;
  readonly mollifier: unknown;
  readonly activation: unknown;
  readonly normalisation: 'band' | 'paper';
  readonly widthCorrection: boolean;
  /** The largest over the scoring cracks, at the best ε. */
  readonly worstError: number;
  /** The best ε. */
  readonly epsilon: number;
  /** α in error ∝ h^α, fitted to `byLength`. */
  readonly rate: number;
  /** What a crack of one square costs at the best ε, over Gc times its size. */
  readonly shortCrackCost: number;
  /** The signed error on each scoring crack, at the best ε. */
  readonly errors: readonly number[];
  /** The worst error on the scoring cracks at each ε. */
  readonly byEpsilon: readonly { readonly epsilon: number; readonly error: number }[];
  /** The worst error under refinement, at the best ε for each length. */
  readonly byLength: readonly { readonly length: number; readonly epsilon: number; readonly error: number }[];
  /** φ from r = 0 to 1 and f from s = 0 to 1.5, each over its greatest value, as [x, y]. */
  readonly curves: Readonly<Record<'mollifier' | 'activation', readonly (readonly [number, number])[]>>;
}

export interface Scores {
  /** The scoring cracks. Angles are in degrees. */
  readonly cracks: readonly { mesh: MeshKind; length: number; angle: number; turn: number }[];
  readonly pairs: readonly PairScore[];
}

/** Negative, which the seed of a fit never is. */
const SEED = -1;
const EPSILONS = [2, 2.5, 3, 4, 5, 6.5];
/** Half the model's own, which is four times as fast and adds noise of about half a percent. */
const RESOLUTION = 8;
const LENGTHS = [20, 60, 180, 540];
/** Under refinement, ε is the best of these multiples of √(hL/π). */
const MULTIPLES = [0.6, 1.2];

/** The paper's pair, the fitted one, every other mollifier with every other activation, and two without the width correction. */
export function allPairs(shapes: Shapes): NamedPair[] {
  const others = (names: object): string[] => Object.keys(names).filter((name) => name !== 'fitted');
  return [
    { name: 'paper', mollifier: 'ball', activation: 'step', normalisation: 'paper', widthCorrection: false },
    { name: 'fitted', mollifier: 'fitted', activation: 'fitted' },
    ...others(shapes.mollifier).flatMap((mollifier) =>
      others(shapes.activation).map((activation) => ({
        name: `${mollifier}+${activation}`,
        mollifier,
        activation,
      })),
    ),
    ...['threshold', 'linear'].map((activation) => ({
      name: `ball+${activation} (uncorrected)`,
      mollifier: 'ball',
      activation,
      widthCorrection: false,
    })),
  ];
}

/** Measures generated cracks of known length with each pair, on grids and triangles. */
export function scorePairs(
  pairs: readonly NamedPair[],
  shapes = builtInShapes,
  onProgress?: (mollifier: string, fractionDone: number) => void,
): Scores {
  const random = seededRandom(SEED);
  const scoring = testCracks(random, [20, 45], { angles: 16, curved: 8 });
  const refined = LENGTHS.map((length) => testCracks(random, [length, length], { angles: 3, curved: 1 }));
  const groups = Map.groupBy(pairs, ({ mollifier, widthCorrection = true }) =>
    JSON.stringify([mollifier, widthCorrection]),
  );
  const scores = new Map<NamedPair, PairScore>();
  [...groups.values()].forEach((group, done) => {
    onProgress?.(parts.getName(group[0].mollifier), done / groups.size);
    scoreGroup(group, shapes, scoring, refined).forEach((score, n) => scores.set(group[n], score));
  });
  return {
    cracks: scoring.map(({ mesh, length, angle, turn }) => ({ mesh, length, angle, turn })),
    pairs: pairs.flatMap((pair) => scores.get(pair) ?? []),
  };
}

/** Pairs with one mollifier, which share each convolution. */
function scoreGroup(
  pairs: NamedPair[],
  shapes: Shapes,
  scoring: TestCrack[],
  refined: TestCrack[][],
): PairScore[] {
  const mollifier = chosenShape(shapes, 'mollifier', pairs[0].mollifier);
  const { widthCorrection = true } = pairs[0];
  const kernel = new Kernel(mollifier, 2);
  const activations = pairs.map(({ activation }) => chosenShape(shapes, 'activation', activation));
  activations.forEach(checkActivation);
  const bandCost = (n: number, band: ReferenceBand): number =>
    pairs[n].normalisation === 'paper' ? PAPER_BAND_COST : checkedBandCost(kernel, band, activations[n]);
  /** For each pair, what it gives at one ε. */
  const trials = (cracks: TestCrack[], epsilon: number): Trial[] => {
    const measured = cracks.map((crack) => {
      const smoothed = smooth(crack, { kernel, epsilon, widthCorrection, resolution: RESOLUTION });
      const { lattice, band } = smoothed;
      const errors = activations.map(
        ({ at }, n) => (lattice.sum(at) * smoothed.scale(bandCost(n, band))) / crack.length - 1,
      );
      return { band, errors };
    });
    return pairs.map((_, n) => {
      const errors = measured.map(({ errors }) => errors[n]);
      return { epsilon, errors, error: Math.max(...errors.map(Math.abs)), band: measured[0].band };
    });
  };
  const atEpsilon = EPSILONS.map((epsilon) => trials(scoring, epsilon));
  const atLength = refined.map((cracks, level) =>
    MULTIPLES.map((multiple) => trials(cracks, multiple * intermediateEpsilon(LENGTHS[level]))),
  );

  return pairs.map(({ name, normalisation = 'band' }, n) => {
    const bestOf = (all: Trial[][]): Trial =>
      all.map((trial) => trial[n]).reduce((best, trial) => (trial.error < best.error ? trial : best));
    const { epsilon, error, errors, band } = bestOf(atEpsilon);
    const byLength = atLength
      .map(bestOf)
      .map(({ epsilon, error }, level) => ({ length: LENGTHS[level], epsilon, error }));
    return {
      name,
      mollifier: mollifier.setting,
      activation: activations[n].setting,
      normalisation,
      widthCorrection,
      worstError: error,
      epsilon,
      rate: -slope(byLength.map(({ length, error }) => [Math.log(length), Math.log(error)])),
      shortCrackCost: kernel.cellCost(band, activations[n].at) / bandCost(n, band),
      errors,
      byEpsilon: atEpsilon.map((trial) => ({ epsilon: trial[n].epsilon, error: trial[n].error })),
      byLength,
      curves: { mollifier: curve(mollifier, 1), activation: curve(activations[n], 1.5) },
    };
  });
}

interface Trial {
  readonly epsilon: number;
  readonly errors: number[];
  /** The worst of them. */
  readonly error: number;
  /** That of the first crack, on a grid. */
  readonly band: ReferenceBand;
}

/** Of the least-squares line. */
function slope(points: number[][]): number {
  const middle = points.reduce((sum, [x]) => sum + x, 0) / points.length;
  const moment = (axis: number): number =>
    points.reduce((sum, point) => sum + (point[0] - middle) * point[axis], 0);
  return moment(1) / moment(0);
}

function curve({ at }: Shape, end: number): [number, number][] {
  const xs = Array.from({ length: 100 }, (_, k) => ((k + 0.5) * end) / 100);
  const top = Math.max(...xs.map((x) => at(x))) || 1;
  return xs.map((x) => [x, at(x) / top]);
}
