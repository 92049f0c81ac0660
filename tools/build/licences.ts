// Licence notices for the third-party libraries that our bundles include.
import { existsSync, readdirSync, readFileSync } from 'node:fs';

/** One notice for each library in node_modules that contains any of `modulePaths`. */
export function readLicenceNotices(modulePaths: Iterable<string>): string[] {
  const directories = [...modulePaths].flatMap(
    (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path.replaceAll('\\', '/')) ?? [],
  );
  return [...new Set(directories)].filter(existsSync).sort().map(readLicenceNotice);
}

function readLicenceNotice(directory: string): string {
  const { name, license } = JSON.parse(readFileSync(`${directory}/package.json`, 'utf8'));
  const file = readdirSync(directory).find((entry) => /^licen[cs]e/i.test(entry));
  return `== ${name} ==\n\n${file ? readFileSync(`${directory}/${file}`, 'utf8') : license}`;
}
