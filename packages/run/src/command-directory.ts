import { joinPath, ResultDirectory } from '@eigenfracture/io';
import type { SettledOptions } from './options.js';
import { checkSameCase } from './run/resume.js';
import { REPORT } from './run/summary.js';

interface DirectoryLayout {
  readonly path: string;
  /** The file name of the JSON record. */
  readonly record: string;
  /** The files that the command writes, in addition to the record and the report. */
  readonly files?: readonly string[];
  readonly caseFile?: string;
}

/** The output directory of a command that makes several runs. */
export class CommandDirectory extends ResultDirectory {
  /** The paths of the files to show to the user. */
  readonly paths: string[];
  readonly recordPath: string;
  private readonly source?: { caseFile: string; casePath: string };

  /** Locks the directory while `work` runs. Throws if it holds the results of another case than `caseFile`. */
  static async withLock<Result>(
    options: SettledOptions,
    layout: DirectoryLayout,
    work: (directory: CommandDirectory) => Promise<Result>,
  ): Promise<Result> {
    const directory = new CommandDirectory(options, layout);
    try {
      if (layout.caseFile !== undefined) checkSameCase(layout.caseFile, layout.path, layout.record, options);
      return await work(directory);
    } finally {
      directory.close();
    }
  }

  private constructor(
    { storage, report }: SettledOptions,
    { path, record, files = [], caseFile }: DirectoryLayout,
  ) {
    const reports = report ? [REPORT] : [];
    super(path, record, [...files, ...reports], undefined, storage);
    this.paths = [...files, record, ...reports].map((name) => joinPath(path, name));
    this.recordPath = joinPath(path, record);
    if (caseFile !== undefined) this.source = { caseFile, casePath: storage.getRelativePath(path, caseFile) };
  }

  writeStatus(status: string, results?: object): void {
    this.writeRecord({ status, ...this.source, ...results });
  }
}
