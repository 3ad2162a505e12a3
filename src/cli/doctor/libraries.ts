import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import satisfies from 'semver/functions/satisfies.js';
import type { Config } from '../../config/index.ts';
import {
  CATALOGUE,
  INSTRUMENTATION_NAMES,
  OLDEST_OWN_PINO,
  type InstrumentationName,
} from '../../instrumentation/catalogue.ts';
import { selectInstrumentations } from '../../instrumentation/selection.ts';
import { constructUpstream } from '../../instrumentation/upstream/load.ts';
import { note, ok, warning, type Finding } from './finding.ts';

/** Ranges that no module definition states: Fastify's instrumentation is a plugin, and pino also has our own. */
const OTHER_RANGES: Record<string, string[]> = { fastify: ['>=4.0.0 <6'], pino: [`>=${OLDEST_OWN_PINO}`] };

/** The libraries of the catalogue that an app in `folder` can load. */
export function examineLibraries(config: Config, folder: string): Finding[] {
  const { enabled, warnings } = selectInstrumentations(config);
  const libraries = INSTRUMENTATION_NAMES.flatMap((name) =>
    CATALOGUE[name].flatMap((library: string) => {
      const version = isBuiltin(library) ? undefined : installedVersion(library, folder);
      if (version === undefined) return [];
      if (!enabled.has(name))
        return [note(`${library} ${version}: its instrumentation, "${name}", is turned off.`)];
      return judge(name, library, version);
    }),
  );
  const builtIn = [...enabled.keys()].filter((name) =>
    CATALOGUE[name].every((library) => isBuiltin(library)),
  );
  return [
    ...warnings.map(warning),
    ...(builtIn.length > 0 ? [ok(`On without any library: ${builtIn.join(', ')}.`)] : []),
    ...(libraries.length > 0
      ? libraries
      : [note(`No library that we instrument is installed for ${folder}.`)]),
  ];
}

function judge(name: InstrumentationName, library: string, version: string): Finding[] {
  const definitions = constructUpstream(name, { enabled: false }).getModuleDefinitions?.() ?? [];
  const stated = definitions.flatMap((definition) =>
    definition.name === library ? definition.supportedVersions : [],
  );
  const ranges = [...new Set([...stated, ...(OTHER_RANGES[library] ?? [])])];
  if (ranges.some((range) => range === '*' || satisfies(version, range)))
    return [ok(`${library} ${version} is instrumented.`)];
  return [
    warning(
      `${library} ${version} is outside the supported range (${ranges.join(' or ')}), and is not instrumented.`,
    ),
  ];
}

/** By the folders that Node searches, since a package need not export its package.json. */
function installedVersion(library: string, folder: string): string | undefined {
  for (let directory = folder; ; directory = path.dirname(directory)) {
    try {
      const manifest = readFileSync(path.join(directory, 'node_modules', library, 'package.json'), 'utf8');
      return String((JSON.parse(manifest.replace(/^\ufeff/, '')) as { version: unknown }).version);
    } catch {
      if (directory === path.dirname(directory)) return undefined;
    }
  }
}
