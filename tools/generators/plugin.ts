// npm run new -- KIND NAME: a package for a model, a mollifier or an activation, with its test, page and changeset.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import type { Tree } from 'nx/src/generators/tree';

type Manifest = { name: string; version: string; dependencies: Record<string, string> } & Record<
  string,
  unknown
>;

interface PluginOptions {
  readonly kind: 'model' | 'mollifier' | 'activation';
  readonly name: string;
}

/** @returns A callback that links the package, which nx calls after writing the files. */
export default async function generatePlugin(
  tree: Pick<Tree, 'root' | 'exists' | 'read' | 'write'>,
  { kind, name }: PluginOptions,
): Promise<() => void> {
  if (!/^[a-z][a-z\d]*(-[a-z\d]+)*$/.test(name)) {
    throw new Error(
      `"${name}" is not a valid package name. Use lowercase letters, digits and hyphens, as in my-idea.`,
    );
  }
  const id = `${kind}-${name}`;
  const readManifest = (packageId: string): Manifest =>
    JSON.parse(tree.read(`packages/${packageId}/package.json`, 'utf8') ?? '');
  const getVersionRanges = (...ids: string[]): Record<string, string> =>
    Object.fromEntries(
      ids.map(readManifest).map((dependency) => [dependency.name, `^${dependency.version}`]),
    );
  const { license, type, engines, sideEffects, exports, files, scripts, dependencies } =
    readManifest('model-neural');
  const manifest = {
    ...{
      name: `@eigenfracture/${id}`,
      version: '0.0.0',
      description: `The ${name} ${kind} for Eigenfracture`,
    },
    ...{ license, type, engines, sideEffects, exports, files, scripts, nx: { tags: ['layer:plugin'] } },
    dependencies: {
      ...getVersionRanges(kind === 'model' ? 'erosion' : 'model-neural'),
      zod: dependencies.zod,
    },
    peerDependencies: getVersionRanges('core'),
    devDependencies: getVersionRanges('conformance'),
  };
  // The suffix `kind` prevents a collision with a reserved word.
  const identifier = `${name}-${kind}`.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
  const choice = kind === 'model' ? `${name}: {}` : `mine: { use: neural, ${kind}: ${name} }`;
  const renderTemplate = (template: string): string =>
    Object.entries({ id, kind, name, identifier, choice }).reduce(
      (text, [key, value]) => text.replaceAll(`__${key}__`, value),
      readFileSync(new URL(`templates/${template}.template`, import.meta.url), 'utf8'),
    );
  const generatedFiles = {
    [`packages/${id}/package.json`]: JSON.stringify(manifest),
    [`packages/${id}/tsconfig.json`]: '{\n"extends": "../../tsconfig.base.json" }',
    [`packages/${id}/README.md`]: `# @eigenfracture/${id}\n\n${manifest.description}.`,
    [`packages/${id}/src/index.ts`]: renderTemplate(kind),
    [`packages/${id}/test/${name}.test.ts`]: renderTemplate(kind === 'model' ? 'model-test' : 'shape-test'),
    [`docs/${id}.md`]: renderTemplate('page'),
    [`.changeset/${id}.md`]: `---\n'${manifest.name}': minor\n---\n\nAdd the ${name} ${kind}.`,
  };

  const existingPath = Object.keys(generatedFiles).find((path) => tree.exists(path));
  if (existingPath) throw new Error(`${existingPath} already exists. Choose another name.`);
  const prettierConfig = await resolveConfig(import.meta.filename);
  for (const [filepath, text] of Object.entries(generatedFiles))
    tree.write(filepath, await format(text, { ...prettierConfig, filepath }));
  return () => {
    const { status } = spawnSync('npm install --ignore-scripts && npm run generate', {
      cwd: tree.root,
      shell: true,
      stdio: 'inherit',
    });
    if (status !== 0)
      throw new Error('The files are written. To finish, run "npm install" and "npm run generate".');
  };
}
