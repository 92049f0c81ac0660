import { compare, MemoryStorage } from '@eigenfracture/run';

/** Compares the models of a case, and returns the files that the command would write. */
export async function compareModels(text: string): Promise<Record<string, string>> {
  const storage = new MemoryStorage({ 'case.yaml': text });
  for await (const event of compare('case.yaml', { storage, out: 'out' })) {
    if (event.type === 'run' && event.failure) throw new Error(event.failure.message);
  }
  return Object.fromEntries(storage.listPaths().map((path) => [path, storage.readText(path)]));
}
