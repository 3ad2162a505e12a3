import type { Baggage, Context, Logger, LogRecord as ApiLogRecord } from '@opentelemetry/api';
import { BAGGAGE_KEY } from '../context/keys.ts';
import { isContext } from '../context/lean-context.ts';
import { monotonicNow } from '../context/monotonic.ts';
import { fromJs } from '../model/js-value.ts';
import type { LogRecord } from '../model/log.ts';
import type { Resource, Scope } from '../model/origin.ts';
import type { Value } from '../model/value.ts';
import { putAttribute, putAttributes, type AttributeLimits } from '../tracing/attributes.ts';
import { clockAt } from '../tracing/clock.ts';
import { exceptionAttributes } from '../tracing/exception.ts';
import { textOf } from '../tracing/span.ts';
import { spanContextIn } from '../tracing/span-context.ts';

const HIGHEST_SEVERITY = 24;

export type LogHook = (record: LogRecord, context: Context) => void;

export interface LoggingSettings {
  readonly limits: AttributeLimits;
  readonly hooks: readonly LogHook[];
  readonly resource: { readonly current: Resource };
  /** Can change with a reload of the pipeline file. */
  isWanted(): boolean;
  activeContext(): Context;
  consumeLog(record: LogRecord, baggage?: Baggage): void;
}

export class LeanLogger implements Logger {
  readonly #scope: Scope;
  readonly #settings: LoggingSettings;

  constructor(scope: Scope, settings: LoggingSettings) {
    this.#scope = scope;
    this.#settings = settings;
  }

  enabled(): boolean {
    return this.#settings.isWanted();
  }

  emit(input: ApiLogRecord): void {
    if (input == null || !this.#settings.isWanted()) return;
    const { limits, hooks, resource } = this.#settings;
    const context = isContext(input.context) ? input.context : this.#settings.activeContext();
    const ids = spanContextIn(context);
    const now = monotonicNow();
    const clock = clockAt(now);
    const observedTime = clock.nanosOf(input.observedTimestamp, now);
    const record: LogRecord = {
      resource: resource.current,
      scope: this.#scope,
      time: input.timestamp === undefined ? observedTime : clock.nanosOf(input.timestamp, now),
      observedTime,
      severityNumber: severityOf(input.severityNumber),
      severityText: textOf(input.severityText ?? ''),
      eventName: textOf(input.eventName ?? ''),
      body: bodyOf(input.body),
      attributes: new Map(),
      droppedAttributesCount: 0,
      traceId: ids ? ids.traceId : '',
      spanId: ids ? ids.spanId : '',
      flags: ids ? ids.traceFlags & 0xff : 0,
    };
    putAttributes(record, input.attributes, limits);
    if (input.exception != null) {
      for (const [key, value] of Object.entries(exceptionAttributes(input.exception) ?? {})) {
        if (!record.attributes.has(key)) putAttribute(record, key, value, limits);
      }
    }
    for (const hook of hooks) hook(record, context);
    this.#settings.consumeLog(record, context.getValue(BAGGAGE_KEY) as Baggage | undefined);
  }
}

function severityOf(given: number | undefined): number {
  return Number.isInteger(given) && given! > 0 && given! <= HIGHEST_SEVERITY ? given! : 0;
}

/** A body that OTLP cannot hold, such as an Error, is still worth its text. */
function bodyOf(body: unknown): Value {
  if (body === undefined) return null;
  const value = fromJs(body);
  return value === undefined ? textOf(body) : value;
}
