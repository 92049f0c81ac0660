// Compiles each kernels/NAME/index.ts of the package in the working directory to WebAssembly, and embeds it in
// src/generated/NAME.ts, so that the package needs no file access and runs in a browser.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const FLAGS = '-O3 --runtime stub --noAssert --enable simd --importMemory --use abort='.split(' ');
const SHARED_MEMORY_FLAGS = '--enable threads --sharedMemory --maximumMemory 65536'.split(' ');
/** A module declares whether its memory is shared, so multithreaded kernels are compiled twice. */
const THREADED_KERNELS = ['cholesky', 'multigrid'];

/** @returns The WebAssembly binary, encoded as Base64. */
async function compileKernel(name: string, flags: readonly string[]): Promise<string> {
  let base64 = '';
  const { error, stderr } = await asc.main(
    [`kernels/${name}/index.ts`, '--outFile', 'kernel.wasm', ...flags],
    {
      writeFile: (_path, contents) => void (base64 = Buffer.from(contents).toString('base64')),
    },
  );
  if (error) throw new Error(`kernels/${name} does not compile:\n${stderr}`);
  return base64;
}

mkdirSync('src/generated', { recursive: true });
for (const name of process.argv.length > 2 ? process.argv.slice(2) : readdirSync('kernels')) {
  let text = `export const binary: string = '${await compileKernel(name, FLAGS)}';\n`;
  if (THREADED_KERNELS.includes(name))
    text += `export const sharedBinary: string = '${await compileKernel(name, [...FLAGS, ...SHARED_MEMORY_FLAGS])}';\n`;
  writeFileSync(`src/generated/${name}.ts`, text);
}
