import { TEMPORALITY_CUMULATIVE } from '../../../model/metric.ts';
import { defineFunction, type FunctionDefinition } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';
import type { Frame } from '../../runtime/frame.ts';
import { explicitPercentile, exponentialPercentile } from './percentile.ts';
import { addMetric, metricEditor, metricOf, unsupportedType } from './shared.ts';
import {
  asDouble,
  countOf,
  type Distribution,
  type DistributionPoint,
  meanOf,
  pointsOf,
  type Statistic,
  sumOf,
} from './statistics.ts';

function distributionOf(frame: Frame): Distribution {
  const { data } = metricOf(frame);
  return data.type === 'empty' || data.type === 'gauge' || data.type === 'sum' ? unsupportedType(data) : data;
}

function extractSum(
  frame: Frame,
  statistic: Statistic,
  isMonotonic: boolean,
  suffix: string,
  unit: string,
): void {
  const data = distributionOf(frame);
  const points = pointsOf<DistributionPoint>(data.points, statistic);
  const temporality = data.type === 'summary' ? TEMPORALITY_CUMULATIVE : data.temporality;
  if (temporality === 0) throw new OttlError('the histogram has no aggregation temporality');
  if (points.length > 0)
    addMetric(frame, suffix, { type: 'sum', points, temporality, isMonotonic }, { unit });
}

function percentileLabel(percentile: number): string {
  return `p${percentile < 1e-4 ? percentile.toExponential().replace(/-(\d)$/, '-0$1') : percentile}`;
}

export const extractFunctions: FunctionDefinition[] = [
  defineFunction({
    ...metricEditor,
    name: 'extract_count_metric',
    parameters: { monotonic: 'boolLiteral', suffix: 'stringLiteral?' },
    summary:
      'Adds a sum, named with `_count` by default, of the counts of a histogram or summary. Any other metric is an error.',
    example: {
      rule: 'extract_count_metric(true) where metric.name == "latency"',
      result: [
        'metrics.length = 2',
        'metric[1].name = "latency_count"',
        'metric[1].type = sum',
        'metric[1].sum.aggregationTemporality = 2',
        'metric[1].sum.dataPoints.length = 1',
        'metric[1].sum.point.asInt = 4',
        'metric[1].sum.isMonotonic = true',
        'metric[1].unit = "1"',
      ].join('; '),
      on: 'latency',
    },
    compile:
      ({ monotonic, suffix = '_count' }) =>
      (frame) =>
        extractSum(frame, countOf, monotonic, suffix, '1'),
  }),
  defineFunction({
    ...metricEditor,
    name: 'extract_sum_metric',
    parameters: { monotonic: 'boolLiteral', suffix: 'stringLiteral?' },
    summary:
      'Adds a sum, named with `_sum` by default, of the sums of a histogram or summary. Any other metric is an error.',
    example: {
      rule: 'extract_sum_metric(true) where metric.name == "latency"',
      result: [
        'metrics.length = 2',
        'metric[1].name = "latency_sum"',
        'metric[1].type = sum',
        'metric[1].sum.aggregationTemporality = 2',
        'metric[1].sum.dataPoints.length = 1',
        'metric[1].sum.point.asDouble = 10.0',
        'metric[1].sum.isMonotonic = true',
      ].join('; '),
      on: 'latency',
    },
    compile:
      ({ monotonic, suffix = '_sum' }) =>
      (frame) =>
        extractSum(frame, sumOf, monotonic, suffix, metricOf(frame).unit),
  }),
  defineFunction({
    ...metricEditor,
    name: 'extract_avg_metric',
    parameters: { suffix: 'stringLiteral?' },
    summary:
      'Adds a gauge, named with `_avg` by default, of the means of a histogram or summary. Any other metric is an error.',
    example: {
      rule: 'extract_avg_metric() where metric.name == "latency"',
      result: [
        'metrics.length = 2',
        'metric[1].type = gauge',
        'metric[1].gauge.dataPoints.length = 1',
        'metric[1].gauge.point.asDouble = 2.5',
        'metric[1].name = "latency_avg"',
      ].join('; '),
      on: 'latency',
    },
    compile:
      ({ suffix = '_avg' }) =>
      (frame) => {
        const points = pointsOf<DistributionPoint>(distributionOf(frame).points, meanOf);
        if (points.length > 0) addMetric(frame, suffix, { type: 'gauge', points });
      },
  }),
  defineFunction({
    ...metricEditor,
    name: 'extract_percentile_metric',
    parameters: { percentile: 'doubleLiteral', suffix: 'stringLiteral?' },
    summary:
      "Adds a gauge, named like `_p95` by default, of a percentile estimated from a histogram's buckets.",
    example: {
      rule: 'extract_percentile_metric(50.0)',
      result: [
        'metrics.length = 2',
        'metric[1].description = "p50"',
        'metric[1].type = gauge',
        'metric[1].gauge.dataPoints.length = 1',
        'metric[1].gauge.point.asDouble = 3.0',
        'metric[1].name = "latency_p50"',
      ].join('; '),
      on: 'latency',
    },
    compile({ percentile, suffix }) {
      if (!(percentile > 0 && percentile < 100))
        throw new OttlError('the percentile must be above 0 and below 100');
      const label = percentileLabel(percentile);
      return (frame) => {
        const { data, description } = metricOf(frame);
        if (data.type !== 'histogram' && data.type !== 'exponentialHistogram') return;
        const points =
          data.type === 'histogram'
            ? pointsOf(data.points, (point) => asDouble(explicitPercentile(point, percentile)))
            : pointsOf(data.points, (point) => asDouble(exponentialPercentile(point, percentile)));
        const changes = { description: description === '' ? label : `${description} (${label})` };
        if (points.length > 0) addMetric(frame, suffix || `_${label}`, { type: 'gauge', points }, changes);
      };
    },
  }),
];
