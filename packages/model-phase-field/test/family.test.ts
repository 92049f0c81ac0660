import { orthotropic, Simulation, type Analysis, type Problem } from '@eigenfracture/core';
import { describe, expect, it, vi } from 'vitest';
import { defineDegradation, defineDissipation, defineSplit, phaseField } from '../src/index.js';
import { splits } from '../src/parts/splits.js';
import {
  bar,
  follow,
  forceOf,
  group,
  material,
  notched,
  onset,
  ramp,
  run,
  times,
  type Options,
} from './specimens.js';

const { E, nu, Gc } = material;
const strength = 0.5;
const strong = { ...material, strength };
/** Too short for its damage to localise. Its section is 1/10. */
const stub = (changes: Partial<Problem> = {}) => bar([0.1, 0.1], [2, 2], { material: strong, ...changes });
const peakOf = (problem: Problem, options: Options) =>
  Math.max(...follow(new Simulation(problem, phaseField(options)), 40, 25).map(forceOf));

describe('the strength', () => {
  it('gives the lengths of AT1 and AT2, unless one is given', () => {
    const lengthOf = (options: Options) => new Simulation(stub(), phaseField(options)).settings.length;
    const irwin = (E * Gc) / strength ** 2;
    expect(lengthOf({ variant: 'AT1' })).toBeCloseTo((3 / 8) * irwin, 6);
    expect(lengthOf({})).toBeCloseTo((27 / 256) * irwin, 6);
    expect(lengthOf({ length: 0.3 })).toBe(0.3);
    expect(peakOf(stub(), {}) / (0.1 * strength)).toBeCloseTo(1, 2);
  });

  it.each<Analysis>(['plane-stress', 'plane-strain'])(
    'is where a bar in %s leaves its elastic stage',
    (analysis) => {
      for (const variant of ['AT1', 'cohesive'] as const)
        for (const split of ['none', 'spectral', 'no-tension'])
          expect(onset(stub({ analysis }), { variant, split }) / (0.1 * strength)).toBeCloseTo(1, 3);
    },
  );

  it.each(['AT1', 'cohesive'] as const)('is that of the weakest cells with %s', (variant) => {
    const materialFields = { strength: (x: number) => (x < 10 ? 0.5 : 0.7) };
    const problem = bar([20, 0.1], [60, 1], { materialFields });
    expect(onset(problem, { variant }) / (0.1 * 0.5)).toBeCloseTo(1, 2);
  });

  it('is that along axis 1 of an orthotropic bar, which takes no split', () => {
    const problem = stub({
      material: { ...strong, ...orthotropic({ E1: 400, E2: 30, G12: 20, nu12: 0.3 }) },
    });
    expect(onset(problem, { variant: 'cohesive', split: 'none' }) / (0.1 * strength)).toBeCloseTo(1, 3);
    expect(() => onset(problem, { variant: 'cohesive' })).toThrow(/orthotropic.*split: none/);
  });

  it('is reached by cooling between grips, and in a round bar', () => {
    const cooled = stub({ material: { ...strong, expansion: 1e-5 }, temperature: times(-1) });
    const boundary = cooled.boundary.map((entry) => ({ ...entry, displacement: [0] }));
    expect(onset({ ...cooled, boundary }, { variant: 'cohesive' }) / (0.1 * strength)).toBeCloseTo(1, 3);
    const { mesh } = cooled;
    const ends = ['top', 'bottom'].map((name, k) => ({
      name,
      nodes: group(mesh, name),
      displacement: [undefined, times(1 - k)],
    }));
    const round = stub({ analysis: 'axisymmetric', boundary: ends });
    expect(onset(round, { variant: 'cohesive' }) / (Math.PI * 0.01 * strength)).toBeCloseTo(1, 3);
  });

  it('must be there for the cohesive variant', () => {
    expect(() => onset(stub({ material }), { variant: 'cohesive' })).toThrow(/needs the tensile strength/);
  });
});

describe('a cohesive bar', () => {
  /** Stress over strength, against the opening over Gc/σc. The third is from Cornelissen, Hordijk and Reinhardt (1986). */
  const laws = {
    linear: (w: number) => Math.max(0, 1 - w / 2),
    exponential: (w: number) => Math.exp(-w),
    cornelissen: (w: number, r = Math.min(1, w / 5.1361)) =>
      (1 + (3 * r) ** 3) * Math.exp(-6.93 * r) - 28 * r * Math.exp(-6.93),
  };
  it.each([
    ['linear', 200],
    ['exponential', 50],
    ['cornelissen', 50],
  ] as const)('follows the %s law within 0.03 of its strength', (softening, cells) => {
    const problem = bar([0.7, 0.1], [cells, 1], { material: strong });
    const steps = follow(
      new Simulation(problem, phaseField({ variant: 'cohesive', softening, length: 0.1 })),
      12,
    );
    for (const step of steps) {
      const stress = forceOf(step) / 0.1;
      const opening = step.t - (0.7 * stress) / E;
      expect(Math.abs(stress / strength - laws[softening]((opening * strength) / Gc))).toBeLessThan(0.03);
    }
    expect(forceOf(steps[steps.length - 1])).toBeLessThan(0.011 * 0.1 * strength);
  });
});

it.each([-1, 0, 1, 2])('the star-convex split with γ = %d has its compressive strength', (gamma) => {
  const boundary = stub().boundary.map((entry, k) => ({ ...entry, displacement: [times(k - 1)] }));
  const length = 0.5;
  // In uniaxial stress, W − W_cracked = σ²/2E (1 − (1 + γ)(1 − 2ν)/3).
  const exact = Math.sqrt((3 * E * Gc) / (8 * length) / (1 - ((1 + gamma) * (1 - 2 * nu)) / 3));
  expect(
    onset(stub({ boundary }), { variant: 'AT1', split: 'star-convex', gamma, length }) / (0.1 * exact),
  ).toBeCloseTo(1, 3);
});

it.each(['spectral', 'star-convex'])('the %s split is the law that it tells the engine', (name) => {
  const law = splits[name].law({ gamma: 0.7 })!;
  const [a, b, c] = law.compressive!;
  const values = [-1.3, -0.4, 0, 0.7, 1.9];
  const shortening = (strain: number) => Math.min(strain, 0) ** 2;
  for (const [x, y, z] of values.flatMap((p) => values.flatMap((q) => values.map((r) => [p, q, r])))) {
    expect(law(Float64Array.of(x, y, z, 0, 0, 0), 1.5, 0.8, new Float64Array(6))).toBeCloseTo(
      ((a * 1.5 + b * 0.8) / 2) * shortening(x + y + z) +
        c * 0.8 * (shortening(x) + shortening(y) + shortening(z)),
      12,
    );
  }
});

describe('a crack across a strip', () => {
  const cost = (options: Options, dimension = 2, changes: Partial<Problem> = {}) => {
    const points =
      dimension === 2
        ? [
            [0.5, 0],
            [0.5, 1],
          ]
        : [
            [0.5, 0, 0],
            [0.5, 1, 0],
            [0.5, 1, 1],
            [0.5, 0, 1],
          ];
    const problem = bar([1, 1, 1].slice(0, dimension), [401, 1, 1].slice(0, dimension), {
      cracks: [{ points }],
      ...changes,
    });
    return new Simulation(problem, phaseField({ length: 0.08, ...options })).initialFracture / Gc;
  };

  it('costs Gc with any dissipation, to within the band of cells', () => {
    for (const shape of [(d: number) => 5 * d ** 1.5, Math.sin, (d: number) => d * (2 - d)])
      expect(Math.abs(cost({ dissipation: defineDissipation({ shape }) }) - 1.01)).toBeLessThan(0.01);
  });

  it('costs Gc along the plane of an anisotropy, and the ratio times that across it', () => {
    const near = (found: number, exact: number) => expect(Math.abs(found / exact - 1)).toBeLessThan(0.02);
    near(cost({ variant: 'AT1', anisotropy: { ratio: 2, angle: 90 } }), 1);
    near(cost({ variant: 'AT1', anisotropy: { ratio: 2 } }), 2);
    near(cost({ variant: 'AT1', anisotropy: { ratio: 2, normal: [0, 3, 4] } }, 3), 2);
    const fibres = { ...material, ...orthotropic({ E1: 400, E2: 30, G12: 20, nu12: 0.3, angle: 90 }) };
    near(cost({ variant: 'AT1', anisotropy: { ratio: 2 } }, 2, { material: fibres }), 1);
    expect(() => cost({ anisotropy: { ratio: 2 } }, 3)).toThrow(/"normal" with 3 components/);
  });
});

it.each([30, -30])('a crack turns towards a weak plane at %d°', (angle) => {
  const problem = notched(24, [0, 1]);
  const [{ damage }] = run(
    problem,
    { variant: 'AT1', length: 0.08, anisotropy: { ratio: 3, angle } },
    [0.016],
  );
  const edge = [...group(problem.mesh, 'right')].reduce((a, b) => (damage[b] > damage[a] ? b : a));
  const slope = (problem.mesh.coordinates[2 * edge + 1] - 0.5) / 0.5;
  expect(Math.abs((Math.atan(slope) * 180) / Math.PI - angle)).toBeLessThan(10);
});

describe('a part of your own', () => {
  const sameAs = (mine: Options, builtIn: Options, problem: Problem, to: number) => {
    const [found, expected] = [mine, builtIn].map((options) =>
      run(problem, { length: 0.25, tolerance: 1e-6, ...options }, ramp(to, 3)),
    );
    expected.forEach((step, i) => {
      expect(found[i].status).toBe('converged');
      expect(found[i].potential / step.potential).toBeCloseTo(1, 4);
    });
  };

  it('gives what the fast path does, for a degradation that is all but quadratic', () => {
    const degradation = defineDegradation({ shape: (d) => (1 - d) ** 2.000001 });
    for (const variant of ['AT1', 'AT2'] as const)
      sameAs({ variant, degradation }, { variant }, notched(8, [0, 1]), 0.012);
  });

  it.each<Analysis>(['plane-strain', 'plane-stress'])(
    'gives the spectral split from its energy alone, in %s',
    (analysis) => {
      const split = defineSplit({
        energy: (strains, { lambda, mu }) =>
          strains.reduce(
            (sum, e) => sum + mu * Math.min(e, 0) ** 2,
            (lambda / 2) * Math.min(strains[0] + strains[1] + strains[2], 0) ** 2,
          ),
      });
      sameAs({ split }, { split: 'spectral' }, { ...notched(8, [1, 0.3], true), analysis }, 0.024);
    },
  );

  it.each<Analysis>(['plane-strain', 'plane-stress'])(
    'keeps converging once a crack is open, in %s',
    (analysis) => {
      // As W − W₊ it has rounding where it should vanish, and its cracks sit at its kink.
      const split = defineSplit({
        energy([a, b, c], { lambda, mu }) {
          const deviatoric = mu * (a * a + b * b + c * c - (a + b + c) ** 2 / 3);
          const driving = (lambda / 2 + mu / 3) * Math.max(a + b + c, 0) ** 2 + deviatoric;
          return (lambda / 2) * (a + b + c) ** 2 + mu * (a * a + b * b + c * c) - driving;
        },
      });
      sameAs({ split }, { split: 'volumetric' }, { ...notched(6, [0, 1]), analysis }, 0.05);
    },
  );

  it('breaks at its exact strength although it starts flat', () => {
    // With g = 3v² − 2v³ and AT2, damage starts when 6W = Gc/ℓ, and the stress goes on rising to its peak.
    const degradation = defineDegradation({ shape: (d) => 3 * (1 - d) ** 2 - 2 * (1 - d) ** 3 });
    const strain = Math.sqrt(Gc / (3 * E * 0.5));
    const [below, above] = run(stub(), { degradation, length: 0.5 }, [0.095 * strain, 0.11 * strain]);
    expect(below.damage[0]).toBeLessThan(1e-3);
    expect(above.damage[0]).toBeCloseTo(1 - 1 / 1.1 ** 2, 3);
    expect(peakOf(stub(), { degradation }) / (0.1 * strength)).toBeCloseTo(1, 2);
  });

  it.each<[Options, RegExp]>([
    [
      { degradation: defineDegradation({ name: 'mine', shape: (d) => d * d }) },
      /mine goes from 0 .* from 1, intact/,
    ],
    [{ degradation: defineDegradation({ shape: (d) => (1 - d) * (1 + 2 * d) }) }, /rises near d = 0.001/],
    [{ degradation: defineDegradation({ shape: (d) => Math.sqrt(1 - 2 * d) }) }, /gave NaN at d = 1/],
    [{ degradation: defineDegradation({ shape: (d) => 1 - d * d }), variant: 'AT1' }, /starts flat/],
    [{ degradation: 'cohesive' }, /needs a dissipation with an elastic stage/],
    [{ dissipation: defineDissipation({ shape: (d) => 1 + d }) }, /intact body would have a cost/],
    [{ dissipation: defineDissipation({ shape: (d) => d * (1 - d) }) }, /does not rise near d = 0.501/],
    [{ split: defineSplit({ energy: ([, , e], { mu }) => -mu * Math.min(e, 0) }) }, /square of the strain/],
    [{ split: defineSplit({ energy: ([, e], { mu }) => mu * e * e }) }, /not convex/],
    [
      { split: defineSplit({ energy: ([e], { mu }) => 2 * mu * Math.max(e, 0) ** 2 }) },
      /nothing would break/,
    ],
    [{ gamma: 1 }, /belongs to "split: star-convex"/],
    [{ softening: 'linear' }, /belongs to "variant: cohesive"/],
    [{ variant: 'cohesive', stationaryStudy: true }, /only isotropic AT1 and AT2/],
  ])('is refused with the reason: %#', (options, reason) => {
    expect(() => new Simulation(stub(), phaseField(options))).toThrow(reason);
  });
});

describe('warnings', () => {
  const warningsOf = (cells: number[], length: number) => {
    const warnings: string[] = [];
    const problem = bar([1, 1], cells, {
      cracks: [
        {
          points: [
            [0.5, 0],
            [0.5, 0.5],
          ],
        },
      ],
    });
    new Simulation(problem, phaseField({ length }), { warn: (text) => warnings.push(text) }).step(0.03);
    return warnings;
  };

  it('measure cells across the crack', () => {
    expect(warningsOf([5, 100], 0.1)).toEqual([
      expect.stringMatching(/does not resolve the length 0.1.* 0.200 across/),
    ]);
    expect(warningsOf([25, 6], 0.1)).toEqual([]);
  });

  it('name a length that is too large for a softening law, whose path is refused', () => {
    const warn = vi.fn();
    const simulation = new Simulation(
      stub({ mesh: bar([3, 3], [2, 2]).mesh }),
      phaseField({ variant: 'cohesive', split: 'none', length: 3 }),
      { warn },
    );
    // The linear law needs ℓ < 2 E Gc / πσc² = 1.44.
    expect(warn).toHaveBeenCalledWith(expect.stringMatching(/Lower the length to 1.4 /));
    expect(() => simulation.step({ follow: 10 })).toThrow(/makes damage jump/);
  });

  it('name a length that is larger than the body', () => {
    expect(warningsOf([5, 5], 100)).toEqual([expect.stringMatching(/length 100 .*larger than the body/)]);
  });
});
