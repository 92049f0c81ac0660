import { readFileSync } from 'node:fs';
import { formatError, loadColumns } from '@eigenfracture/report';
import { compare, run, type ComparisonEnded, type Failure, type RunEnded } from '@eigenfracture/run';
import { explain, failureWith, statusOf } from '../failure.js';
import { breakable } from '../interrupt.js';
import type { CaseOptions, JsonOption } from '../options.js';
import { counted, formatDuration, formatNumber } from '../terminal/format.js';
import { print } from '../terminal/messages.js';
import { formatFacts, formatTable } from '../terminal/table.js';
import { onThisMachine } from './host.js';
import { Narrator } from './narrator.js';

/** The `run` command. */
export async function runCase(
  file: string,
  options: CaseOptions & JsonOption & { model?: string },
): Promise<void> {
  const narrator = new Narrator();
  let failure: Failure | undefined;
  for await (const event of run(file, { ...onThisMachine(options), interruptible: breakable })) {
    narrator.tell(event);
    if (event.type !== 'run') continue;
    if (options.json) printRecord(event.record);
    else print(describeRun(event));
    failure = event.failure;
  }
  if (failure) throw failureWith(statusOf(failure), explain(failure));
}

/** The `compare` command. */
export async function compareModels(
  file: string,
  options: CaseOptions & JsonOption & { models?: string[]; reference?: boolean },
): Promise<void> {
  const narrator = new Narrator();
  const failed: { model: string; failure: Failure }[] = [];
  for await (const event of compare(file, { ...onThisMachine(options), interruptible: breakable })) {
    if (event.type !== 'comparison') narrator.tell(event);
    else if (options.json) printRecord(event.record);
    else print(describeComparison(event));
    if (event.type === 'run' && event.failure)
      failed.push({ model: event.run.model, failure: event.failure });
  }
  if (failed.length === 0) return;
  const status = Math.max(...failed.map(({ failure }) => statusOf(failure)));
  throw failureWith(status, failed.map(({ model, failure }) => `${model}: ${explain(failure)}`).join('\n'));
}

/** For `--json`. A character that could steer a terminal is escaped, and so still read as itself. */
export function printRecord(path: string): void {
  const escaped = (sign: string): string => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const json = readFileSync(path, 'utf8').trimEnd();
  print(json.replace(/[\x7f-\x9f]/g, escaped));
}

function describeRun({ run, status, planned, peak, dissipated, iterations, files }: RunEnded): string {
  const { steps, seconds = 0 } = run;
  const done = `${steps.length} of ${counted(planned, 'step')}`;
  const facts: [string, string][] = [
    ['status', `${status}: ${done}, ${counted(iterations, 'iteration')}, ${formatDuration(seconds)}`],
  ];
  if (peak) {
    const { step, pressure } = peak;
    const [force, displacement] = loadColumns(peak);
    const [kind, last] = step === steps.length ? ['largest', ', the last'] : ['peak', ''];
    facts.push([
      `${kind} ${peak.axis[0] === 'r' ? 'moment' : 'force'}`,
      `${force} = ${formatNumber(peak.force)} at ${displacement} = ${formatNumber(peak.displacement)} (step ${step}${last})`,
    ]);
    if (pressure !== undefined) facts.push(['at pressure', formatNumber(pressure)]);
  }
  if (dissipated !== undefined) facts.push(['dissipated', formatNumber(dissipated)]);
  return formatFacts(facts, files);
}

function describeComparison(ended: ComparisonEnded): string {
  const { rows, reference, files } = ended;
  const isListed = rows.some(({ folder }) => folder === reference?.folder);
  const table = formatTable(
    ['model', 'status', 'force', 'peak', 'at displacement', 'dissipated', 'iterations', 'time'],
    (reference && !isListed ? [...rows, reference] : rows).map(
      ({ model, status, peak, dissipated, iterations, seconds }) => [
        model,
        status,
        ...(peak ? [loadColumns(peak)[0], peak.force, peak.displacement] : ['-', '-', '-']),
        dissipated,
        iterations,
        seconds === undefined ? '-' : formatDuration(seconds),
      ],
    ),
  );
  return [table, '', ...describeErrors(ended), ...files].join('\n');
}

function describeErrors({ rows, reference, noReference }: ComparisonEnded): string[] {
  if (!reference) return noReference ? [`There is no sharp-crack reference. ${noReference}`, ''] : [];
  const cells = rows.flatMap(({ model, errors }) => {
    if (!errors) return [];
    const path = errors.path === undefined ? '-' : Number(errors.path.toPrecision(2));
    const relativeErrors = [errors.peak, errors.dissipated].map((error) =>
      error === undefined ? '-' : formatError(error),
    );
    return [[model, ...relativeErrors, path]];
  });
  const heading = [`error against ${reference.model}`, 'peak', 'dissipated', 'distance between paths'];
  return cells.length > 0 ? [formatTable(heading, cells), ...(reference.caveats ?? []), ''] : [];
}
