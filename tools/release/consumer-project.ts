import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readLibraryExample, FIXTURE_DIRECTORY } from '../docs/pages.ts';
import { getTypeErrors } from '../docs/type-check.ts';
import { runNode, runNpm } from '../common/workspace.ts';

/** A project that installs our packages. It initially holds only a case and a plug-in. */
export class ConsumerProject {
  readonly directory: string;

  constructor(directory: string) {
    this.directory = directory;
    mkdirSync(directory);
    cpSync(FIXTURE_DIRECTORY, directory, { recursive: true });
    this.writeFile('package.json', '{ "private": true, "type": "module" }');
  }

  writeFile(file: string, text: string): void {
    writeFileSync(join(this.directory, file), text);
  }

  install(...specifiers: string[]): void {
    runNpm(this.directory, 'install', '--no-audit', '--no-fund', ...specifiers);
  }

  /** The version of each installed package, by its path. */
  readVersions(): Record<string, string> {
    const entries = Object.entries<{ version: string }>(
      JSON.parse(this.readFile('package-lock.json')).packages,
    );
    return Object.fromEntries(entries.map(([path, { version }]) => [path, version]));
  }

  runCli(...args: string[]): string {
    return runNpm(this.directory, 'exec', '--offline', '--no', '--', 'eigenfracture', ...args);
  }

  /** The commands write reports with figures, and the user's TypeScript plug-in runs. */
  checkCli(): void {
    this.runCli('panel', '--meshes', '20,40', '--out', 'panel');
    this.runCli('init', 'hole');
    this.runCli('playground', '--out', 'site');
    assert.match(this.readFile('site', 'playground.js'), /Notched plate/);
    this.runCli('run', 'case.yaml', '--out', 'run');
    assert(JSON.parse(this.runCli('compare', 'case.yaml', '--json', '--out', 'compare')).reference.peak);
    const benchmarkArgs = [
      '--models',
      'eigenerosion',
      '--specimens',
      'edge-crack',
      '--json',
      '--out',
      'benchmark',
    ];
    assert(JSON.parse(this.runCli('benchmark', ...benchmarkArgs)).rows[0].value > 0);
    for (const outputDirectory of ['panel', 'run', 'compare', 'benchmark'])
      assert.match(this.readFile(outputDirectory, 'report.html'), /<svg/);
    assert(JSON.parse(this.readFile('run', 'summary.json')).peak.force > 0);
    this.runCli('run', 'case.yaml', '--plugin', './my-model.ts', '--model', 'my-model', '--out', 'mine');
    assert.equal(JSON.parse(this.readFile('mine', 'summary.json')).model.use, 'my-model');
  }

  /** The manual's example compiles against the shipped types, and runs on the shipped WebAssembly. */
  checkLibrary(): void {
    const { code, output } = readLibraryExample();
    this.writeFile('example.ts', code);
    assert.equal(getTypeErrors([join(this.directory, 'example.ts')]), '');
    assert(runNode(this.directory, 'example.ts').includes(output));
  }

  private readFile(...path: string[]): string {
    return readFileSync(join(this.directory, ...path), 'utf8');
  }
}
