import type { ExporterSettings } from '../../config/exporter-settings.ts';
import { SIGNALS } from '../../model/signal.ts';
import type { Blueprint, NamedProcessor, Output, PipelinePlan } from '../../pipeline/blueprint.ts';

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

/** Each pipeline in the order that data flows, with one line for each place that its records can go. */
export function describeGraph(blueprint: Blueprint, dropRules: readonly NamedProcessor[]): string[] {
  const entered = new Set([
    ...Object.values(blueprint.entries).flat(),
    ...blueprint.sources.flatMap((source) => source.pipelines),
  ]);
  return SIGNALS.flatMap((signal) => {
    const first = dropRules.filter(({ plan }) => plan[signal]);
    const pipelines = blueprint.pipelines.filter((pipeline) => pipeline.signal === signal);
    const ordered = [
      ...pipelines.filter((pipeline) => entered.has(pipeline)),
      ...pipelines.filter((pipeline) => !entered.has(pipeline)),
    ];
    return ordered.flatMap((pipeline) => describePipeline(pipeline, entered.has(pipeline) ? first : []));
  });
}

function describePipeline(
  { id, receivers, processors, outputs }: PipelinePlan,
  first: readonly NamedProcessor[],
): string[] {
  const steps = [receivers.join(', '), ...[...first, ...processors].map((processor) => processor.id)];
  return [`${id}: ${steps.join(' → ')}`, ...indented(outputs.flatMap(describeOutput))];
}

function describeOutput(output: Output): string[] {
  switch (output.kind) {
    case 'environment':
      return ['→ the exporters of the environment'];
    case 'nop':
      return [`→ ${output.id} (dropped)`];
    case 'exporter':
      return [`→ ${output.id} (${describeExporter(output.settings)})`];
    case 'pipeline':
      return [`→ ${output.pipeline.id}`];
    case 'router': {
      const routes = output.routes.flatMap(({ action, rule, outputs }) => [
        `${action} if ${rule.trim()}`,
        ...indented(outputs.flatMap(describeOutput)),
      ]);
      const fallback = output.fallback.length > 0 ? output.fallback.flatMap(describeOutput) : ['dropped'];
      return [`→ ${output.id}`, ...indented([...routes, 'the rest', ...indented(fallback)])];
    }
  }
}

/** Without the parts of a URL that can hold a credential. */
function describeExporter(settings: ExporterSettings): string {
  if (settings.type === 'file') return settings.path;
  if (settings.type !== 'otlp') return 'stderr';
  const { protocol, host, pathname } = new URL(settings.url);
  return `${settings.protocol}, ${protocol}//${host}${pathname === '/' ? '' : pathname}`;
}
