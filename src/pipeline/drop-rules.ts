import { messageOf } from '../diagnostics/printable.ts';
import type { LogRecord } from '../model/log.ts';
import type { SpanRecord } from '../model/span.ts';
import { compileConditions } from '../ottl/index.ts';
import type { NamedProcessor } from './blueprint.ts';
import { DEFAULT_LIMITS } from './buffer/trace-buffer.ts';
import type { DropRule, PipelineOptions } from './contract.ts';
import type { ProcessorPlan, StepContext, TraceDecision } from './processor.ts';

export const DROP_TRACES = 'OTEL_NODE_DROP_TRACES';
export const DROP_SPANS = 'OTEL_NODE_DROP_SPANS';
export const DROP_LOGS = 'OTEL_NODE_DROP_LOGS';

const KEEP: TraceDecision = { keep: true };
const DROP: TraceDecision = { keep: false };

export interface DropRules {
  readonly processors: readonly NamedProcessor[];
  /** By variable. */
  readonly errors: ReadonlyMap<string, string>;
}

type Matcher = (record: SpanRecord | LogRecord) => boolean;

export function readDropRules(
  options: Pick<PipelineOptions, 'dropTraces' | 'dropSpans' | 'dropLogs'>,
): DropRules {
  const processors: NamedProcessor[] = [];
  const errors = new Map<string, string>();

  function add(
    id: string,
    rule: DropRule | undefined,
    context: 'span' | 'log',
    makePlan: (matcherFor: (step: StepContext) => Matcher) => ProcessorPlan,
  ): void {
    if (!rule?.length) return;
    let step: StepContext;
    try {
      const onError = (error: Error): void => step.warn(error.message);
      const condition = compileConditions([rule].flat(), {
        context,
        processor: 'filter',
        errorMode: 'ignore',
        onError,
      });
      const plan = makePlan((current) => {
        step = current;
        return (record) => condition.matches(record);
      });
      processors.push({ id, plan });
    } catch (error) {
      errors.set(id, `${id}: ${messageOf(error)}`);
    }
  }

  // First, so that it sees the spans that the next rule drops.
  add(DROP_TRACES, options.dropTraces, 'span', (matcherFor) => ({
    traces(step) {
      const matches = matcherFor(step);
      return {
        keepsAreOpen: true,
        // Stated, or a hasty `tail_sampling` would let out part of a trace before its root is judged.
        maxWait: DEFAULT_LIMITS.maxWait,
        maxTraces: DEFAULT_LIMITS.maxTraces,
        decide: (spans, earlier) => earlier ?? (spans.some(matches) ? DROP : KEEP),
      };
    },
  }));
  add(DROP_SPANS, options.dropSpans, 'span', (matcherFor) => ({
    traces(step) {
      const matches = matcherFor(step);
      return { dropsSpans: true, process: (span) => !matches(span) };
    },
  }));
  add(DROP_LOGS, options.dropLogs, 'log', (matcherFor) => ({
    logs(step) {
      const matches = matcherFor(step);
      return { process: (log) => !matches(log) };
    },
  }));
  return { processors, errors };
}
