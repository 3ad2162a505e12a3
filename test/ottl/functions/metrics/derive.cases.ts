import { exponentialHistogram, gauge, histogram, log, sum, summary } from '../../../reference/fixtures.ts';
import { metricFixture } from '../../../reference/otlp-builders.ts';
import { conditions, statements } from '../../../reference/ottl-cases.ts';
import { everyType, pointless, typeless, withPoints } from './fixtures.ts';

const sparse = withPoints('sparse', 'histogram', [
  { count: 2, flags: 1 },
  { count: 0, sum: 0 },
  { count: 4, sum: 8, flags: 1 },
]);
const sumless = withPoints('sumless', 'exponentialHistogram', [{ count: 2 }]);
const twoSummaries = metricFixture('twoSummaries', {
  name: 'm',
  unit: 's',
  metadata: { origin: 'test' },
  summary: {
    dataPoints: [
      { count: 9007199254740993n, sum: 2, flags: 1, quantileValues: [{ quantile: 1, value: 4 }, {}] },
      {},
    ],
  },
});
const integers = withPoints('integers', 'gauge', [
  { asInt: 7n, exemplars: [{ asInt: 5n }] },
  { asInt: -7n },
  { asInt: 9007199254740993n },
  { asDouble: 2 },
  {},
]);
const integerExemplars = withPoints('integerExemplars', 'histogram', [{ exemplars: [{ asInt: 5n }, {}] }]);

export default [
  ...statements(
    [...everyType, typeless],
    [
      'convert_sum_to_gauge()',
      'convert_gauge_to_sum("delta", true)',
      'copy_metric(name = "copy") where name != "copy"',
      'scale_metric(2.5, "ms")',
      'convert_summary_quantile_val_to_gauge()',
      { rule: 'convert_summary_count_val_to_sum("delta", true)', context: 'datapoint' },
      { rule: 'convert_summary_sum_val_to_sum("cumulative", false)', context: 'datapoint' },
    ],
  ),
  ...statements(
    [
      ...everyType,
      typeless,
      pointless,
      withPoints('timeless', 'histogram', [{ count: 1, sum: 1 }], { aggregationTemporality: 0 }),
      sparse,
      sumless,
      twoSummaries,
    ],
    [
      'extract_count_metric(true) where not IsMatch(name, "count")',
      'extract_sum_metric(false, ".total") where not IsMatch(name, "total")',
      'extract_avg_metric() where not IsMatch(name, "avg")',
    ],
  ),
  ...statements(histogram, [
    'extract_count_metric(true)',
    'extract_sum_metric(true)',
    'extract_avg_metric()',
    ['extract_count_metric(true, "") where type == METRIC_DATA_TYPE_HISTOGRAM', 'set(unit, "seen")'],
    { rule: 'extract_avg_metric(suffix = ".mean")', errorMode: 'ignore' },
    'extract_count_metric()',
    'extract_count_metric("true")',
    'extract_sum_metric(nil)',
    'extract_avg_metric(1)',
    'extract_avg_metric(name)',
  ]),
  ...statements(twoSummaries, [
    'convert_summary_quantile_val_to_gauge("q", "_q")',
    'copy_metric(unit = "x", description = name) where unit == "s"',
    { rule: 'convert_summary_count_val_to_sum("cumulative", false, ".n")', context: 'datapoint' },
    {
      rule: ['convert_summary_sum_val_to_sum("delta", true, "")', 'set(attributes["seen"], true)'],
      context: 'datapoint',
    },
    { rule: 'convert_summary_sum_val_to_sum("delta", true) where datapoint.sum > 0', context: 'infer' },
    { rule: 'convert_summary_count_val_to_sum("delta", true) where metric.name == "m"', context: 'infer' },
    { rule: 'convert_summary_sum_val_to_sum("other", true)', context: 'datapoint' },
    { rule: 'convert_summary_count_val_to_sum("Delta", true)', context: 'datapoint' },
    'convert_summary_sum_val_to_sum("delta", true)',
    'scale_metric(0.5)',
  ]),
  ...statements(summary, [
    'convert_summary_quantile_val_to_gauge("route")',
    'convert_summary_quantile_val_to_gauge(1)',
  ]),
  ...statements(withPoints('noQuantiles', 'summary', [{ count: 1 }]), [
    'convert_summary_quantile_val_to_gauge()',
  ]),
  ...statements(
    [integers, integerExemplars],
    ['scale_metric(0.5)', 'scale_metric(2.5)', 'scale_metric(-1.0)'],
  ),
  ...statements(gauge, [
    'convert_gauge_to_sum("cumulative", false)',
    'convert_gauge_to_sum("other", false)',
    'convert_gauge_to_sum(nil, false)',
    'convert_gauge_to_sum("delta")',
    ['convert_gauge_to_sum("delta", true)', 'convert_sum_to_gauge()'],
    'scale_metric(2)',
    'scale_metric("2")',
    'scale_metric(2.0, name)',
    'scale_metric(2.0, "")',
    'scale_metric(2.0, resource.attributes["missing"])',
    'scale_metric(2.0, 1)',
    { rule: 'scale_metric(2.0, resource.attributes["missing"])', errorMode: 'ignore' },
    'copy_metric(name = resource.attributes["missing"]) where name == "requests"',
    'copy_metric(1)',
    'copy_metric(desc = "x")',
    {
      rule: 'copy_metric("copy", resource.attributes["missing"]) where name == "requests"',
      errorMode: 'ignore',
    },
    ['copy_metric("copy", "", "") where name == "requests"', 'scale_metric(2.0) where name == "copy"'],
    { rule: 'convert_sum_to_gauge()', context: 'datapoint' },
    { rule: 'convert_sum_to_gauge()', context: 'infer' },
    'set(name, "x") where HasAttrKeyOnDatapoint("route")',
  ]),
  ...statements(log, ['convert_sum_to_gauge()']),
  ...conditions(
    [...everyType, typeless, pointless],
    [
      'HasAttrKeyOnDatapoint("route")',
      'HasAttrKeyOnDatapoint("other")',
      'HasAttrOnDatapoint("route", "/cart")',
      'HasAttrOnDatapoint("route", "/other")',
    ],
  ),
  ...conditions(withPoints('numbered', 'gauge', [{}, { attributes: { n: 1 } }]), [
    'HasAttrKeyOnDatapoint("n")',
    'HasAttrOnDatapoint("n", "1")',
    'HasAttrOnDatapoint("n", "")',
    'HasAttrOnDatapoint("missing", "")',
  ]),
  ...conditions(
    ['gauge', 'sum', 'histogram', 'exponentialHistogram', 'summary'].map((type) =>
      withPoints(`three ${type} points`, type, [
        {},
        { attributes: { k: 'a' } },
        { attributes: { k: 'b', last: 'c' } },
      ]),
    ),
    [
      'HasAttrOnDatapoint("k", "a")',
      'HasAttrOnDatapoint("k", "b")',
      'HasAttrOnDatapoint("last", "c")',
      'HasAttrKeyOnDatapoint("last")',
    ],
  ),
  ...statements([exponentialHistogram, typeless], ['scale_metric(2.0, "ms")'], { errorMode: 'ignore' }),
  ...conditions(sum, [
    'HasAttrOnDatapoint("route", 1)',
    'HasAttrOnDatapoint("route")',
    'HasAttrKeyOnDatapoint(nil)',
    'HasAttrKeyOnDatapoint(name)',
    'HasAttrOnDatapoint(key = "route", expected_val = "/cart")',
    { rule: 'HasAttrKeyOnDatapoint("route")', context: 'datapoint' },
  ]),
];
