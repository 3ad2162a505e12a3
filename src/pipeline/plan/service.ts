import type { Findings } from '../../config/pipeline-file/findings.ts';
import type { Setting } from '../../config/pipeline-file/setting.ts';
import type { Environment } from '../../config/pipeline-file/variables.ts';
import { SIGNALS } from '../../model/signal.ts';
import {
  bySignal,
  downstreamOf,
  environmentBlueprint,
  environmentPipeline,
  type Blueprint,
  type NamedProcessor,
  type PipelinePlan,
  type Source,
} from '../blueprint.ts';
import { isRoutingTable } from '../routing/table.ts';
import { readComponents, type Components } from './components.ts';
import { Linker } from './linker.ts';
import { names, readOutlines, type Outline } from './outline.ts';
import { typeOf } from './section.ts';

export function readService(root: Setting, findings: Findings, env: Environment): Blueprint {
  const components = readComponents(root, env, findings.directory);
  const service = root.get('service');
  service.get('telemetry').ignore();
  service.get('extensions').strings();
  const pipelines = service.get('pipelines');
  const blueprint = pipelines.isWritten
    ? readPipelines(pipelines, components, findings)
    : readShortForm(root, components);
  // Receivers come before extensions, which they may use.
  const { receivers, extensions, processors, connectors, exporters } = components;
  for (const section of [receivers, extensions, processors, connectors, exporters])
    section.noteUnused(findings);
  return blueprint;
}

/** Without `service.pipelines`, the processors run in the order written. */
function readShortForm(
  root: Setting,
  { receivers, processors, connectors, exporters }: Components,
): Blueprint {
  const needsPipelines = 'has no effect without service.pipelines. Add them, or remove this block.';
  if (exporters.ids.length > 0) root.get('exporters').failAtKey(needsPipelines);
  if (connectors.ids.length > 0) root.get('connectors').failAtKey(needsPipelines);
  for (const id of receivers.ids.filter((id) => receivers.supports(id))) {
    if (typeOf(id) === 'otlp') receivers.use(id);
    else root.get('receivers').get(id).failAtKey(needsPipelines);
  }
  // A file that was cut short must not pass for one that asks for no rules.
  if (!root.get('processors').isSet && root.kind !== 'scalar' && root.kind !== 'list') {
    root.fail('the file has neither processors nor service.pipelines. For no rules, write "processors: {}".');
  }
  return environmentBlueprint(
    processors.ids.flatMap((id): NamedProcessor[] => {
      const plan = processors.use(id);
      const settings = root.get('processors').get(id);
      if (!plan) return [];
      if (isRoutingTable(plan)) {
        settings.failAtKey(needsPipelines);
        return [];
      }
      return [{ id, plan }];
    }),
  );
}

function readPipelines(setting: Setting, components: Components, findings: Findings): Blueprint {
  const outlines = readOutlines(setting, components);
  if (outlines.length === 0) setting.fail('needs at least one pipeline.');
  const linker = new Linker(outlines, components);
  const entries = bySignal((): PipelinePlan[] => []);
  const sources = new Map<string, Source>();

  for (const outline of outlines) {
    const signal = SIGNALS.find((name) => name === outline.type);
    if (!signal) continue;
    checkConnectedReceivers(outline, outlines, components);
    for (const { id, setting: reference } of outline.receivers) {
      const receiver = components.receivers.supports(id) ? components.receivers.use(id) : undefined;
      if (!receiver) continue;
      const pipeline = linker.link(outline);
      if (receiver === 'own telemetry') entries[signal] = [...new Set([...entries[signal], pipeline])];
      else if (signal !== 'logs') reference.fail(`"${id}" gives logs, not ${signal}.`);
      else sources.set(id, { id, ...receiver, pipelines: [...(sources.get(id)?.pipelines ?? []), pipeline] });
    }
  }

  const running = new Set(
    downstreamOf([
      ...Object.values(entries).flat(),
      ...[...sources.values()].flatMap((source) => source.pipelines),
    ]),
  );
  const pipelines = [...linker.linked.values()].filter((pipeline) => running.has(pipeline));
  for (const outline of outlines) {
    if (!running.has(linker.linked.get(outline)!)) findings.ignore(outline.setting.path);
  }
  for (const signal of SIGNALS.filter((name) => entries[name].length === 0)) {
    if (outlines.some(({ type }) => type === signal)) {
      setting.warn(
        `no ${signal} pipeline has the otlp receiver, so this process's own ${signal} are not exported.`,
      );
    } else {
      entries[signal].push(environmentPipeline(signal, []));
      pipelines.push(...entries[signal]);
    }
  }
  return { pipelines, entries, sources: [...sources.values()] };
}

function checkConnectedReceivers(
  outline: Outline,
  outlines: readonly Outline[],
  { connectors }: Components,
): void {
  for (const { id, setting } of outline.receivers) {
    const isFed = outlines.some(({ type, exporters }) => type === outline.type && names(exporters, id));
    if (connectors.supports(id) && !isFed)
      setting.fail(`no ${outline.type} pipeline has the connector "${id}" as an exporter.`);
  }
}
