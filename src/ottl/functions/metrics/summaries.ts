import { makeDouble } from '../../../model/value.ts';
import { defineFunction, type FunctionDefinition } from '../../runtime/definition.ts';
import { addMetric, metricEditor, metricOf, parseTemporality, pointEditor, pointLike } from './shared.ts';
import { countOf, pointsOf, type Statistic, sumOf } from './statistics.ts';

function summaryToSum(field: 'count' | 'sum', statistic: Statistic): FunctionDefinition {
  const name = `convert_summary_${field}_val_to_sum`;
  return defineFunction({
    ...pointEditor,
    name,
    parameters: { stringAggTemp: 'stringLiteral', monotonic: 'boolLiteral', suffix: 'stringLiteral?' },
    summary: `Adds a \`delta\` or \`cumulative\` sum, named with \`_${field}\` by default, of a summary's ${field}s. It does so for each point that it runs on.`,
    example: {
      rule: `${name}("cumulative", false)`,
      result: [
        'metrics.length = 2',
        `metric[1].name = "pause_${field}"`,
        'metric[1].type = sum',
        'metric[1].sum.aggregationTemporality = 2',
        'metric[1].sum.dataPoints.length = 1',
        `metric[1].sum.point.${field === 'count' ? 'asInt = 4' : 'asDouble = 10.0'}`,
      ].join('; '),
      on: 'pause',
    },
    compile({ stringAggTemp, monotonic: isMonotonic, suffix = `_${field}` }) {
      const temporality = parseTemporality(stringAggTemp);
      return (frame) => {
        const { data } = metricOf(frame);
        if (data.type !== 'summary') return;
        addMetric(frame, suffix, {
          type: 'sum',
          points: pointsOf(data.points, statistic),
          temporality,
          isMonotonic,
        });
      };
    },
  });
}

export const summaryFunctions: FunctionDefinition[] = [
  defineFunction({
    ...metricEditor,
    name: 'convert_summary_quantile_val_to_gauge',
    parameters: { attributeKey: 'stringLiteral?', suffix: 'stringLiteral?' },
    summary:
      "Adds a gauge, named with `.quantiles` by default, with a point for each of a summary's quantiles.",
    example: {
      rule: 'convert_summary_quantile_val_to_gauge()',
      result: [
        'metrics.length = 2',
        'metric[1].type = gauge',
        'metric[1].gauge.dataPoints.length = 1',
        'metric[1].gauge.point.asDouble = 2.0',
        'metric[1].gauge.point.attributes["quantile"] = 0.5',
        'metric[1].name = "pause.quantiles"',
      ].join('; '),
      on: 'pause',
    },
    compile:
      ({ attributeKey = 'quantile', suffix = '.quantiles' }) =>
      (frame) => {
        const { data } = metricOf(frame);
        if (data.type !== 'summary') return;
        const points = data.points.flatMap((source) =>
          source.quantileValues.map(({ quantile, value }) => {
            const point = pointLike(source, makeDouble(value));
            point.attributes.set(attributeKey, makeDouble(quantile));
            return point;
          }),
        );
        addMetric(frame, suffix, { type: 'gauge', points });
      },
  }),
  summaryToSum('count', countOf),
  summaryToSum('sum', sumOf),
];
