import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, watch } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { builtInModels } from '@eigenfracture/run';
import { NOTCHED } from './bar.js';
import { workspace } from './program.js';

const PROGRAM = fileURLToPath(new URL('../bin/eigenfracture.js', import.meta.url));
const KILLS = 20;

it(
  `resumes to the unbroken results after kill -9 at ${KILLS} random moments`,
  { timeout: 300_000 },
  async () => {
    const { run, path, text, summary, history } = workspace({ 'case.yaml': NOTCHED });
    const command = (model: string, out: string) => [
      'run',
      'case.yaml',
      '--model',
      model,
      '--out',
      out,
      '--no-report',
    ];
    const models = builtInModels.filter((model) => !model().simulate).map(({ name }) => name);
    for (const model of models) {
      expect((await run(...command(model, model))).status).toBe(0);
      expect(summary(model).peak.step).toBeLessThan(history(model).length - 2);
    }

    // A moment is a number of changes to the folder, of which a step makes about six. So it suits any machine.
    const moments = await fc.sample(fc.noBias(fc.integer({ min: 1, max: 90 })), {
      seed: 7,
      numRuns: 5 * KILLS,
    });
    let kills = 0;
    for (const [i, moment] of moments.entries()) {
      const [model, out] = [models[kills % models.length], `killed-${i}`];
      mkdirSync(path(out));
      let changes = 0;
      const watcher = watch(path(out), () => ++changes === moment && child.kill('SIGKILL'));
      const child = spawn(process.execPath, [PROGRAM, ...command(model, out)], {
        cwd: path(),
        stdio: 'ignore',
      });
      const [status, signal] = await once(child, 'exit');
      watcher.close();
      expect(signal ?? status).toBeOneOf(['SIGKILL', 0]);
      if (!signal) continue;

      const fields = (folder: string) => readdirSync(path(folder)).filter((name) => name.endsWith('.vtu'));
      for (const name of fields(out)) expect(text(out, name)).toBe(text(model, name));
      if (existsSync(path(out, 'history.csv'))) {
        const rows = text(out, 'history.csv');
        expect([text(model, 'history.csv').slice(0, rows.length), rows.at(-1)]).toEqual([rows, '\n']);
      }

      expect(await run(...command(model, out), '--resume')).toMatchObject({ status: 0 });
      expect(readdirSync(path(out))).toEqual(readdirSync(path(model)));
      for (const name of ['history.csv', 'fields.pvd', ...fields(model)]) {
        expect(text(out, name), `${name} of ${model}, killed at ${moment}`).toBe(text(model, name));
      }
      expect({ ...summary(out), timings: 0 }).toEqual({ ...summary(model), timings: 0 });
      if (++kills === KILLS) break;
    }
    expect(kills).toBe(KILLS);
  },
);
