import { InputError, Simulation } from '@eigenfracture/core';
import { assessClaims } from './claims.js';
import { MeshStudy, type MeshResult, type PanelMethod } from './mesh-study.js';
import { checkPanel, meshPanel, PAPER_MESHES, PAPER_PANEL } from './panel.js';
import { fitRates } from './rates.js';
import type { CrackSnapshot, Panel, Study } from './study.js';
import { criticalGc, exactElasticPotential, printedElasticPotential } from './westergaard.js';

export interface StudyOptions {
  /** Changes to the paper's panel. */
  readonly panel?: Partial<Panel>;
  /** Cells along a side; by default the paper's five meshes. */
  readonly meshes?: readonly number[];
  /** Used on every mesh, in place of ε_h. */
  readonly epsilon?: number;
  /** As for a simulation. */
  readonly threads?: number;
  /** Called before each solution. */
  readonly onProgress?: (progress: {
    model: string;
    n: number;
    epsilon: number;
    fractionDone: number;
  }) => void;
}

/** For progress only: how many solutions a search takes, and the cost of each against a linear solve. */
const SEARCH_SOLUTIONS = 5;
const ITERATED_COST = 4;
/** About ε_h on the paper's coarsest mesh. */
const WARM_UP_EPSILON = { cells: 0.13, nodes: 0.004 };

/** The paper's convergence study, with each method's crack on its finest mesh. */
export function runPanelStudy(
  methods: readonly PanelMethod[],
  options: StudyOptions = {},
): { study: Study; cracks: CrackSnapshot[] } {
  const { epsilon, onProgress } = options;
  const panel = { ...PAPER_PANEL, ...options.panel };
  const meshes = [...new Set(options.meshes ?? PAPER_MESHES)].sort((a, b) => a - b);
  checkPanel(panel, meshes);
  if (epsilon !== undefined && !(epsilon > 0 && Number.isFinite(epsilon))) {
    throw new InputError(`epsilon must be positive, not ${epsilon}.`);
  }

  const tasks = meshes.flatMap((n) =>
    methods.map((method) => {
      const iterated = method.crack === 'nodes';
      const solutions = iterated && epsilon === undefined ? SEARCH_SOLUTIONS : 1;
      return { method, n, solutions, cost: n * n * solutions * (iterated ? ITERATED_COST : 1) };
    }),
  );
  const total = tasks.reduce((sum, { cost }) => sum + cost, 0);
  const byMethod = new Map<PanelMethod, MeshResult[]>();
  // Code runs slowly until it is compiled, which would be charged to the coarsest mesh.
  for (const method of meshes.length > 1 ? methods : []) {
    const { problem } = meshPanel(PAPER_PANEL, PAPER_MESHES[0], method.crack);
    for (let round = 0; round < 3; round++)
      new Simulation(problem, method.model(WARM_UP_EPSILON[method.crack])).step(1);
  }
  let done = 0;
  for (const { method, n, solutions, cost } of tasks) {
    let solved = 0;
    const onSolve = (at: number): void => {
      const share = Math.min(solved++, solutions - 1) / solutions;
      onProgress?.({ model: method.name, n, epsilon: at, fractionDone: (done + share * cost) / total });
    };
    const study = new MeshStudy(panel, method, n, onSolve, options.threads);
    const results = byMethod.getOrInsert(method, []);
    const coarserRows = results.flatMap(({ rows }) => rows);
    results.push(method.crack === 'cells' ? study.eroded(epsilon) : study.smeared(coarserRows, epsilon));
    done += cost;
  }

  const results = [...byMethod.values()].flat();
  const unordered = results.flatMap(({ rows }) => rows);
  const rows = [...Map.groupBy(unordered, ({ model }) => model).values()].flat();
  const Gc = criticalGc(panel);
  const exact = {
    elasticPotential: exactElasticPotential(panel),
    printedElasticPotential: printedElasticPotential(panel),
    fracture: Gc * panel.crackLength,
  };
  const measured = {
    formatVersion: 1 as const,
    parameters: { ...panel, Gc },
    exact,
    epsilon,
    rows,
    failures: results.flatMap(({ failure }) => failure ?? []),
    rates: fitRates(rows, panel.crackLength, exact.elasticPotential + exact.fracture),
    curves: results.map(({ curve }) => curve),
  };
  return {
    study: { ...measured, claims: assessClaims(measured, methods) },
    cracks: [...byMethod.values()].flatMap((own) => own.findLast(({ crack }) => crack)?.crack ?? []),
  };
}
