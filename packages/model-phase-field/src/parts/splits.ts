import { isotropicLaw, type CrackedLaw } from '@eigenfracture/core';
import { z } from 'zod';
import { defineSplit, type PhaseFieldParts } from './define.js';

/**
 * W_cracked = (1 + γ) κ/2 ⟨tr ε⟩₋², with the bulk modulus κ = λ + 2μ/3: Vicentini, Zolesi, Carrara, Maurini and
 * De Lorenzis (2024). γ = 0 is the split of Amor, Marigo and Maurini (2009).
 */
function starConvex(gamma: number): CrackedLaw {
  const law: CrackedLaw = (strain, lambda, mu, stress, tangent) => {
    const trace = strain[0] + strain[1] + strain[2];
    const bulk = trace <= 0 ? (1 + gamma) * (lambda + (2 * mu) / 3) : 0;
    stress[0] = stress[1] = stress[2] = bulk * trace;
    stress[3] = stress[4] = stress[5] = 0;
    for (let k = 0; tangent && k < 18; k += 6) {
      tangent[k] = tangent[k + 1] = tangent[k + 2] = bulk;
      tangent[k + 3] = tangent[k + 4] = tangent[k + 5] = 0;
      for (let j = 18; j < 24; j++) tangent[k + j] = 0;
    }
    return (bulk * trace * trace) / 2;
  };
  return Object.assign(law, { compressive: [1 + gamma, (2 * (1 + gamma)) / 3, 0] as const });
}

/** Miehe, Welschinger and Hofacker (2010): W_cracked = λ/2 ⟨tr ε⟩₋² + μ Σ ⟨ε_k⟩₋², over the principal strains. */
const spectral = isotropicLaw((principal, lambda, mu, stress, tangent) => {
  const trace = principal[0] + principal[1] + principal[2];
  const closed = trace <= 0 ? lambda : 0;
  let energy = (closed * trace * trace) / 2;
  for (let k = 0; k < 3; k++) {
    const stiffness = principal[k] <= 0 ? 2 * mu : 0;
    energy += (stiffness * principal[k] * principal[k]) / 2;
    stress[k] = closed * trace + stiffness * principal[k];
    for (let l = 0; l < 3; l++) tangent[3 * k + l] = l === k ? closed + stiffness : closed;
  }
  return energy;
});

/**
 * Freddi and Royer-Carfagni (2010): the least W(ε − ε*) over openings ε* with no negative principal value. The axes
 * open in descending order until none is in tension. With n of them open, the others follow Hooke's law with
 * 2λμ / (nλ + 2μ) in place of λ.
 */
const noTension = isotropicLaw((principal, lambda, mu, stress, tangent) => {
  let [open, reduced, trace] = [0, lambda, principal[0] + principal[1] + principal[2]];
  while (open < 3 && reduced * trace + 2 * mu * principal[open] > 0) {
    trace = open === 0 ? principal[1] + principal[2] : open === 1 ? principal[2] : 0;
    reduced = (2 * lambda * mu) / (++open * lambda + 2 * mu);
  }
  let energy = 0;
  for (let k = 0; k < 3; k++) {
    stress[k] = k < open ? 0 : reduced * trace + 2 * mu * principal[k];
    energy += (stress[k] * principal[k]) / 2;
    for (let l = 0; l < 3; l++)
      tangent[3 * k + l] = k < open || l < open ? 0 : reduced + (l === k ? 2 * mu : 0);
  }
  return energy;
});

export const gamma = z.number().min(-1);

export const splits: PhaseFieldParts['split'] = {
  none: defineSplit({ name: 'none', summary: 'A crack carries nothing', law: () => undefined }),
  volumetric: defineSplit({
    name: 'volumetric',
    summary: 'A crack carries compressive pressure',
    law: () => starConvex(0),
  }),
  spectral: defineSplit({
    name: 'spectral',
    summary: 'A crack carries compressive principal strains',
    law: () => Object.assign(spectral, { compressive: [1, 0, 1] as const }),
  }),
  'star-convex': defineSplit({
    name: 'star-convex',
    summary: 'The volumetric split, with a compressive strength of your choice',
    options: z.object({
      gamma: gamma.default(0).describe('−1 is no split, 0 the volumetric one, and more is stronger'),
    }),
    law: (options) => starConvex(options.gamma),
  }),
  'no-tension': defineSplit({
    name: 'no-tension',
    summary: 'A crack carries compressive principal stresses, and the largest tensile one drives it',
    law: () => noTension,
  }),
};
