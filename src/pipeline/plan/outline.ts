import type { Setting } from '../../config/pipeline-file/setting.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import { SIGNALS } from '../../model/signal.ts';
import { readReferences, requireEntries, type Reference } from '../routing/table.ts';
import type { Components } from './components.ts';
import { checkId, typeOf } from './section.ts';

/** A pipeline as `service.pipelines` gives it, with only the references that lead somewhere. */
export interface Outline {
  readonly id: string;
  readonly type: string;
  readonly setting: Setting;
  readonly receivers: readonly Reference[];
  readonly processors: readonly Reference[];
  readonly exporters: readonly Reference[];
}

export function readOutlines(pipelines: Setting, components: Components): Outline[] {
  const { receivers, processors, exporters, connectors } = components;
  for (const id of connectors.ids.filter((id) => receivers.has(id) || exporters.has(id))) {
    pipelines.fail(
      `"${id}" is the id of a connector and of a receiver or exporter. Rename one, as in ${typeOf(id)}/2.`,
    );
  }
  return pipelines.entries().map(([id, setting]) => {
    checkId(id, setting);
    const type = typeOf(id);
    if (![...SIGNALS, 'profiles'].includes(type)) {
      setting.failAtKey(`a pipeline's id starts with traces, logs or metrics.${didYouMean(type, SIGNALS)}`);
    }
    for (const list of [setting.get('receivers'), setting.get('exporters')]) {
      requireEntries(list);
    }
    return {
      id,
      type,
      setting,
      receivers: defined(setting, 'receivers', [...receivers.ids, ...connectors.ids]),
      processors: defined(setting, 'processors', processors.ids),
      exporters: defined(setting, 'exporters', [...exporters.ids, ...connectors.ids]),
    };
  });
}

function defined(pipeline: Setting, key: string, ids: readonly string[]): Reference[] {
  const seen = new Set<string>();
  return readReferences(pipeline.get(key)).filter(({ id, setting }) => {
    if (!ids.includes(id)) return setting.fail(`"${id}" is not defined under ${key}.${didYouMean(id, ids)}`);
    if (seen.has(id) && key === 'processors') setting.fail(`"${id}" is in this pipeline twice.`);
    return !seen.has(id) && seen.add(id);
  });
}

export function names(references: readonly Reference[], id: string): boolean {
  return references.some((reference) => reference.id === id);
}
