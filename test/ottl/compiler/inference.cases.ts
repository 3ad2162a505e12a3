import { log, span, sum } from '../../reference/fixtures.ts';
import { conditions, statements } from '../../reference/ottl-cases.ts';
import { lines } from '../lines.ts';

// Only the inferred context's own cache loads, which shows what was inferred.
const withEachCache = (contexts: string[], clues: string[]): string[] =>
  clues.flatMap((clue) => contexts.map((context) => `set(${context}.cache["a"], ${clue})`));

const infer = { context: 'infer' };

export default [
  ...statements(
    span,
    [
      ...withEachCache(
        ['resource', 'scope', 'span', 'spanevent'],
        ['1', 'span.name', 'SPAN_KIND_SERVER', 'IsRootSpan()'],
      ),
      ...lines`
        set(name, "a")
        set(span.name, name)
        set(span.name, "a") ;; set(name, "b")
        set(span.name, spanevent.name)
        set(span.name, "a") where spanevent.name == "retry"
        set(span.name, scope.name)
        set(span.name, instrumentation_scope.name)
        set(instrumentation_scope.name, "a")
        set(scope.name, instrumentation_scope.name)
        set(resource.attributes["a"], otelcol.client.addr)
        set(resource.attributes[span.name], 1)
        set(resource.attributes["a"], IsRootSpan())
        set(resource.attributes["a"], MapEach([1], (_, value) => span.name))
        set(resource.attributes["a"], FLAG_NONE)
        set(resource.attributes[instrumentation_scope.name], IsRootSpan())
        set(scope.attributes[instrumentation_scope.name], IsRootSpan())
        set(log.body, "a")
        set(profile.duration, 1)
        set(spam.name, "a")
      `,
      [`set(span.name, "a")`, `set(span.attributes["a"], Concat([span.name, spanevent.name], ""))`],
    ],
    infer,
  ),
  ...statements(
    sum,
    [
      ...withEachCache(
        ['metric', 'datapoint', 'exemplar'],
        ['FLAG_NONE', 'METRIC_DATA_TYPE_SUM', 'datapoint.flags'],
      ),
      ...lines`
        set(resource.attributes["a"], FLAG_NONE)
        set(metric.name, String(exemplar.time))
        set(metric.is_monotonic, false) where datapoint.value_int == 7
        scale_metric(2.0)
        scale_metric(2.0) where resource.attributes["a"] == nil
        scale_metric(2.0) where datapoint.flags == 0
        convert_summary_sum_val_to_sum("delta", true) where metric.name != "a"
      `,
    ],
    infer,
  ),
  ...statements(
    log,
    ['set(log.body, resource.attributes["host.name"])', 'set(scope.name, String(SEVERITY_NUMBER_WARN))'],
    infer,
  ),
  ...conditions(
    [span, sum],
    lines`
      true
      IsRootSpan()
      otelcol.client.addr == nil
      resource.attributes["host.name"] == "web-1"
      scope.name == "library"
      resource.attributes["a"] == nil and not IsRootSpan()
      spanevent.name == "retry"
      IsRootSpan() or spanevent.name == "retry"
      datapoint.value_int == 7
      exemplar.int_value == 0
    `,
    infer,
  ),
];
