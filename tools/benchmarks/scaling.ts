// How time and memory per solve grow with the unknowns: node tools/benchmarks/scaling.ts [panel|cube|tetrahedra[:N,N…]]…
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Study } from '@eigenfracture/study';
import { measureCli } from './measurement.ts';

interface SolveMeasurement {
  readonly unknowns: number;
  /** Time of setup and solve. */
  readonly seconds: number;
  /** Peak resident memory of the process. */
  readonly bytes: number;
}

function measurePanel(n: number): SolveMeasurement {
  const { result, bytes } = measureCli(
    `panel --meshes ${n} --models eigenerosion --no-report`.split(' '),
    (outputDirectory) =>
      (JSON.parse(readFileSync(join(outputDirectory, 'study.json'), 'utf8')) as Study).rows[0].seconds,
  );
  return { unknowns: 2 * (n + 1) ** 2, seconds: result, bytes };
}

function measureSolid(shape: string, n: number): SolveMeasurement {
  console.error(`${shape} ${n}…`);
  const script = join(import.meta.dirname, 'solve-cube.ts');
  return JSON.parse(
    execFileSync(process.execPath, [script, shape, `${n}`], { encoding: 'utf8' }),
  ) as SolveMeasurement;
}

const FAMILIES = new Map([
  ['panel', { sizes: [790, 2500], measureSolve: measurePanel }],
  ['cube', { sizes: [60, 128], measureSolve: (n: number) => measureSolid('grid', n) }],
  ['tetrahedra', { sizes: [32, 69], measureSolve: (n: number) => measureSolid('tetrahedra', n) }],
]);

const selectedFamilies = (process.argv.length > 2 ? process.argv.slice(2) : [...FAMILIES.keys()]).map(
  (argument) => {
    const [name, sizeList] = argument.split(':');
    const family = FAMILIES.get(name);
    const sizes = sizeList?.split(',').map(Number) ?? family?.sizes;
    if (family && sizes.every((n) => Number.isInteger(n) && n > 0))
      return { name, sizes, measureSolve: family.measureSolve };
    console.error(
      `"${argument}" is not one of ${[...FAMILIES.keys()].join(', ')}, or one with sizes, as in cube:30,64.`,
    );
    return process.exit(2);
  },
);

for (const { name, sizes, measureSolve } of selectedFamilies) {
  const measurements = sizes.map((n) => measureSolve(n));
  console.log(`\n${name}`);
  console.table(
    measurements.map(({ unknowns, seconds, bytes }, k) => ({
      'cells along a side': sizes[k],
      unknowns,
      seconds: Number(seconds.toPrecision(3)),
      'peak GB': Number((bytes / 1e9).toPrecision(3)),
    })),
  );
  if (measurements.length < 2) continue;
  const [first, last] = [measurements[0], measurements[measurements.length - 1]];
  const formatGrowthPerDecade = (key: keyof SolveMeasurement): string =>
    ((last[key] / first[key]) ** (1 / Math.log10(last.unknowns / first.unknowns))).toFixed(1);
  console.log(
    `Ten times the unknowns take ${formatGrowthPerDecade('seconds')} times the time and ${formatGrowthPerDecade('bytes')} times the memory.`,
  );
}
