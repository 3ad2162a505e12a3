import { exponentialHistogram, gauge, histogram, sum, summary } from '../../../reference/fixtures.ts';
import { type Fields, metricFixture } from '../../../reference/otlp-builders.ts';

export const everyType = [gauge, sum, histogram, exponentialHistogram, summary];

/** One metric with these points. Sums and histograms are cumulative unless `rest` says otherwise. */
export function withPoints(name: string, type: string, dataPoints: Fields[], rest: Fields = {}) {
  const temporality = ['gauge', 'summary'].includes(type) ? {} : { aggregationTemporality: 2 };
  return metricFixture(name, { name: 'm', [type]: { dataPoints, ...temporality, ...rest } });
}

export const typeless = metricFixture('typeless', { name: 'm' });
export const pointless = withPoints('pointless', 'histogram', []);
