import { converge, type ConvergenceEnded } from '@eigenfracture/run';
import { explain, failureWith, statusOf } from '../failure.js';
import { breakable } from '../interrupt.js';
import type { CaseOptions, JsonOption } from '../options.js';
import { formatDuration, formatNumber } from '../terminal/format.js';
import { print } from '../terminal/messages.js';
import { formatFacts, formatTable } from '../terminal/table.js';
import { onThisMachine } from './host.js';
import { Narrator } from './narrator.js';
import { printRecord } from './run-case.js';

/** The `converge` command. */
export async function convergeCase(file: string, options: CaseOptions & JsonOption): Promise<void> {
  const narrator = new Narrator();
  for await (const event of converge(file, { ...onThisMachine(options), interruptible: breakable })) {
    if (event.type !== 'convergence') {
      narrator.tell(event);
      continue;
    }
    if (options.json) printRecord(event.record);
    else print(describeStudy(event));
    if (event.failure) throw failureWith(statusOf(event.failure), explain(event.failure));
  }
}

function describeStudy({ rows, whole, peak, peakOf = 'force', note, files }: ConvergenceEnded): string {
  const table = formatTable(
    ['level', 'cells', 'h', 'epsilon', 'peak', ...(whole ? ['dissipated'] : []), 'time'],
    rows.map((row, i) => [
      i + 1,
      row.cells,
      row.h,
      row.epsilon,
      row.peak === undefined ? '-' : formatNumber(row.peak, 5),
      ...(whole ? [row.dissipated] : []),
      formatDuration(row.seconds ?? 0),
    ]),
  );
  if (!peak) return `${table}\n\n${formatFacts([['limit', `none. ${note}`]], files)}`;
  const errorPercent = formatNumber((100 * (peak.high - peak.limit)) / peak.limit, 2);
  const facts = [
    ['limit', `${peakOf} = ${formatNumber(peak.limit)} ± ${errorPercent} %`],
    ['interval', `${formatNumber(peak.low)} to ${formatNumber(peak.high)}`],
    ['rate in h', `${formatNumber(peak.rate, 2)}. ${note}`],
  ] as const;
  return `${table}\n\n${formatFacts(facts, files)}`;
}
