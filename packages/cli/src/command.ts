import { Command } from 'commander';
import { deferringInterrupts } from './interrupt.js';
import { folderName, positiveInteger, repeated } from './options.js';
import { keepingOutputClean } from './terminal/messages.js';

/** Imports a function that takes a command's arguments, and then its options. */
type ImportAction = () => Promise<(...args: never[]) => void | Promise<void>>;

/** A command with methods for the options and actions that several commands share. */
export class ProgramCommand extends Command {
  override createCommand(name?: string): ProgramCommand {
    return new ProgramCommand(name);
  }

  /** The options of every command that computes. `defaultDirectory` is for the help; the action applies it. */
  addOutputOptions(defaultDirectory: string): this {
    return this.option('--out <folder>', `where the results go (default: ${defaultDirectory})`, folderName)
      .option('--no-report', 'skip report.html')
      .option('--no-fields', 'skip the VTU files')
      .option(
        '--threads <count>',
        'use at most this many threads: the solvers share them, and a sweep has one for each run under way',
        positiveInteger,
      );
  }

  addPluginOption(): this {
    return this.option(
      '--plugin <file-or-package>',
      'load more models, mollifiers or activations; this runs its code (may be repeated)',
      repeated,
    );
  }

  addModelOption(): this {
    return this.option(
      '--model <name>',
      "an entry of the case's models, or an installed model (default: the first entry)",
    );
  }

  /** The argument and options of every command that runs a case. */
  addCaseOptions(defaultDirectory: string): this {
    return this.argument('<case>', 'a case file in YAML or JSON')
      .option(
        '--set <path=value>',
        'change a value of the case, as in material.E=210 (may be repeated)',
        repeated,
      )
      .option('--resume', 'continue from the checkpoints in the folder; steps may have been added')
      .option(
        '--force',
        'replace results that would otherwise be kept: unfinished ones, or those of another case',
      )
      .addPluginOption()
      .addOutputOptions(defaultDirectory);
  }

  /** Imports the action only when it runs, so that start-up loads no heavy module. */
  setLazyAction(importAction: ImportAction): this {
    return this.action(async (...args) => (await importAction())(...(args as never[])));
  }

  /** Sets a lazy action that handles SIGINT itself, and adds `--json`, with which it prints `recordFile`. */
  setSimulationAction(recordFile: string, importAction: ImportAction): this {
    this.option('--json', `print ${recordFile}, and nothing else, on standard output`);
    return this.action(async (...args) => {
      const action = await importAction();
      await deferringInterrupts(() =>
        keepingOutputClean(this.opts().json, async () => action(...(args as never[]))),
      );
    });
  }
}
