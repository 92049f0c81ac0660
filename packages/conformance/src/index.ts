import type { ModelDefinition } from '@eigenfracture/core';
import { costChecks } from './costs.js';
import { hygieneChecks } from './hygiene.js';
import { mechanicsChecks } from './mechanics.js';
import { refinementChecks } from './refinement.js';
import type { ModelAt } from './specimens.js';

export interface CheckResult {
  readonly name: string;
  readonly passed: boolean;
  /** What was measured, or what is wrong. */
  readonly detail: string;
}

/**
 * Puts a model, with these options, through every check, on small 2D specimens. If it has an option `epsilon`, the
 * checks set it to suit each mesh. A model that throws fails the check in which it does.
 */
export function checkModel(
  definition: ModelDefinition,
  options: Readonly<Record<string, unknown>> = {},
): CheckResult[] {
  const hasEpsilon = 'epsilon' in definition.options.shape;
  const modelAt: ModelAt = (epsilon) => definition({ ...options, ...(hasEpsilon && { epsilon }) });
  const checks = { ...costChecks, ...mechanicsChecks, ...hygieneChecks, ...refinementChecks };
  return Object.entries(checks).map(([name, run]) => {
    try {
      return { name, passed: true, detail: run(modelAt) };
    } catch (error) {
      return { name, passed: false, detail: error instanceof Error ? error.message : String(error) };
    }
  });
}
