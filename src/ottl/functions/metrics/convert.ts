import {
  cloneMetric,
  type HistogramPoint,
  type NumberPoint,
  type SummaryPoint,
} from '../../../model/metric.ts';
import { isInt, makeDouble, toNumber } from '../../../model/value.ts';
import { defineFunction, type FunctionDefinition } from '../../runtime/definition.ts';
import { truncateToInt } from '../../runtime/numbers.ts';
import { metricEditor, metricOf, parseTemporality, unsupportedType } from './shared.ts';

function scaleNumber(holder: Pick<NumberPoint, 'value'>, factor: number): void {
  if (holder.value === null) return;
  const scaled = toNumber(holder.value) * factor;
  holder.value = isInt(holder.value) ? truncateToInt(scaled) : makeDouble(scaled);
}

function scaleHistogram(point: HistogramPoint, factor: number): void {
  if (point.sum !== undefined) point.sum *= factor;
  if (point.min !== undefined) point.min *= factor;
  if (point.max !== undefined) point.max *= factor;
  point.explicitBounds = point.explicitBounds.map((bound) => bound * factor);
  for (const exemplar of point.exemplars) scaleNumber(exemplar, factor);
}

function scaleSummary(point: SummaryPoint, factor: number): void {
  point.sum *= factor;
  for (const entry of point.quantileValues) entry.value *= factor;
}

export const convertFunctions: FunctionDefinition[] = [
  defineFunction({
    ...metricEditor,
    name: 'convert_sum_to_gauge',
    parameters: {},
    summary: 'Makes a sum a gauge with the same points. Other metrics stay as they are.',
    example: {
      rule: 'convert_sum_to_gauge()',
      result: [
        'metric.type = gauge',
        'metric.gauge.dataPoints.length = 1',
        'metric.gauge.point.asInt = 3',
        'no metric.sum',
      ].join('; '),
      on: 'total',
    },
    compile: () => (frame) => {
      const metric = metricOf(frame);
      if (metric.data.type === 'sum') metric.data = { type: 'gauge', points: metric.data.points };
    },
  }),
  defineFunction({
    ...metricEditor,
    name: 'convert_gauge_to_sum',
    parameters: { stringAggTemp: 'stringLiteral', monotonic: 'boolLiteral' },
    summary:
      'Makes a gauge a `delta` or `cumulative` sum with the same points. Other metrics stay as they are.',
    example: {
      rule: 'convert_gauge_to_sum("cumulative", false)',
      result: [
        'metric.type = sum',
        'metric.sum.aggregationTemporality = 2',
        'metric.sum.dataPoints.length = 1',
        'metric.sum.point.asInt = 3',
        'no metric.gauge',
      ].join('; '),
      on: 'level',
    },
    compile({ stringAggTemp, monotonic }) {
      const temporality = parseTemporality(stringAggTemp);
      return (frame) => {
        const metric = metricOf(frame);
        if (metric.data.type !== 'gauge') return;
        metric.data = { type: 'sum', points: metric.data.points, temporality, isMonotonic: monotonic };
      };
    },
  }),
  defineFunction({
    ...metricEditor,
    name: 'copy_metric',
    parameters: { name: 'string?', description: 'string?', unit: 'string?' },
    summary:
      'Adds a copy of the metric. The statement runs on the copy too, so give it a `where` that the copy fails.',
    example: {
      rule: 'copy_metric(name = "depth") where metric.name == "level"',
      result: [
        'metrics.length = 2',
        'metric[1].type = gauge',
        'metric[1].gauge.dataPoints.length = 1',
        'metric[1].gauge.point.asInt = 3',
        'metric[1].name = "depth"',
      ].join('; '),
      on: 'level',
    },
    compile:
      ({ name, description, unit }) =>
      (frame) => {
        const copy = cloneMetric(metricOf(frame));
        frame.metrics!.push(copy);
        if (name) copy.name = name(frame);
        if (description) copy.description = description(frame);
        if (unit) copy.unit = unit(frame);
      },
  }),
  defineFunction({
    ...metricEditor,
    name: 'scale_metric',
    parameters: { multiplier: 'doubleLiteral', unit: 'string?' },
    summary:
      'Multiplies the values of a gauge, sum, histogram or summary, and can set its unit. Ints stay ints.',
    example: {
      rule: 'scale_metric(1000.0, "ms")',
      result: 'metric.gauge.point.asInt = 3000; metric.unit = "ms"',
      on: 'level',
    },
    compile:
      ({ multiplier, unit }) =>
      (frame) => {
        const metric = metricOf(frame);
        const { data } = metric;
        if (data.type === 'empty' || data.type === 'exponentialHistogram') unsupportedType(data);
        if (unit) metric.unit = unit(frame);
        for (const point of data.points) {
          if ('bucketCounts' in point) scaleHistogram(point, multiplier);
          else if ('quantileValues' in point) scaleSummary(point, multiplier);
          else scaleNumber(point, multiplier);
        }
      },
  }),
];
