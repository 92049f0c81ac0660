import { globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export interface Outcome {
  readonly status: string;
  readonly stepCount: number;
  readonly peakForce?: number;
  readonly dissipated?: number;
}

/** An entry of runs.json. Its key is the output directory. */
export interface StoredCommand {
  readonly args: readonly string[];
  /** For `compare` and `sweep`: the prefix of the subdirectory whose run is interrupted. */
  readonly interruptedRun?: string;
  /** SIGINT by default. */
  readonly signal?: string;
  readonly expected?: Readonly<Record<string, Outcome>>;
}

/** The outcome of each run in `outputDirectory`, by its relative path. */
export function readOutcomes(outputDirectory: string): Record<string, Outcome> {
  const entries = globSync('**/summary.json', { cwd: outputDirectory }).map((path) => {
    const { status, steps, peak, dissipated } = JSON.parse(readFileSync(join(outputDirectory, path), 'utf8'));
    return [dirname(path), { status, stepCount: steps?.done, peakForce: peak?.force, dissipated }];
  });
  return Object.fromEntries(entries);
}
