import type { ModelDefinition } from '@eigenfracture/core';
import type { Case, FileStorage } from '@eigenfracture/io';

export interface PluginPackage {
  readonly name: string;
  readonly version?: string;
  /** The SHA-256 of its files. */
  readonly hash: string;
}

/** What `run`, `compare` and `sweep` share. An option with the name of a command's flag does what that does. */
export interface CaseOptions {
  /** Holds the case, and gets the results. */
  readonly storage: FileStorage;
  /** The folder of the results. By default, one under `results`. */
  readonly out?: string;
  /** Changes to the case, each as `path=value`. */
  readonly set?: readonly string[];
  /** Whether to write the VTU files. True by default. */
  readonly fields?: boolean;
  /** Whether to write report.html. True by default. */
  readonly report?: boolean;
  readonly resume?: boolean;
  readonly force?: boolean;
  /** The models that the case may name, or a function that loads them with its `plugins`. By default, those built in. */
  readonly definitions?:
    readonly ModelDefinition[] | ((userCase: Case) => Promise<readonly ModelDefinition[]>);
  /** Where `definitions` come from, beyond the case's `plugins`. A run is resumed only if these files are unchanged. */
  readonly plugin?: readonly string[];
  /** The plug-ins that are packages, by specifier. It is read after `definitions`, and a resumed run needs the same hashes. */
  readonly pluginPackages?: ReadonlyMap<string, PluginPackage>;
  readonly threads?: number;
  /** The bytes beyond which a problem is refused. */
  readonly memory?: number;
  /** The version of each package, for the summary. By default, those of the core, the readers and the models. */
  readonly versions?: Readonly<Record<string, string>>;
  /** An `AbortSignal`. It stops the work between two steps, ready to be resumed, and its reason is thrown. */
  readonly signal?: { readonly aborted: boolean; readonly reason?: unknown };
  /**
   * Calls each long computation, for a host that can cut one short by throwing `Interrupted`.
   * It gets quick steps a tenth of a second at a time.
   */
  readonly interruptible?: <Result>(compute: () => Result) => Promise<Result>;
}

export type SettledOptions = CaseOptions & Required<Pick<CaseOptions, 'fields' | 'report' | 'versions'>>;

export async function withDefaults(options: CaseOptions): Promise<SettledOptions> {
  const { fields = true, report = true } = options;
  const versions = options.versions ?? (await import('./versions.js')).versions;
  return { ...options, fields, report, versions };
}
