import {
  getCellSize,
  InputError,
  Simulation,
  subdivideMesh,
  type Mesh,
  type Problem,
} from '@eigenfracture/core';
import type { Case } from '@eigenfracture/io';
import type { Entry, Job } from '../job.js';
import { canFollow, isPastPeak } from '../run/peak.js';

/** Steps along the whole path, of which a level takes the first few. */
const PATH_STEPS = 100;

/** The case on finer and finer meshes, with the model's length tied to the size of the cells. */
export class RefinementSequence {
  /** ε goes with this power of h. */
  readonly exponent: number;
  /** The order in h of the peak's error, if the model declares it. */
  readonly rate?: number;
  /** Whether the levels take the case's own steps. */
  readonly whole: boolean;
  /** The model's options that the study sets. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The size of the first level's cells at cracks, if the mesh adapts. */
  private readonly adapted?: number;
  /** The option that sets the model's length, its value on the first level, and the other names of that option. */
  private readonly length?: {
    readonly option: string;
    readonly value: number;
    readonly aliases: readonly string[];
  };

  /** @param meshes Those that `job`'s case was read with. */
  constructor(
    private readonly job: Job,
    private readonly meshes: Map<string, Mesh>,
    whole = false,
  ) {
    const { problem, steps } = job.userCase;
    const [{ definition, model }] = job.entries;
    const { lengths = ['epsilon'], exponent = 0.5, rate, options } = definition.convergence ?? {};
    if (model.simulate) {
      throw new InputError(
        `The model ${model.name} makes its own mesh, so finer ones change nothing. Vary its options with "sweep".`,
      );
    }
    const simulation = new Simulation(problem, model, { memory: job.options.memory });
    if (problem.adapt) this.adapted = simulation.settings.cellSize as number;
    const given = lengths.find((name) => model.options[name] !== undefined);
    const option = given ?? lengths[0];
    const value = simulation.settings[option];
    const hasLength = typeof value === 'number' && option in definition.options.shape;
    // A length that follows from a strength belongs to the material.
    const isHeld = hasLength && !given && hasStrength(problem);
    if (hasLength) this.length = { option, value, aliases: lengths };
    this.exponent = hasLength && !isHeld ? exponent : 0;
    this.rate = isHeld ? undefined : rate;
    const open = Object.entries(options ?? {}).filter(([name]) => model.options[name] === undefined);
    this.options = this.exponent > 0 ? Object.fromEntries(open) : {};
    const turnsBack = steps.some((t, i) => Math.abs(t) < Math.abs(steps[i - 1]) || t * steps[i - 1] < 0);
    this.whole = whole || turnsBack || !canFollow(simulation);
  }

  /** The job of each level, in order. */
  next(level: number): Job {
    const { job, meshes, length } = this;
    const { storage, set } = job.options;
    if (level > 0) for (const [key, mesh] of meshes) meshes.set(key, subdivideMesh(mesh));
    // Read again, so that boxes, regions and material fields are taken on the new mesh.
    const read =
      level > 0
        ? storage.readCase(job.userCase.file, { overrides: set, meshes, warn: () => undefined })
        : job.userCase;
    const adapt = this.adapted && { size: this.adapted / 2 ** level };
    const userCase = adapt
      ? { ...read, problem: { ...read.problem, adapt }, values: { ...read.values, adapt } }
      : read;
    const [entry] = job.entries;
    const others = Object.entries(entry.model.options).filter(([name]) => !length?.aliases.includes(name));
    const own = length && {
      [length.option]: Number((length.value * 2 ** (-level * this.exponent)).toPrecision(6)),
    };
    const entries: Entry[] = [
      { ...entry, model: entry.definition({ ...Object.fromEntries(others), ...this.options, ...own }) },
    ];
    return this.whole
      ? { ...job, userCase, entries }
      : { ...job, userCase: alongPath(userCase), entries, shouldEndPath: isPastPeak };
  }
}

/** A path sets out the way that t has gone before. */
function alongPath(userCase: Case): Case {
  const first = userCase.steps.find((t) => t !== 0) ?? 1;
  const start = first < 0 ? [{ to: first / 100, count: 1 }] : [];
  const stages = [...start, { follow: PATH_STEPS }];
  return {
    ...userCase,
    stages,
    steps: start.map(({ to }) => to),
    values: { ...userCase.values, steps: stages },
  };
}

function hasStrength({ material, materialFields, regions = [] }: Problem): boolean {
  return [{ material, materialFields }, ...regions].some(
    (part) => (part.material.strength ?? part.materialFields?.strength) !== undefined,
  );
}

/** The size that a tenth of the cells fall below, as a mesh is finest where it is to crack. */
export function fineCellSize(mesh: Mesh): number {
  const sizes = Float64Array.from({ length: mesh.grid ? 1 : mesh.cellCount }, (_, cell) =>
    getCellSize(mesh, cell),
  );
  return Number(sizes.sort()[Math.floor(sizes.length / 10)].toPrecision(6));
}
