import { lstatSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { folderName } from '../options.js';
import { PACKAGE } from '../package-folder.js';
import { print, printNote } from '../terminal/messages.js';
import { formatFacts } from '../terminal/table.js';

const SCHEMA = 'case.schema.json';

/** Each is examples/NAME.yaml, with any other examples/NAME.* that it needs. */
const EXAMPLES = new Map([
  ['tension', 'a notched strip pulled apart'],
  ['shear', 'a notched block in shear, whose crack turns'],
  ['bending', 'a notched beam in three-point bending'],
  ['hole', 'a plate with a hole, on a Gmsh mesh'],
  ['compact', 'compact tension through two pins'],
  ['cantilever', 'a double cantilever beam with a glue line'],
  ['brazilian', 'a notched Brazilian disc'],
  ['three-holes', 'a beam whose crack curves into a hole'],
  ['l-panel', 'an L-shaped concrete panel'],
  ['fibre', 'a fibre in a matrix'],
  ['quench', 'a quenched ceramic plate'],
]);

export function addInitCommand(program: Command): void {
  const examples = formatFacts([...EXAMPLES].map(([name, summary]) => [`  ${name}`, summary]));
  program
    .command('init')
    .description('write an example case to start from')
    .argument('[example]', [...EXAMPLES.keys()].join(', '), 'tension')
    .option('--out <folder>', 'where the files go', folderName, '.')
    .addHelpText('after', `\nExamples:\n${examples}`)
    .action(writeExample);
}

async function writeExample(name: string, { out }: { out: string }): Promise<void> {
  const { InputError } = await import('@eigenfracture/core');
  const { suggestion } = await import('@eigenfracture/io');
  if (!EXAMPLES.has(name)) {
    throw new InputError(
      `There is no example "${name}". ${suggestion(name, [...EXAMPLES.keys()], 'examples')}`,
    );
  }
  const isTaken = (file: string): boolean =>
    lstatSync(join(out, file), { throwIfNoEntry: false }) !== undefined;
  const files = readdirSync(new URL('examples', PACKAGE)).filter((file) => file.startsWith(`${name}.`));
  const taken = files.find(isTaken);
  if (taken)
    throw new InputError(
      `${join(out, taken)} exists, so nothing was written. Move it, or choose another --out.`,
    );

  mkdirSync(out, { recursive: true });
  const write = (file: string, content: string): void => {
    writeFileSync(join(out, file), content, { flag: 'wx' });
    print(join(out, file));
  };
  for (const file of files) {
    const header = file.endsWith('.yaml') ? `# yaml-language-server: $schema=./${SCHEMA}\n` : '';
    write(file, header + readFileSync(new URL(`examples/${file}`, PACKAGE), 'utf8'));
  }
  if (!isTaken(SCHEMA)) write(SCHEMA, readFileSync(new URL(SCHEMA, PACKAGE), 'utf8'));
  printNote(`Next: eigenfracture run ${shellWord(join(out, `${name}.yaml`))}`);
}

function shellWord(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
