import type { MetricData, NumberPoint } from '../../../model/metric.ts';
import { makeDouble } from '../../../model/value.ts';
import { pointLike } from './shared.ts';

export type Distribution = Extract<MetricData, { type: 'histogram' | 'exponentialHistogram' | 'summary' }>;
export type DistributionPoint = Distribution['points'][number];
/** Undefined leaves the point out. */
export type Statistic<Point = DistributionPoint> = (point: Point) => NumberPoint['value'] | undefined;

export const asDouble = (value: number | undefined): NumberPoint['value'] | undefined =>
  value === undefined ? undefined : makeDouble(value);
export const countOf: Statistic = ({ count }) => count;
export const sumOf: Statistic = ({ sum }) => asDouble(sum);
export const meanOf: Statistic = ({ sum, count }) =>
  sum === undefined || count === 0 ? undefined : makeDouble(sum / Number(count));

export function pointsOf<Point extends DistributionPoint>(
  points: Point[],
  statistic: Statistic<Point>,
): NumberPoint[] {
  return points.flatMap((point) => {
    const value = statistic(point);
    return value === undefined ? [] : [pointLike(point, value)];
  });
}
