import { CommanderError, Option, type Command } from 'commander';
import { ProgramCommand } from './command.js';
import { addInitCommand } from './commands/init.js';
import { BAD_INPUT, DONE, reportFailure } from './failure.js';
import {
  commaList,
  folderName,
  parseMeshFileName,
  parsePort,
  parseSeed,
  positiveInteger,
  repeated,
  type PluginOptions,
} from './options.js';
import { print } from './terminal/messages.js';
import { versionOf } from './versions.js';

export function createProgram(): Command {
  const program = new ProgramCommand('eigenfracture')
    .description('Simulates brittle fracture by eigenerosion, phase field and plug-in models.')
    .version(versionOf('@eigenfracture/cli'))
    .showHelpAfterError('Add --help to see the commands and options.')
    .addHelpText('after', '\nExit status: 0 done, 1 the computation failed, 2 bad input.')
    .exitOverride();
  program
    .command('panel')
    .description("the paper's study: both models on a centre-cracked panel, against the exact solution")
    .option('--meshes <n,n>', 'cells along a side (default: 50,100,200,400,800)', (text) =>
      commaList(text).map(positiveInteger),
    )
    .option(
      '--models <a,b>',
      'models, or pairs such as cone+ramp (default: eigenerosion,phase-field)',
      commaList,
    )
    .option('--epsilon <value>', 'use this ε on every mesh, in place of the best one')
    .option('--set <key=value>', 'change E, nu, sigma, crackLength or size (may be repeated)', repeated)
    .addPluginOption()
    .addOutputOptions('results/panel')
    .setLazyAction(async () => (await import('./panel/run-panel.js')).runPanel);
  addInitCommand(program);
  program
    .command('run')
    .description('run one model on a case')
    .addModelOption()
    .addCaseOptions('results/CASE-MODEL')
    .setSimulationAction('summary.json', async () => (await import('./run/run-case.js')).runCase);
  program
    .command('compare')
    .description('run several models on a case, side by side')
    .option(
      '--models <a,b>',
      "entries of the case's models, or installed models (default: every entry)",
      commaList,
    )
    .option('--no-reference', 'leave out the sharp crack, against which errors are given')
    .addCaseOptions('results/CASE-compare')
    .setSimulationAction('comparison.json', async () => (await import('./run/run-case.js')).compareModels);
  program
    .command('converge')
    .description('run a case on finer and finer meshes, and extrapolate its peak force')
    .addModelOption()
    .option(
      '--levels <count>',
      "the number of meshes; the first is the case's own (default: 3)",
      positiveInteger,
    )
    .option('--whole', "take the case's own steps, and do not stop after the first peak")
    .addCaseOptions('results/CASE-MODEL-converge')
    .setSimulationAction(
      'convergence.json',
      async () => (await import('./run/converge-case.js')).convergeCase,
    );
  program
    .command('benchmark')
    .description('score models on built-in specimens with known answers')
    .option(
      '--models <a,b>',
      'models, pairs such as cone+ramp, or variants and parts of the phase field such as AT1+spectral (default: every model, and all that plug-ins bring)',
      commaList,
    )
    .option('--specimens <a,b>', 'the specimens to use (default: all)', commaList)
    .option('--out <folder>', 'where the results go (default: results/benchmark)', folderName)
    .option('--no-report', 'skip report.html')
    .addPluginOption()
    .setSimulationAction('benchmark.json', async () => (await import('./run/benchmark.js')).runBenchmark);
  program
    .command('sweep')
    .description('run every combination of some values of a case, here or on a Slurm cluster')
    .requiredOption(
      '--vary <path=a,b,c>',
      'values to try, as in material.Gc=1,2, model=a,b or model.epsilon=0.1,0.2 (may be repeated)',
      repeated,
    )
    .option('--slurm', 'submit the missing runs as a job array')
    .addOption(new Option('--gather', 'only collect the results so far').conflicts('slurm'))
    .addModelOption()
    .addCaseOptions('results/CASE-sweep')
    .argument('[sbatch-options...]', 'for --slurm, after --, as in -- --time=2:00:00')
    .addHelpText('after', '\nA sweep always resumes: a second call runs only what is missing.')
    .setLazyAction(async () => (await import('./sweep/sweep-case.js')).sweepCase);
  program
    .command('report')
    .description('draw the report of a stored folder again')
    .argument('<folder>', 'the results of any command, from this release or an earlier one')
    .action(async (directory: string) => {
      const { diskStorage } = await import('@eigenfracture/io');
      const { redrawReport } = await import('@eigenfracture/run');
      print(await redrawReport(directory, { storage: diskStorage }));
    });
  program
    .command('playground')
    .description('edit a case and watch models break it, in a browser')
    .option('--out <folder>', 'write the playground as a static site, in place of serving it', folderName)
    .addOption(
      new Option('--port <number>', 'serve it at this port of 127.0.0.1 (default: a free one)')
        .argParser(parsePort)
        .conflicts('out'),
    )
    .action(async ({ out, port }: { out?: string; port?: number }) => {
      const { serveSite, writeSite } = await import('./playground.js');
      await (out === undefined ? serveSite(port) : writeSite(out));
    });
  program
    .command('mollifiers')
    .description('how well each mollifier and activation measures cracks of known length')
    .option('--pairs <a+b,c+d>', "score only these, beside the paper's pair (default: all)", commaList)
    .option(
      '--fit [seed]',
      'first fit the trainable pair anew, and print its values (default seed: 1)',
      parseSeed,
    )
    .addPluginOption()
    .addOutputOptions('results/mollifiers')
    .setLazyAction(async () => (await import('./mollifiers/run-mollifiers.js')).runMollifiers);
  program
    .command('mesh')
    .description('describe and check a mesh, list its groups, and save it')
    .argument('<file>', 'a Gmsh .msh, Abaqus .inp or VTK .vtu file, or a case in .yaml or .json')
    .option('--json', 'print JSON')
    .option(
      '--set <path=value>',
      'change a value of the case, as in mesh.size=0.5 (may be repeated)',
      repeated,
    )
    .option('--out <file>', 'save the mesh with its groups, as Gmsh .msh or as .vtu', parseMeshFileName)
    .option('--force', 'replace that file if it exists')
    .setLazyAction(async () => (await import('./commands/mesh.js')).printMesh);
  program
    .command('models')
    .description('list the models and the parts that they are built from, with their options')
    .addPluginOption()
    .setLazyAction(async () => (await import('./commands/models.js')).printModels);
  program
    .command('check')
    .description('test the models of a plug-in, and its parts of models; this runs its code')
    .argument('<plugin>', 'a file or a package, or the name of a model or of a pair such as cone+ramp')
    .addPluginOption()
    .setLazyAction(async () => (await import('./commands/check.js')).checkPlugin);
  program
    .command('schema')
    .description('print the JSON Schema of case files, for editors')
    .addPluginOption()
    .action(async ({ plugin }: PluginOptions) => {
      const { install } = await import('./plugins.js');
      const { caseJsonSchema } = await import('@eigenfracture/io');
      print(JSON.stringify(caseJsonSchema((await install(plugin)).models), undefined, 2));
    });
  return program;
}

/** Runs one command line and returns its exit status. A command fails by throwing. */
export async function runProgram(args: readonly string[]): Promise<number> {
  try {
    await createProgram().parseAsync(args, { from: 'user' });
    return DONE;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? DONE : BAD_INPUT;
    return reportFailure(error);
  }
}
