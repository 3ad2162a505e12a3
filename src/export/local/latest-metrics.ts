import { TEMPORALITY_DELTA, type DataPoint, type MetricData, type MetricRecord } from '../../model/metric.ts';
import { mapToJson } from '../../model/otlp-json/write-value.ts';
import { toNumber } from '../../model/value.ts';

const EXPIRY_MS = 300_000;

interface Family {
  metric: MetricRecord;
  series: Map<string, { point: DataPoint; at: number }>;
}

/** The current value of every series. Deltas are added up, and a series that stops being reported expires. */
export class LatestMetrics {
  readonly #families = new Map<string, Family>();

  update(metrics: readonly MetricRecord[]): void {
    const at = performance.now();
    for (const metric of metrics) {
      const { name, scope, data } = metric;
      const key = JSON.stringify([scope.name, scope.version, name, data.type]);
      const series = this.#families.get(key)?.series ?? new Map();
      this.#families.set(key, { metric, series });
      const isDelta = 'temporality' in data && data.temporality === TEMPORALITY_DELTA;
      for (const point of data.points) {
        const labels = JSON.stringify(mapToJson(new Map([...point.attributes].sort(byKey))) ?? []);
        const before = isDelta ? series.get(labels)?.point : undefined;
        series.set(labels, { point: before ? add(before, point) : point, at });
      }
    }
    this.#expire(at - EXPIRY_MS);
  }

  read(): MetricRecord[] {
    return Array.from(this.#families.values(), ({ metric, series }) => {
      const points = Array.from(series.values(), ({ point }) => point);
      return { ...metric, data: { ...metric.data, points } as MetricData };
    });
  }

  #expire(before: number): void {
    for (const [key, { series }] of this.#families) {
      for (const [labels, { at }] of series) if (at < before) series.delete(labels);
      if (series.size === 0) this.#families.delete(key);
    }
  }
}

function byKey([left]: [string, unknown], [right]: [string, unknown]): number {
  return left < right ? -1 : 1;
}

function add(total: DataPoint, delta: DataPoint): DataPoint {
  if ('value' in total && 'value' in delta) {
    return { ...delta, value: toNumber(total.value ?? 0) + toNumber(delta.value ?? 0) };
  }
  const sameBuckets =
    'bucketCounts' in total &&
    'bucketCounts' in delta &&
    String(total.explicitBounds) === String(delta.explicitBounds);
  if (!sameBuckets) return delta;
  return {
    ...delta,
    count: Number(total.count) + Number(delta.count),
    sum: (total.sum ?? 0) + (delta.sum ?? 0),
    bucketCounts: delta.bucketCounts.map(
      (count, index) => Number(count) + Number(total.bucketCounts[index] ?? 0),
    ),
  };
}
