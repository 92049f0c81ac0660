import { expect, it } from 'vitest';
import { downloads, textOf } from '../../report/test/samples.js';
import { compare, redrawReport, run, sweep } from '../src/index.js';
import { all, folder, PLATE } from './cases.js';

const MEASURED = `${PLATE.replace('uy: t', 'uy: -t')}units: { length: mm, force: N }
measured: { "<b>test": { file: test.csv, columns: { Weg: mouth.opening, Kraft: grip.fy } } }`;
const TEST = { 'test.csv': 'Probe 1\r\nKraft;Weg\r\nN;mm\r\n0;0\r\n12,5;0,01\r\n' };
const untimed = (html: string) => html.replace(/>[\d.]+ s</g, '');

it('draws a stored run as it was first drawn, without its case, and leaves it to later runs', async () => {
  const { options, storage } = folder();
  await all(run('case.yaml', { ...options, out: 'first', report: true }));
  await all(run('case.yaml', options));
  storage.remove('case.yaml');
  expect(await redrawReport('out', options)).toBe('out/report.html');
  const first = untimed(storage.readText('first/report.html'));
  expect(untimed(storage.readText('out/report.html')) === first).toBe(true);
  expect([...downloads(first).keys()]).toEqual(
    expect.arrayContaining(['specimen.svg', 'stress-eigenerosion.svg', 'deformed-eigenerosion.svg']),
  );

  storage.remove('out/checkpoint.bin');
  await redrawReport('out', options);
  const again = downloads(storage.readText('out/report.html'));
  for (const name of [
    'load-grip-y.csv',
    'energies.svg',
    'specimen.svg',
    'stress-eigenerosion.svg',
    'crack-6-eigenerosion.csv',
  ])
    expect(again.get(name) === downloads(first).get(name), name).toBe(true);

  storage.write('case.yaml', [PLATE]);
  expect((await all(run('case.yaml', { ...options, report: true }))).at(-1)).toMatchObject({
    status: 'done',
  });
});

it('draws the crack of a first step that ran away', async () => {
  const { options, storage } = folder(PLATE.replace('ux: 0, uy: t', 'force: [0, 100]'));
  await all(run('case.yaml', options));
  await redrawReport('out', options);
  expect(downloads(storage.readText('out/report.html')).has('crack-1-eigenerosion.svg')).toBe(true);
  expect((await all(run('case.yaml', { ...options, resume: true }))).at(-1)).toMatchObject({
    status: 'runaway',
  });
});

it('draws a comparison and a sweep again, with units and measured curves', async () => {
  const { options, storage } = folder(MEASURED, TEST);
  await all(compare('case.yaml', { ...options, report: true }));
  const first = storage.readText('out/report.html');
  await redrawReport('out', options);
  expect(storage.readText('out/report.html') === first).toBe(true);
  expect(textOf(first)).toMatch(/Peak force \(N\).*material\.Gc\|1\|.*boundary\.grip\|.*uy: -t/s);
  expect(textOf(downloads(first).get('measured-mouth-opening-grip-fy.svg')!)).toMatch(
    /−grip\.fy.*<b>test \(measured\)\|eigenerosion\|phase-field/,
  );
  expect(first).not.toContain('<b>');

  await all(sweep('case.yaml', { ...options, out: 'sweep', vary: ['material.E=900,1000'] }));
  await redrawReport('sweep', options);
  expect(textOf(storage.readText('sweep/report.html'))).toContain('2 of 2 done');
  await expect(redrawReport('.', options)).rejects.toThrow('Did you mean out?');
});

it.each([
  ['measured."<b>test".columns.Kraft=grip.fz', /no column "grip\.fz"/],
  ['measured."<b>test".file=absent.csv', /no file absent\.csv/],
  ['measured."<b>test".columns={Weg: t, Krft: work}', /Did you mean "Kraft"/],
])('refuses %s before it runs', async (change, message) => {
  const { options, storage } = folder(MEASURED, TEST);
  await expect(all(run('case.yaml', { ...options, set: [change] }))).rejects.toThrow(message);
  expect(storage.list('out')).toEqual([]);
});
