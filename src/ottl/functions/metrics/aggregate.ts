import {
  type DataPoint,
  type MetricRecord,
  type NumberPoint,
  TEMPORALITY_DELTA,
} from '../../../model/metric.ts';
import { defineFunction, type FunctionDefinition } from '../../runtime/definition.ts';
import { valueAsString } from '../../runtime/stringify.ts';
import { addExplicit, addExponential } from './combine-histograms.ts';
import { type Aggregation, combineNumbers } from './combine-numbers.ts';
import { metricEditor, metricOf, oneOf, stringAttribute, unsupportedType } from './shared.ts';

function parseAggregation(text: string): Aggregation {
  return oneOf('aggregation', text, ['sum', 'max', 'min', 'mean', 'median', 'count']);
}

/** What points must share, beside attributes and time, to be combined. */
function shapeOf(point: DataPoint): unknown[] {
  if (!('min' in point)) return [];
  const buckets = 'scale' in point ? point.scale : point.explicitBounds;
  return [point.flags, point.min === undefined, point.max === undefined, buckets];
}

function groupsOf<Point extends DataPoint>(data: { points: Point[]; temporality?: number }): Point[][] {
  const groups = new Map<string, Point[]>();
  for (const point of data.points) {
    const start = data.temporality === TEMPORALITY_DELTA ? point.startTime : '';
    const key = [point.time, start, ...shapeOf(point), valueAsString(point.attributes)].join(' ');
    const group = groups.get(key) ?? [];
    group.push(point);
    groups.set(key, group);
  }
  return [...groups.values()];
}

function combineNumberPoints(aggregation: Aggregation, group: NumberPoint[]): NumberPoint {
  const value = combineNumbers(
    aggregation,
    group.map((point) => point.value),
  );
  if (value === null || group.length === 1) return group[0]!;
  const starts = group.map((point) => point.startTime);
  return { ...group[0]!, value, startTime: starts.reduce((left, right) => (left < right ? left : right)) };
}

/** Histograms are added up whatever the aggregation. */
function aggregate(metric: MetricRecord, aggregation: Aggregation): void {
  const { data } = metric;
  if (data.type === 'gauge' || data.type === 'sum') {
    data.points = groupsOf(data).map((group) => combineNumberPoints(aggregation, group));
  } else if (data.type === 'histogram') {
    data.points = groupsOf(data).map((group) => group.reduce(addExplicit));
  } else if (data.type === 'exponentialHistogram') {
    data.points = groupsOf(data).map((group) => group.reduce(addExponential));
  } else {
    data.points = [];
  }
  metric.metadata = new Map();
}

export const aggregateFunctions: FunctionDefinition[] = [
  defineFunction({
    ...metricEditor,
    name: 'aggregate_on_attributes',
    parameters: { aggregationFunction: 'stringLiteral', attributes: 'stringLiteral[]?' },
    summary:
      'Keeps only these attributes (all by default), and combines the points that are then alike by `sum`, `max`, `min`, `mean`, `median` or `count`. Histograms are always added up; a summary is an error.',
    example: {
      rule: 'aggregate_on_attributes("sum", [])',
      result: [
        'metric.gauge.dataPoints.length = 1',
        'metric.gauge.point.asInt = 7',
        'no metric.gauge.point.attributes',
        'no metric.gauge.point[1]',
      ].join('; '),
      on: 'hits',
    },
    compile({ aggregationFunction, attributes }) {
      const aggregation = parseAggregation(aggregationFunction);
      const kept = attributes && new Set(attributes);
      return (frame) => {
        const metric = metricOf(frame);
        if (metric.data.type === 'summary') unsupportedType(metric.data);
        for (const point of kept ? metric.data.points : []) {
          point.attributes = new Map([...point.attributes].filter(([key]) => kept!.has(key)));
        }
        aggregate(metric, aggregation);
      };
    },
  }),
  defineFunction({
    ...metricEditor,
    name: 'aggregate_on_attribute_value',
    parameters: {
      aggregationFunction: 'stringLiteral',
      attribute: 'stringLiteral',
      values: 'stringLiteral[]',
      newValue: 'stringLiteral',
    },
    summary:
      'Replaces these values of one attribute with a new one, and combines points as `aggregate_on_attributes` does. A summary loses all its points.',
    example: {
      rule: 'aggregate_on_attribute_value("sum", "route", ["/cart", "/pay"], "checkout")',
      result: [
        'metric.gauge.dataPoints.length = 1',
        'metric.gauge.point.asInt = 7',
        'metric.gauge.point.attributes["route"] = "checkout"',
        'no metric.gauge.point[1]',
      ].join('; '),
      on: 'hits',
    },
    compile({ aggregationFunction, attribute, values, newValue }) {
      const aggregation = parseAggregation(aggregationFunction);
      const replaced = new Set<string | undefined>(values);
      return (frame) => {
        const metric = metricOf(frame);
        for (const { attributes } of metric.data.points) {
          if (replaced.has(stringAttribute(attributes, attribute))) attributes.set(attribute, newValue);
        }
        aggregate(metric, aggregation);
      };
    },
  }),
];
