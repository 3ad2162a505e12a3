import { ValueType, type Attributes, type Meter } from '@opentelemetry/api';
import { SIGNALS } from '../model/signal.ts';
import type { Stats } from './stats.ts';

const ITEMS = { traces: 'span', logs: 'log', metrics: 'metric_data_point' } as const;
const CREATED = { traces: 'span.ended', logs: 'log.created', metrics: 'metric_data_point.created' } as const;

type Readings = [value: number, attributes?: Attributes][];

function byLabel(counts: Record<string, number>, label: string): Readings {
  return Object.entries(counts).map(([name, count]) => [count, { [label]: name }]);
}

/** `stats()` as metrics, under the semantic conventions' names where they have one. */
export function observeSelf(meter: Meter, stats: () => Stats): void {
  const define = (name: string, item: string, description: string, read: (now: Stats) => Readings): void => {
    const options = { description, unit: `{${item}}`, valueType: ValueType.INT };
    const isLevel = /\.(size|live)$/.test(name);
    const instrument = isLevel
      ? meter.createObservableUpDownCounter(`otel.sdk.${name}`, options)
      : meter.createObservableCounter(`otel.sdk.${name}`, options);
    instrument.addCallback((result) => {
      for (const [value, attributes] of read(stats())) result.observe(value, attributes);
    });
  };

  define('span.live', 'span', 'Spans that are open.', (now) => [[now.guards.openSpans]]);
  for (const signal of SIGNALS) {
    const item = ITEMS[signal];
    define(CREATED[signal], item, 'Records that entered the pipeline.', (now) => [[now[signal].created]]);
    define(`exporter.${item}.exported`, item, 'Records delivered, or, with error.type, lost.', (now) => [
      [now[signal].delivered],
      ...byLabel(now[signal].lost, 'error.type'),
    ]);
    define(`processor.${item}.dropped`, item, 'Records dropped by a rule.', (now) =>
      byLabel(now[signal].dropped, 'otel.component.name'),
    );
    define(`processor.${item}.queue.size`, item, 'Records held, queued or in flight.', (now) => [
      [now[signal].held],
    ]);
  }
}
