// Reads and writes every path of every context.
import { CONTEXTS } from '../../../src/ottl/contexts/table.ts';
import { CONTEXT_NAMES } from '../../../src/ottl/runtime/frame.ts';
import { expressions, statements } from '../../reference/ottl-cases.ts';
import { FIXTURES_OF, ownPaths } from './every-path.ts';

/** By the end of the path: values of its own type. Every path also gets nil and a value of a wrong type. */
const VALUES: [RegExp, string[]][] = [
  [/trace_id$/, ['TraceID(0xa1a2a3a4a5a6a7a8a9aaabacadaeafb0)', 'SpanID(0xa1a2a3a4a5a6a7a8)']],
  [/span_id$/, ['SpanID(0xa1a2a3a4a5a6a7a8)', '0xa1a2a3a4a5a6a7a8']],
  [/trace_id.string$/, ['"A1a2a3a4a5a6a7a8a9aaabacadaeafb0"', '""']],
  [/span_id.string$/, ['"A1a2a3a4a5a6a7a8"', '"0000000000000000"', '"g1a2a3a4a5a6a7a8"']],
  [/kind.*string$/, ['"Client"', '"SPAN_KIND_CLIENT"']],
  [/time$/, ['Unix(1800000000, 999999999)', 'Unix(-1)']],
  [/(attributes|metadata|cache)$/, ['{"b": 1, "a": [2.0]}']],
  [
    /(count|flags|nano|kind|code|number|offset|scale|int|int_value|temporality|type|index)$/,
    ['-1', '4294967297'],
  ],
  [/(sum|double|double_value)$/, ['3.0', '3']],
  [/(counts|bounds)$/, ['[4, -1]', '[4.0]']],
  [/monotonic$/, ['false']],
  [/(status|events|links|points|exemplars|values)$/, ['PATH']],
  [/(positive|negative)$/, ['datapoint.positive', 'datapoint.negative']],
  [/./, ['"wörd"']],
];

const PARENT_PATHS = `resource.schema_url scope.name instrumentation_scope.version span.name log.severity_text
  spanevent.name metric.unit datapoint.flags exemplar.int_value resource.cache otelcol.client.addr`.split(
  /\s+/,
);
const ENUMS = ['SPAN_KIND_CLIENT', 'SEVERITY_NUMBER_WARN', 'METRIC_DATA_TYPE_SUM', 'FLAG_NO_RECORDED_VALUE'];

export default CONTEXT_NAMES.flatMap((context) => {
  const fixtures = FIXTURES_OF[context];
  const paths = ownPaths(context);
  const writes = paths.flatMap((path) => {
    const values = VALUES.find(([pattern]) => pattern.test(path))![1];
    return values.map((value) => `set(${path}, ${value.replace('PATH', path)})`);
  });
  const wrongWrites = paths.flatMap((path) => [`set(${path}, nil)`, `set(${path}, 0x01)`]);
  return [
    ...expressions(
      fixtures,
      paths.map((path) => `[Format("%T", [${path}]), String(${path})]`),
      { context },
    ),
    ...statements(fixtures, writes, { context }),
    ...statements(fixtures.slice(-2), wrongWrites, { context }),
    ...expressions(
      fixtures[0],
      [...PARENT_PATHS, ...ENUMS, `[${Object.keys(CONTEXTS[context].enums).join(', ')}]`],
      { context },
    ),
  ];
});
