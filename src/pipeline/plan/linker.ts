import { didYouMean } from '../../diagnostics/suggest.ts';
import type { Signal } from '../../model/signal.ts';
import type { NamedProcessor, Output, PipelinePlan, RouterPlan } from '../blueprint.ts';
import { isRoutingTable, type Reference, type RoutingTable } from '../routing/table.ts';
import type { Components } from './components.ts';
import { names, type Outline } from './outline.ts';

/** Joins pipelines to their components and, through connectors, to each other. */
export class Linker {
  /** Each after those that it feeds. */
  readonly linked = new Map<Outline, PipelinePlan>();
  readonly #outlines: readonly Outline[];
  readonly #components: Components;
  readonly #trail: Outline[] = [];

  constructor(outlines: readonly Outline[], components: Components) {
    this.#outlines = outlines;
    this.#components = components;
  }

  link(outline: Outline): PipelinePlan {
    const known = this.linked.get(outline);
    if (known) return known;
    const signal = outline.type as Signal;
    this.#trail.push(outline);
    const processors: NamedProcessor[] = [];
    let outputs = outline.exporters.flatMap((reference) => this.#outputs(reference, signal));
    for (const { id, setting } of outline.processors) {
      const plan = this.#components.processors.use(id);
      if (!plan) continue;
      if (isRoutingTable(plan)) {
        if (id !== outline.processors.at(-1)?.id)
          setting.fail('must come last: no processor after it would run.');
        const targets = new Map(
          outline.exporters.map((exporter) => [exporter.id, this.#outputs(exporter, signal)]),
        );
        outputs = [router(id, plan, signal, targets, `an exporter of ${outline.id}`)];
      } else if (plan[signal]) processors.push({ id, plan });
      else setting.fail(`"${id}" does not work on ${signal}.`);
    }
    this.#trail.pop();
    const plan = {
      id: outline.id,
      signal,
      receivers: outline.receivers.map(({ id }) => id),
      processors,
      outputs,
    };
    this.linked.set(outline, plan);
    return plan;
  }

  #outputs({ id, setting }: Reference, signal: Signal): Output[] {
    const { connectors, exporters } = this.#components;
    if (!connectors.has(id)) {
      const settingsFor = exporters.use(id);
      if (settingsFor === 'nop') return [{ kind: 'nop', id }];
      return settingsFor ? [{ kind: 'exporter', id, settings: { ...settingsFor(signal), id } }] : [];
    }
    const connector = connectors.use(id);
    if (!connector) return [];
    const targets = new Map<string, Output[]>();
    for (const target of this.#outlines.filter(
      ({ type, receivers }) => type === signal && names(receivers, id),
    )) {
      const loop = this.#trail.includes(target) && [
        ...this.#trail.slice(this.#trail.indexOf(target)),
        target,
      ];
      if (loop) setting.fail(`the pipelines form a cycle: ${loop.map((outline) => outline.id).join(' → ')}.`);
      const outputs: Output[] = loop
        ? []
        : [{ kind: 'pipeline', pipeline: this.link(target), connector: id }];
      targets.set(target.id, outputs);
    }
    if (targets.size === 0) setting.fail(`no ${signal} pipeline has the connector "${id}" as a receiver.`);
    if (connector === 'forward') return [...targets.values()].flat();
    return [router(id, connector, signal, targets, `a ${signal} pipeline that receives from ${id}`)];
  }
}

function router(
  id: string,
  table: RoutingTable,
  signal: Signal,
  targets: ReadonlyMap<string, Output[]>,
  expected: string,
): RouterPlan {
  const resolve = (references: readonly Reference[]): Output[] =>
    references.flatMap(({ id: target, setting }) => {
      if (!targets.has(target))
        setting.fail(`"${target}" is not ${expected}.${didYouMean(target, targets.keys())}`);
      return targets.get(target) ?? [];
    });
  return {
    ...table,
    kind: 'router',
    id,
    routes: table.routes.map((route) => ({
      ...route,
      matcher: route.matcherFor(signal),
      outputs: resolve(route.targets),
    })),
    fallback: resolve(table.fallback),
  };
}
