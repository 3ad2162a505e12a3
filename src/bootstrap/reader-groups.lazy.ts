import type { ReaderGroup } from '../config/declarative/effective-config.ts';
import type { MetricRecord } from '../model/metric.ts';
import { createPipeline, type Pipeline, type PipelineOptions } from '../pipeline/index.ts';
import { fanOutMeter } from './fan-out-meter.ts';
import { createMetrics, type Metrics } from './metrics.ts';
import { forOneReader, inExactBatches } from './reader-destination.ts';

/**
 * Readers that differ in interval, temporality or aggregation each need an aggregation of their own. All pass the
 * one pipeline. Exporters from the pipeline file and from `start()` follow the first group.
 */
export class ReaderGroups {
  readonly #groups: readonly ReaderGroup[];
  readonly #owners = new WeakMap<MetricRecord[], ReaderGroup>();
  #scraped: Metrics[] = [];
  #passing: ReaderGroup | undefined;

  constructor(groups: readonly ReaderGroup[]) {
    this.#groups = groups;
  }

  readonly createPipeline = (options: PipelineOptions): Pipeline => {
    const account = options.diagnostics.ledger.metrics;
    const isFirst = (): boolean => this.#passing === this.#groups[0];
    const uncopy = (points: number): void => void (account.copied -= points);
    const pipeline = createPipeline({
      ...options,
      defaultDestinations: (signal) =>
        signal === 'metrics'
          ? this.#groups.flatMap((group) =>
              group.exporters.map(
                (settings) =>
                  forOneReader(
                    inExactBatches(options.openExporter('metrics', settings), settings.batch.maxBatchItems),
                    () => this.#passing === group,
                    uncopy,
                  ) as never,
              ),
            )
          : options.defaultDestinations(signal),
      extraDestinations: (signal) =>
        (options.extraDestinations?.(signal) ?? []).map((destination) =>
          signal === 'metrics' ? forOneReader(destination, isFirst, uncopy) : destination,
        ),
      openExporter(signal, settings) {
        const destination = options.openExporter(signal, settings);
        if (signal !== 'metrics') return destination;
        return forOneReader(destination, isFirst, (points) => account.drop('another reader', points));
      },
    });
    return {
      ...pipeline,
      consumeMetrics: (records) => {
        this.#passing = this.#owners.get(records);
        pipeline.consumeMetrics(records);
      },
    };
  };

  readonly createMetrics: typeof createMetrics = (parts) => {
    const { config, pipeline } = parts;
    const all = this.#groups.map((group) =>
      createMetrics({
        ...parts,
        config: {
          ...config,
          values: { ...config.values, ...group.values },
          exporters: { ...config.exporters, metrics: group.exporters },
        },
        pipeline: {
          ...pipeline,
          consumeMetrics: (records) => {
            this.#owners.set(records, group);
            pipeline.consumeMetrics(records);
          },
        },
      }),
    );
    this.#scraped = all.filter((_metrics, index) => this.#groups[index]!.exporters[0]?.type === 'prometheus');
    return {
      getMeter:
        all.length === 1
          ? all[0]!.getMeter
          : (...scope) => fanOutMeter(all.map((metrics) => metrics.getMeter(...scope))),
      collect: () => onAll(all, 'collect'),
      prepareForExit: () => onAll(all, 'prepareForExit'),
      collectSync: () => all.forEach((metrics) => metrics.collectSync()),
      stop: () => all.forEach((metrics) => metrics.stop()),
    };
  };

  /** A scrape must not make the periodic readers export. */
  collectForScrape(): Promise<void> {
    return onAll(this.#scraped, 'collect');
  }
}

async function onAll(all: readonly Metrics[], method: 'collect' | 'prepareForExit'): Promise<void> {
  await Promise.all(all.map((metrics) => metrics[method]()));
}
