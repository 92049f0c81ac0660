// The import rules that `npm run lint` enforces. Type-only imports count.
import { globSync, readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';

/** The package layers that each layer may import. A package declares its layer under `nx.tags`. */
const ALLOWED_PACKAGE_LAYERS = {
  sparse: [],
  core: ['sparse'],
  erosion: ['core'],
  model: ['core', 'erosion', 'mesher'],
  conformance: ['core'],
  plugin: ['core', 'erosion', 'model', 'conformance'],
  mesher: ['core'],
  io: ['core', 'mesher'],
  study: ['core'],
  report: ['core', 'io', 'study'],
  run: ['core', 'erosion', 'model', 'io', 'study', 'report'],
  playground: ['core', 'io', 'report', 'run'],
  cli: ['sparse', 'core', 'erosion', 'model', 'conformance', 'io', 'study', 'report', 'run'],
};

/** Directories of packages/core/src. Each may import only the preceding ones. */
const CORE_LAYERS = ['base', 'mesh', 'fem', 'fracture', 'simulation'];

const packages = globSync('packages/*/package.json').map((path) => {
  const layer = JSON.parse(readFileSync(path, 'utf8')).nx?.tags?.[0]?.replace('layer:', '');
  if (!Object.hasOwn(ALLOWED_PACKAGE_LAYERS, layer))
    throw new Error(
      `${path}: nx.tags[0] must be "layer:NAME", with a key of ALLOWED_PACKAGE_LAYERS as NAME.`,
    );
  return { id: basename(dirname(path)), layer };
});

/** An import resolves to packages/ID once that package is built, and stays @eigenfracture/ID before. */
const PACKAGE_PATTERN = '^(packages|@eigenfracture)/';

const packageRules = packages.map(({ id, layer }) => ({
  name: 'package-order',
  from: { path: `^packages/${id}/` },
  to: {
    path: PACKAGE_PATTERN,
    pathNot: packages
      .filter((target) => target.id === id || ALLOWED_PACKAGE_LAYERS[layer].includes(target.layer))
      .map((target) => `${PACKAGE_PATTERN}${target.id}(/|$)`),
  },
}));

const coreLayerRules = CORE_LAYERS.map((layer, index) => ({
  name: 'core-layer-order',
  from: { path: `^packages/core/src/${layer}/` },
  to: { path: `^packages/core/src/(${['index', ...CORE_LAYERS.slice(index + 1)].join('|')})[./]` },
}));

export default {
  forbidden: [
    ...packageRules,
    ...coreLayerRules,
    { name: 'import-cycle', from: {}, to: { circular: true } },
    {
      name: 'relative-import-of-package',
      comment: 'Import another package by its name. Only test helpers, which are not exported, are exempt.',
      from: { path: '^packages/([^/]+)/' },
      to: { path: '^packages/[^/]+/src/', pathNot: '^packages/$1/' },
    },
  ].map((rule) => ({ ...rule, severity: 'error' })),
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules|/dist/' },
  },
};
