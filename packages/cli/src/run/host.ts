import { diskStorage } from '@eigenfracture/io';
import type { CaseOptions as RunOptions, PluginPackage } from '@eigenfracture/run';
import { machineMemory, usableThreads } from '../machine.js';
import type { CaseOptions } from '../options.js';
import { install } from '../plugins.js';
import { packageVersions } from '../versions.js';

/** A command's options, with this computer's files, plug-ins, cores and memory. */
export function onThisMachine<Options extends CaseOptions>(options: Options): Options & RunOptions {
  const pluginPackages = new Map<string, PluginPackage>();
  return {
    ...options,
    storage: diskStorage,
    async definitions(userCase) {
      const { models, packages } = await install(options.plugin, userCase);
      for (const [specifier, pluginPackage] of packages) pluginPackages.set(specifier, pluginPackage);
      return models;
    },
    pluginPackages,
    threads: usableThreads(options),
    memory: machineMemory(),
    versions: packageVersions(),
  };
}
