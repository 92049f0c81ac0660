import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { dirname, extname, join } from 'node:path';
import { InputError } from '@eigenfracture/core';
import { ResultDirectory } from '@eigenfracture/io';
import { print, printNote } from './terminal/messages.js';

const INDEX = 'index.html';
const TYPES: Record<string, string> = { '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript' };

/** The text of each file of the built site, by its name. */
function site(): Map<string, string> {
  const manifest = createRequire(import.meta.url).resolve('@eigenfracture/playground/package.json');
  const directory = join(dirname(manifest), 'dist', 'site');
  return new Map(readdirSync(directory).map((name) => [name, readFileSync(join(directory, name), 'utf8')]));
}

/** Replaces an earlier playground in the folder, and no other file. */
export function writeSite(out: string): void {
  const files = site();
  const directory = new ResultDirectory(out, 'playground.json', [...files.keys()]);
  try {
    directory.clear();
    directory.writeRecord({ status: 'running' });
    for (const [name, text] of files) directory.write(name, text);
    directory.writeRecord({ status: 'done' });
  } finally {
    directory.close();
  }
  print(join(out, INDEX));
}

/** Serves the site's own files and no others, to this computer only, until the process is ended. */
export async function serveSite(port = 0): Promise<void> {
  const files = site();
  const server = createServer(({ url = '/' }, response) => {
    const name = url.split('?')[0].slice(1) || INDEX;
    const text = files.get(name);
    const type = (text !== undefined && TYPES[extname(name)]) || 'text/plain';
    response.writeHead(text === undefined ? 404 : 200, { 'content-type': `${type}; charset=utf-8` });
    response.end(text ?? 'Not found.');
  });
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'EADDRINUSE' ? 'another program has it' : message;
    throw new InputError(`Cannot serve at port ${port}: ${cause}. Choose another --port, or leave that out.`);
  }
  print(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  printNote('Open this address in a browser. Ctrl-C stops the server.');
}
