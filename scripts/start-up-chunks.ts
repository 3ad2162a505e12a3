import path from 'node:path';
import type { Rolldown } from 'tsdown';

const at = (file: string): string => path.resolve(import.meta.dirname, '..', file);
const START = 'src/bootstrap/start.lazy.ts';
const LIBRARIES = [
  'src/index.ts',
  'src/pino/index.ts',
  'src/ottl/index.ts',
  'samplers/index.ts',
  'propagators/index.ts',
];

/** A module goes to the first chunk for which each list has an entry that imports it. So no chunk needs a later one. */
const CHUNKS: [name: string, ...importers: string[][]][] = [
  ['preload', ['register.ts']],
  ['wire', [START], ['src/export/transport/thread.lazy.ts']],
  ['base', [START], LIBRARIES],
  ['core', [START]],
  ['ottl-engine', ['src/ottl/index.ts']],
];

/** Left alone, the bundler splits the start-up path into some forty files, and each costs a third of a millisecond. */
export function startUpChunks(): Rolldown.OutputOptions['codeSplitting'] {
  const closures = new Map<string, Set<string>>();
  const name = (id: string, context: Rolldown.ChunkingContext): string | undefined => {
    const imports = (entry: string): boolean => {
      if (!closures.has(entry)) {
        const found = new Set([at(entry)]);
        for (const module of found)
          for (const next of context.getModuleInfo(module)?.importedIds ?? []) found.add(next);
        closures.set(entry, found);
      }
      return closures.get(entry)!.has(id);
    };
    if (context.getModuleInfo(id)?.isEntry) return undefined;
    return CHUNKS.find(([, ...lists]) => lists.every((entries) => entries.some(imports)))?.[0];
  };
  return { includeDependenciesRecursively: false, groups: [{ name, debugName: 'start-up' }] };
}
