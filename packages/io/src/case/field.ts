import { getNodeCoordinates, type Field, type Mesh } from '@eigenfracture/core';
import { formatPoint } from './box.js';
import { compileExpression } from './expression.js';
import type { CaseSource } from './source.js';
import type { Path } from './tree.js';

/** Beyond this many trials of an expression in both space and t, a fault is found when the run gets there. */
const MOST_TRIALS = 1_000_000;

/** Where and when a field applies. Without `nodes`, on the whole mesh. */
export interface Domain {
  readonly mesh: Mesh;
  readonly steps: readonly number[];
  readonly nodes?: ArrayLike<number>;
}

/** A number or an expression of the case as a field that is finite on its domain. */
export function readField(source: CaseSource, path: Path, value: number | string, domain: Domain): Field {
  if (typeof value === 'number') return value;
  const { mesh, nodes } = domain;
  // Along an equilibrium path, no t is known beforehand.
  const steps = domain.steps.length > 0 ? domain.steps : [1];
  const { evaluate, variables } = source.at(path, () => compileExpression(value));
  const variesInSpace = ['x', 'y', 'z'].some((name) => variables.has(name));

  const field = (x: number, y: number, z: number, t: number): number => {
    const result = evaluate(x, y, z, t);
    if (Number.isFinite(result)) return result;
    const place = variesInSpace ? ` at ${formatPoint([x, y, z].slice(0, mesh.dimension))}` : '';
    const time = variables.has('t') ? ` when t = ${t}` : '';
    const fix = 'Look for a division by zero, or the root or logarithm of a negative number.';
    throw source.error(path, `"${value}" is ${result}${place}${time}. ${fix}`);
  };
  if (variables.size === 0) return field(0, 0, 0, 0);

  const nodeCount = variesInSpace ? (nodes?.length ?? mesh.nodeCount) : 1;
  const stride = Math.ceil((nodeCount * steps.length) / MOST_TRIALS);
  const times = variables.has('t') ? steps.filter((_, i) => (steps.length - 1 - i) % stride === 0) : [0];
  for (let i = 0; i < nodeCount; i++) {
    const [x, y, z = 0] = getNodeCoordinates(mesh, nodes?.[i] ?? i);
    for (const t of times) field(x, y, z, t);
  }
  return field;
}

/** An expression that may use only these variables. Without any, it is its value. */
export function readFunction(
  source: CaseSource,
  path: Path,
  text: string,
  allowed: readonly string[],
): number | ((x: number, y: number, z?: number) => number) {
  const { evaluate, variables } = source.at(path, () => compileExpression(text));
  const other = [...variables].find((name) => !allowed.includes(name));
  if (other) throw source.error(path, `This cannot depend on ${other}, only on ${allowed.join(', ')}.`);
  return variables.size === 0 ? evaluate(0, 0, 0, 0) : (x, y, z = 0) => evaluate(x, y, z, 0);
}
