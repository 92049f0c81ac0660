// Bundles the package in the working directory. Node takes about half a millisecond to load each module, which adds
// up to a tenth of a short run, so the libraries among the package's devDependencies are bundled too.
// Other workspace packages stay external, so that each can be upgraded independently.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, isAbsolute, resolve } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'rolldown';
import { readLicenceNotices } from './licences.ts';

const ENTRY_POINTS = ['src/index.ts', 'src/main.ts', 'src/program.ts', 'src/zod.ts'];
const BROWSER_ENTRY_POINT = 'src/browser.ts';

const { bin, devDependencies = {} } = JSON.parse(readFileSync('package.json', 'utf8'));

/** Only the core's src/zod.ts bundles zod. Every other module imports it from there. */
function isExternal(specifier: string, importer = ''): boolean {
  if (specifier.startsWith('node:')) return true;
  if (specifier.startsWith('.') || isAbsolute(specifier) || importer.includes('node_modules')) return false;
  if (specifier === 'zod') return resolve(importer) !== resolve('src/zod.ts');
  return !Object.keys(devDependencies).some((library) => `${specifier}/`.startsWith(`${library}/`));
}

/** Writes the licences of the bundled libraries to `fileName`. */
function createLicencePlugin(fileName: string): Plugin {
  return {
    name: 'licences',
    generateBundle() {
      const source = readLicenceNotices(this.getModuleIds()).join('\n\n');
      if (source) this.emitFile({ type: 'asset', fileName, source });
    },
  };
}

/** Resolves NAME.ts to NAME.browser.ts where that file exists. */
const browserModulePlugin: Plugin = {
  name: 'browser-modules',
  resolveId(specifier, importer = '') {
    const browserPath = resolve(dirname(importer), specifier.replace(/\.js$/, '.browser.ts'));
    return specifier.startsWith('.') && existsSync(browserPath) ? browserPath : null;
  },
};

const options = {
  external: isExternal,
  platform: bin ? 'node' : 'neutral',
  resolve: { mainFields: ['module', 'main'] },
  output: {
    dir: 'dist',
    // V8 parses ASCII source without comments faster.
    charset: 'ascii',
    comments: { jsdoc: false },
    paths: { zod: '@eigenfracture/core/zod' },
  },
} satisfies BuildOptions;

await build({
  ...options,
  input: ENTRY_POINTS.filter(existsSync),
  output: { ...options.output, cleanDir: true },
  plugins: [createLicencePlugin('licences.txt')],
});
if (existsSync(BROWSER_ENTRY_POINT)) {
  await build({
    ...options,
    input: BROWSER_ENTRY_POINT,
    plugins: [createLicencePlugin('browser-licences.txt'), browserModulePlugin],
  });
}
