import { carryOver, type Mesh } from '@eigenfracture/core';
import { MemoryStorage, type RecordedStep } from '@eigenfracture/io';
import { damagePainter, loadColumns, loadCurves, type RecordedCrack } from '@eigenfracture/report';
import { toDirectoryName, run, type ModelStarted, type StepTaken } from '@eigenfracture/run';
import { CASE, RESULTS, type Curve, type Files, type RunNews } from '../messages.js';

/** A picture is due when this many times the cost of the last has passed. */
const PATIENCE = 4;

/** Tells which files have changed, so that the page has them all when it ends this worker in mid-step. */
class WatchedStorage extends MemoryStorage {
  private readonly changed = new Set<string>();

  constructor(files: Files) {
    super();
    for (const [path, bytes] of Object.entries(files)) super.write(path, [bytes]);
  }

  override write(...[path, parts]: Parameters<MemoryStorage['write']>): void {
    super.write(path, parts);
    this.changed.add(path);
  }

  override createAppendableFile(path: string, start: string, ending?: string): { add(line: string): void } {
    const file = super.createAppendableFile(path, start, ending);
    this.changed.add(path);
    return { add: (line) => (file.add(line), void this.changed.add(path)) };
  }

  takeChanges(): Files {
    const changes = Object.fromEntries(
      [...this.changed].map((path) => [path, this.read(path) ?? new Uint8Array()]),
    );
    this.changed.clear();
    return changes;
  }
}

/** Runs one model, and tells its news before each batch of steps. Returns why it failed, if it did. */
export async function runLive(
  files: Files,
  model: string,
  tell: (news: RunNews) => void,
): Promise<string | undefined> {
  const storage = new WatchedStorage(files);
  const steps: RecordedStep[] = [];
  const warnings: string[] = [];
  let start: ModelStarted | undefined;
  let latest: StepTaken | undefined;
  let painter: { mesh: Mesh; paint: ReturnType<typeof damagePainter> } | undefined;
  let [due, drawn] = [0, -1];

  const paint = (title: string, mesh: Mesh, damage: RecordedCrack['damage']): Promise<string> => {
    if (painter?.mesh !== mesh) {
      const initial = start?.initialDamage;
      const transferred = initial && {
        ...initial,
        values: carryOver(mesh, initial.location, initial.values),
      };
      painter = { mesh, paint: damagePainter(mesh, transferred) };
    }
    return painter.paint(title, damage);
  };
  const picture = async (isLast: boolean): Promise<string | undefined> => {
    const began = performance.now();
    if (!start || drawn === steps.length || (began < due && !isLast)) return undefined;
    drawn = steps.length;
    const svg = await paint(
      `${model}, step ${drawn}`,
      (latest ?? start).mesh,
      latest?.damage ?? start.initialDamage,
    );
    // The first picture also loads the code that draws.
    if (latest) due = performance.now() + PATIENCE * (performance.now() - began);
    return svg;
  };
  const publish = async (status: string, shown: Promise<string | undefined>): Promise<void> =>
    tell({
      picture: await shown,
      files: storage.takeChanges(),
      warnings,
      status,
      progress: latest?.progress ?? 0,
      curve: curveOf(steps),
    });
  const interruptible = async <Result>(compute: () => Result): Promise<Result> => {
    await publish(latest ? `Step ${latest.step} of ${latest.planned}` : 'Starting', picture(false));
    return compute();
  };

  const out = `${RESULTS}/${toDirectoryName(model)}`;
  for await (const event of run(CASE, { storage, model, out, report: false, interruptible })) {
    if (event.type === 'start') start = event;
    else if (event.type === 'warning') warnings.push(event.message);
    else if (event.type === 'step') steps.push((latest = event).result);
    else if (event.type === 'run') {
      const { failure, peak, run: ended } = event;
      const ranAway =
        ended.runaway && paint(`${model}: the crack that ran`, ended.mesh, ended.runaway.damage);
      const figures = peak ? `Peak ${Number(Math.abs(peak.force).toPrecision(4))}, in ` : 'In ';
      const status = `${failure ? 'Failed' : 'Done'}. ${figures}${ended.seconds?.toFixed(1)} s`;
      await publish(status, ranAway ?? picture(true));
      return failure?.message;
    }
  }
  return undefined;
}

/** That of the entry that does the most work, or else the fracture energy. Only steps that converged count. */
function curveOf(steps: readonly RecordedStep[]): Curve | undefined {
  const curve = loadCurves(steps).at(0);
  const solved = steps.filter(({ status }) => status === 'converged');
  if (solved.length === 0) return undefined;
  if (!curve) return { titles: ['t', 'fracture'], points: solved.map(({ t, fracture }) => [t, fracture]) };
  const points = curve.points
    .filter(({ converged }) => converged)
    .map(({ displacement, force }) => [displacement, force] as const);
  const titles = loadColumns(curve).map((name) => (curve.sign < 0 ? `−${name}` : name));
  return { titles: titles.toReversed(), points: [[0, 0], ...points] };
}
