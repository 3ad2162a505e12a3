import { INVALID_SPAN_CONTEXT, SamplingDecision, SpanKind, trace } from '@opentelemetry/api';
import type { Baggage, Context, Link, Span, SpanContext, SpanOptions, Tracer } from '@opentelemetry/api';
import type { SamplingResult } from '@opentelemetry/sdk-trace';
import { BAGGAGE_KEY, GUARD_REASON, SPAN_KEY, SUPPRESS_KEY } from '../context/keys.ts';
import { isContext } from '../context/lean-context.ts';
import { monotonicNow } from '../context/monotonic.ts';
import { lifeIn, SpanLife } from '../context/span-life.ts';
import { messageOf } from '../diagnostics/printable.ts';
import type { Scope } from '../model/origin.ts';
import type { SpanRecord } from '../model/span.ts';
import { clockAt } from './clock.ts';
import { flagsOf } from './links.ts';
import { SdkSpan } from './sdk-span.ts';
import type { TracingSettings } from './settings.ts';
import { offeredTraceId, spanContextIn } from './span-context.ts';
import { textOf, type Recording } from './span.ts';

const MESSAGING_INTERCEPTOR_KEY = Symbol.for('@org/otel.messaging-interceptor');
const RANDOM_FLAG = 2;
const NO_OPTIONS: SpanOptions = {};

type Interceptor = (name: string, options: SpanOptions) => Span | undefined;

export class LeanTracer implements Tracer {
  readonly #scope: Scope;
  readonly #settings: TracingSettings;

  constructor(scope: Scope, settings: TracingSettings) {
    this.#scope = scope;
    this.#settings = settings;
  }

  startSpan(name: string, given?: SpanOptions, givenContext?: Context): Span {
    const { guards, ids, sink, hooks } = this.#settings;
    const options = given ?? NO_OPTIONS;
    let context = isContext(givenContext) ? givenContext : guards.manager.active();
    if (context.getValue(SUPPRESS_KEY) === true) return trace.wrapSpanContext(INVALID_SPAN_CONTEXT);
    const kind = typeof options.kind === 'number' ? options.kind : SpanKind.INTERNAL;
    if (kind === SpanKind.PRODUCER || kind === SpanKind.CONSUMER) {
      const existing = (context.getValue(MESSAGING_INTERCEPTOR_KEY) as Interceptor | undefined)?.(
        name,
        options,
      );
      if (existing) return existing;
    }
    if (options.root) context = context.deleteValue(SPAN_KEY);
    name = textOf(name);

    const parent = spanContextIn(context);
    const formerParent = parent || options.root ? undefined : guards.stale?.formerParent(context, name);
    let links = Array.isArray(options.links) ? options.links : undefined;
    if (formerParent) links = [...(links ?? []), { context: formerParent }];
    const traceId = parent ? parent.traceId : (offeredTraceId(context) ?? ids.generateTraceId());
    const sampling = this.#sample(context, traceId, name, kind, options, links);
    const sampled = sampling.decision === SamplingDecision.RECORD_AND_SAMPLED ? 1 : 0;
    const spanContext: SpanContext = {
      traceId,
      spanId: ids.generateSpanId(),
      traceFlags: sampled | (parent ? parent.traceFlags & RANDOM_FLAG : 0),
      traceState: sampling.traceState ?? parent?.traceState,
    };

    const life = new SpanLife(lifeIn(context), monotonicNow());
    const isRecording = sampling.decision !== SamplingDecision.NOT_RECORD;
    const recording = isRecording
      ? this.#record(spanContext, parent, kind, options, life, context)
      : undefined;
    const span = new SdkSpan(this.#settings, name, kind, spanContext, life, recording);
    if (options.attributes) span.setAttributes(options.attributes);
    guards.openSpans.add(life, span);
    if (!isRecording) return span;

    if (sampling.attributes) span.setAttributes(sampling.attributes);
    if (formerParent) span.setAttribute(GUARD_REASON, 'stale_context');
    if (links) span.addLinks(links);
    if (sampled)
      sink.spanStarted(traceId, spanContext.spanId, parent && !parent.isRemote ? parent.spanId : '');
    if (hooks.length > 0) span.onStart(context);
    return span;
  }

  startActiveSpan<F extends (span: Span) => unknown>(name: string, ...rest: unknown[]): ReturnType<F> {
    const fn = rest.at(-1) as F;
    if (typeof fn !== 'function') return undefined as ReturnType<F>;
    const { manager } = this.#settings.guards;
    const parent = rest.length > 2 && isContext(rest[1]) ? rest[1] : manager.active();
    const span = this.startSpan(name, rest.length > 1 ? (rest[0] as SpanOptions) : undefined, parent);
    return manager.resume(parent.setValue(SPAN_KEY, span), fn, undefined, [span]) as ReturnType<F>;
  }

  #sample(
    context: Context,
    traceId: string,
    name: string,
    kind: SpanKind,
    options: SpanOptions,
    links?: Link[],
  ): SamplingResult {
    try {
      const result = this.#settings.sampler.shouldSample(
        context,
        traceId,
        name,
        kind,
        options.attributes ?? {},
        links ?? [],
      );
      if (result.decision === undefined) throw new TypeError('it gave no decision');
      return result;
    } catch (error) {
      this.#settings.reporter.warn(
        'sampler',
        `The sampler failed, so the span "${name}" is kept: ${messageOf(error)}`,
      );
      return { decision: SamplingDecision.RECORD_AND_SAMPLED as number };
    }
  }

  #record(
    own: SpanContext,
    parent: SpanContext | undefined,
    kind: SpanKind,
    options: SpanOptions,
    life: SpanLife,
    context: Context,
  ): Recording {
    const clock = clockAt(life.startedAt);
    const record: SpanRecord = {
      resource: this.#settings.resource.current,
      scope: this.#scope,
      traceId: own.traceId,
      spanId: own.spanId,
      parentSpanId: parent ? parent.spanId : '',
      traceState: own.traceState?.serialize() ?? '',
      flags: flagsOf(own.traceFlags, parent),
      name: '',
      kind: kind >= 0 && kind <= SpanKind.CONSUMER ? (kind | 0) + 1 : 0,
      startTime: clock.nanosOf(options.startTime, life.startedAt),
      endTime: 0n,
      attributes: new Map(),
      droppedAttributesCount: 0,
      events: [],
      droppedEventsCount: 0,
      links: [],
      droppedLinksCount: 0,
      statusCode: 0,
      statusMessage: '',
    };
    return { record, clock, parent, baggage: context.getValue(BAGGAGE_KEY) as Baggage | undefined };
  }
}
