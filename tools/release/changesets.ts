import { readChangesets } from '@changesets/read';
import { exitWithError, listPackages, ROOT, runCommand } from '../common/workspace.ts';

/** Paths within a package that do not affect its behaviour. */
const NON_SOURCE_PATHS = ['test', '*.md', 'LICENSE'];

/**
 * The packages whose source changed with no changeset. Two commit ranges are checked, each ending at the working
 * tree: from the package's last version change, and from the merge base with main.
 */
export async function findPackagesWithoutChangeset(root: string): Promise<string[]> {
  const git = (...args: string[]): string => runCommand(root, 'git', ...args).trim();
  const hasChanged = (commit: string, ...paths: string[]): boolean =>
    git('diff', '--name-only', commit, '--', ...paths) !== '' ||
    git('ls-files', '--others', '--exclude-standard', '--', ...paths) !== '';
  const mainRefs = git('for-each-ref', '--format=%(refname)', 'refs/heads/main', 'refs/remotes/*/main');
  const mergeBase = mainRefs === '' ? 'HEAD' : git('merge-base', 'HEAD', mainRefs.split('\n')[0]);
  const changesets = await readChangesets(root);

  const uncovered = listPackages(root).filter(({ id, name }) => {
    const directory = `packages/${id}`;
    const sourcePaths = [directory, ...NON_SOURCE_PATHS.map((path) => `:(exclude)${directory}/${path}`)];
    const versionFilter = ['-G^  "version":', '--', `${directory}/package.json`];
    const changesetFiles = changesets
      .filter(({ releases }) => releases.some((release) => release.name === name))
      .map((changeset) => `.changeset/${changeset.id}.md`);
    const isCovered = (since: string): boolean =>
      !hasChanged(since, ...sourcePaths) || changesetFiles.some((file) => hasChanged(since, file));

    const releaseCommit = git('log', '-1', '--format=%H', ...versionFilter);
    if (releaseCommit === '') return changesetFiles.length === 0;
    const isBeingReleased = git('diff', '--name-only', 'HEAD', ...versionFilter) !== '';
    if (isBeingReleased) return false;
    const isReleasedOnBranch = git('log', '--format=%H', `${mergeBase}..HEAD`, ...versionFilter) !== '';
    return !isCovered(releaseCommit) || !(isReleasedOnBranch || isCovered(mergeBase));
  });
  return uncovered.map(({ name }) => name);
}

export async function assertChangesetsExist(): Promise<void> {
  const uncovered = await findPackagesWithoutChangeset(ROOT);
  if (uncovered.length > 0) {
    exitWithError(
      `The source of ${uncovered.join(', ')} changed with no changeset. Write one with "npx changeset".`,
    );
  }
}
