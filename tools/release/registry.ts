import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { runNpm } from '../common/workspace.ts';

/** It has about 300 dependencies, so only this check installs it. */
const VERDACCIO = 'verdaccio@6.10.4';
const HOST = '127.0.0.1';

export interface Registry {
  readonly url: string;
  /** Lines for an .npmrc, which map our scope to this registry with a placeholder token. */
  readonly npmrc: string;
  stop(): Promise<void>;
}

/** Starts an empty registry on loopback, which serves only our scope and has no uplinks. */
export async function startRegistry(directory: string): Promise<Registry> {
  mkdirSync(directory);
  const config = {
    storage: './storage',
    web: { enable: false },
    auth: { htpasswd: { file: './htpasswd' } },
    uplinks: {},
    packages: { '@eigenfracture/*': { access: '$all', publish: '$all' } },
    log: { type: 'stdout', level: 'error' },
  };
  writeFileSync(join(directory, 'config.json'), JSON.stringify(config));
  writeFileSync(join(directory, 'package.json'), '{ "private": true }');
  runNpm(directory, 'install', '--prefer-offline', '--ignore-scripts', '--no-audit', '--no-fund', VERDACCIO);

  const address = `${HOST}:${await findFreePort()}`;
  const url = `http://${address}/`;
  const args = ['node_modules/verdaccio/bin/verdaccio', '--config', 'config.json', '--listen', address];
  const server = spawn(process.execPath, args, { cwd: directory, stdio: ['ignore', 'ignore', 'inherit'] });
  const exited = once(server, 'exit');
  const stop = async (): Promise<void> => {
    server.kill();
    await exited;
  };
  for (let attempt = 0; attempt < 240 && server.exitCode === null; attempt++) {
    const response = await fetch(`${url}-/ping`).catch(() => undefined);
    if (response?.ok)
      return { url, npmrc: `@eigenfracture:registry=${url}\n//${address}/:_authToken=none\n`, stop };
    await sleep(250);
  }
  await stop();
  throw new Error(`Verdaccio does not respond at ${url}.`);
}

async function findFreePort(): Promise<number> {
  const probe = createServer().listen(0, HOST);
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
