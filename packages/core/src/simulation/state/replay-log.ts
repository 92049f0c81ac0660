import type { SerializedState } from '../../fem/model.js';
import { addPrefix, selectPrefix } from './prefix.js';

/** The maximum number of iterations that a restored simulation replays. */
const MAX_REPLAYED_ITERATIONS = 32;
const PREFIX = 'replay.';

/**
 * The loads since the solvers were last reset, and the state before them. A reused factor affects the last digits,
 * yet factorising at every step dominates the cost of a cheap step. So cheap steps share their factors, and a restored
 * simulation reproduces those factors by replaying the steps.
 */
export class ReplayLog {
  private readonly initialState: SerializedState;

  /** Copies `initialState`, as a model may return or adopt the arrays that it mutates. */
  constructor(
    initialState: SerializedState,
    readonly loads: number[] = [],
    private iterationCount = 0,
  ) {
    this.initialState = copyArrays(initialState);
  }

  /** Undefined if `saved` holds no log. */
  static deserialize(saved: SerializedState): ReplayLog | undefined {
    const { loads, iterations, ...initialState } = selectPrefix(PREFIX, saved) ?? {};
    return loads && new ReplayLog(initialState, [...loads], iterations[0]);
  }

  getInitialState(): SerializedState {
    return copyArrays(this.initialState);
  }

  /** Adds a step, and returns whether the log is still within `MAX_REPLAYED_ITERATIONS`. */
  add(t: number, iterationCount: number): boolean {
    this.loads.push(t);
    return (this.iterationCount += Math.max(1, iterationCount)) <= MAX_REPLAYED_ITERATIONS;
  }

  serialize(): SerializedState {
    const { initialState, loads, iterationCount } = this;
    return addPrefix(PREFIX, copyArrays({ ...initialState, loads, iterations: [iterationCount] }));
  }
}

function copyArrays(arrays: Readonly<Record<string, ArrayLike<number>>>): SerializedState {
  return Object.fromEntries(Object.entries(arrays).map(([name, values]) => [name, new Float64Array(values)]));
}
