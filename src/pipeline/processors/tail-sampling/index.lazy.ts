import type { Setting } from '../../../config/pipeline-file/setting.ts';
import { messageOf } from '../../../diagnostics/printable.ts';
import type { SpanRecord } from '../../../model/span.ts';
import type { ProcessorPlan, StepContext, TraceDecision } from '../../processor.ts';
import { readPolicy } from './policies.ts';
import type { NamedPlan, Policy } from './policy.ts';
import { contentSize } from './trace-size.ts';

const KEEP: TraceDecision = { keep: true };
const DROP: TraceDecision = { keep: false };
/** They tune the Collector's timers, memory and threads, and change no policy's answer. */
const TUNING = ['decision_wait_after_root_received', 'expected_new_traces_per_sec', 'block_on_overflow'];

interface Options {
  policies: NamedPlan[];
  stopsAtFirstMatch: boolean;
  maxBytes: number;
}

export function configure(settings: Setting): ProcessorPlan {
  const strategy = settings.get('sampling_strategy').oneOf(['trace-complete', 'span-ingest']);
  const options: Options = {
    policies: readPolicies(settings.get('policies'), strategy !== 'span-ingest'),
    stopsAtFirstMatch: settings.get('sample_on_first_match').boolean() ?? false,
    maxBytes: settings.get('maximum_trace_size_bytes').int({ min: 0 }) ?? 0,
  };
  const maxWait = settings.get('decision_wait').duration() ?? 30_000;
  const maxTraces = settings.get('num_traces').int({ min: 0 }) || 50_000;
  readCollectorOptions(settings);
  return {
    traces(context) {
      const judge = createJudge(options, context);
      return { maxWait, maxTraces, decide: (spans, earlier) => earlier ?? (judge(spans) ? KEEP : DROP) };
    },
  };
}

function readPolicies(list: Setting, allowsRateLimits: boolean): NamedPlan[] {
  if (list.list().length === 0) list.warn('is empty, so no trace is kept.');
  const names = new Set<string>();
  return list.list().map((item) => {
    const policy = readPolicy(item, allowsRateLimits);
    if (policy.name === '') item.fail('needs a name.');
    else if (names.has(policy.name)) item.get('name').fail(`another policy is named "${policy.name}" too.`);
    names.add(policy.name);
    return policy;
  });
}

function readCollectorOptions(settings: Setting): void {
  settings.get('num_shards').int({ min: 0, max: 256 });
  for (const key of [...TUNING, 'num_shards', 'decision_cache']) settings.get(key).ignore();
  settings.get('tail_storage').unsupported('Traces wait in memory.');
  const dropsPending = settings.get('drop_pending_traces_on_shutdown');
  if (dropsPending.boolean())
    dropsPending.unsupported('At exit, waiting traces are decided on the spans so far.');
}

/** No `drop` policy may match, and one of the others must. */
function createJudge({ policies, stopsAtFirstMatch, maxBytes }: Options, context: StepContext): Policy {
  const voters = policies.map(({ name, type, plan }) => ({
    name,
    type,
    matches: guarded(name, plan(context), context),
  }));
  const droppers = voters.filter(({ type }) => type === 'drop');
  const keepers = voters.filter(({ type }) => type !== 'drop');
  const because = (reason: string, keep: boolean): boolean => {
    context.explain?.(reason);
    return keep;
  };
  return (spans: readonly SpanRecord[]) => {
    if (maxBytes > 0 && contentSize(spans) > maxBytes) return because('maximum_trace_size_bytes', false);
    const dropper = droppers.find(({ matches }) => matches(spans));
    if (dropper) return because(`policy ${dropper.name}`, false);
    let first: string | undefined;
    // Every policy is asked, because a rate limit spends its budget on traces that others keep too.
    for (const { name, matches } of keepers) {
      if (matches(spans)) first ??= name;
      if (first !== undefined && stopsAtFirstMatch) break;
    }
    return first === undefined ? because('no policy matched', false) : because(`policy ${first}`, true);
  };
}

/** A policy that fails has no vote. */
function guarded(name: string, matches: Policy, context: StepContext): Policy {
  return (spans) => {
    try {
      return matches(spans);
    } catch (error) {
      context.warn(`the policy "${name}" failed: ${messageOf(error)}`);
      return false;
    }
  };
}
