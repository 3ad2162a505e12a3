import { SpanKind, SpanStatusCode } from '@opentelemetry/api';
import type {
  Attributes,
  Baggage,
  Exception,
  Link,
  Span,
  SpanContext,
  SpanStatus,
  TimeInput,
} from '@opentelemetry/api';
import { monotonicNow } from '../context/monotonic.ts';
import { LIFE, type SpanLife } from '../context/span-life.ts';
import type { SpanEvent, SpanRecord } from '../model/span.ts';
import { putAttribute, putAttributes } from './attributes.ts';
import type { Clock } from './clock.ts';
import { exceptionAttributes } from './exception.ts';
import { linkOf } from './links.ts';
import type { TracingSettings } from './settings.ts';

/** The parts of a span that only a recording one has. */
export interface Recording {
  readonly record: SpanRecord;
  readonly clock: Clock;
  readonly parent: SpanContext | undefined;
  readonly baggage: Baggage | undefined;
}

/** Writes straight into the record that will be exported. An unsampled span has no record. */
export class LeanSpan implements Span {
  name: string;
  readonly kind: SpanKind;
  /** A client span's `server.address`, for the propagators' allow-lists. */
  peerHost: string | undefined = undefined;
  readonly [LIFE]: SpanLife;
  protected recording: Recording | undefined;
  readonly #spanContext: SpanContext;
  readonly #settings: TracingSettings;
  /** The record while it may be written to. */
  #open: SpanRecord | undefined;
  #isEnding = false;

  constructor(
    settings: TracingSettings,
    name: string,
    kind: SpanKind,
    spanContext: SpanContext,
    life: SpanLife,
    recording: Recording | undefined,
  ) {
    this.#settings = settings;
    this.name = name;
    this.kind = kind;
    this.#spanContext = spanContext;
    this[LIFE] = life;
    this.recording = recording;
    this.#open = recording?.record;
  }

  get ended(): boolean {
    return this[LIFE].endedAt !== Infinity;
  }

  protected get settings(): TracingSettings {
    return this.#settings;
  }

  spanContext(): SpanContext {
    return this.#spanContext;
  }

  isRecording(): boolean {
    return this.#open !== undefined;
  }

  setAttribute(key: string, value: unknown): this {
    if (key === 'server.address' && typeof value === 'string') this.peerHost = value;
    if (this.#open) putAttribute(this.#open, key, value, this.#settings.limits.span);
    return this;
  }

  setAttributes(attributes: Attributes | undefined): this {
    if (this.kind === SpanKind.CLIENT) this.peerHost = peerHostIn(attributes) ?? this.peerHost;
    if (this.#open) putAttributes(this.#open, attributes, this.#settings.limits.span);
    return this;
  }

  addEvent(name: string, attributesOrTime?: Attributes | TimeInput, time?: TimeInput): this {
    const record = this.#open;
    if (!record) return this;
    const { limits } = this.#settings;
    const hasTimeFirst = isTimeInput(attributesOrTime);
    const event: SpanEvent = {
      time: this.recording!.clock.nanosOf(
        time ?? (hasTimeFirst ? attributesOrTime : undefined),
        monotonicNow(),
      ),
      name: textOf(name),
      attributes: new Map(),
      droppedAttributesCount: 0,
    };
    if (!hasTimeFirst) putAttributes(event, attributesOrTime, limits.event);
    if (record.events.push(event) > limits.eventCount) {
      record.events.shift();
      record.droppedEventsCount++;
    }
    return this;
  }

  addLink(link: Link): this {
    const record = this.#open;
    if (!record) return this;
    const { limits } = this.#settings;
    const converted = linkOf(link, limits.link);
    if (!converted) record.droppedLinksCount++;
    else if (record.links.push(converted) > limits.linkCount) {
      record.links.shift();
      record.droppedLinksCount++;
    }
    return this;
  }

  addLinks(links: Link[]): this {
    if (this.#open && Array.isArray(links)) for (const link of links) this.addLink(link);
    return this;
  }

  setStatus(status: SpanStatus): this {
    const record = this.#open;
    if (!record || record.statusCode === SpanStatusCode.OK) return this;
    const code = status?.code;
    if (code !== SpanStatusCode.OK && code !== SpanStatusCode.ERROR) return this;
    record.statusCode = code;
    record.statusMessage =
      code === SpanStatusCode.ERROR && typeof status.message === 'string' ? status.message : '';
    return this;
  }

  updateName(name: string): this {
    if (this.#open) this.name = textOf(name);
    return this;
  }

  recordException(exception: Exception, time?: TimeInput): void {
    const attributes = this.#open && exceptionAttributes(exception);
    if (attributes) this.addEvent('exception', attributes, time);
  }

  end(time?: TimeInput): void {
    if (this.#isEnding) return;
    this.#isEnding = true;
    const { guards, sink, resource } = this.#settings;
    const now = monotonicNow();
    const { recording } = this;
    if (recording) {
      const { record, clock } = recording;
      const endTime = clock.nanosOf(time, now);
      record.endTime = endTime < record.startTime ? record.startTime : endTime;
      this.onEnding();
    }
    this[LIFE].endedAt = now;
    guards.openSpans.remove(this[LIFE]);
    if (!recording) return;
    this.#open = undefined;
    if (guards.releasesSpans) {
      this.recording = undefined;
      guards.stats.releasedSpans++;
    }
    recording.record.name = textOf(this.name);
    recording.record.resource = resource.current;
    if (this.#spanContext.traceFlags & 1) sink.consumeSpan(recording.record, recording.baggage);
  }

  protected onEnding(): void {}
}

function peerHostIn(attributes: Attributes | undefined): string | undefined {
  const host = attributes?.['server.address'];
  return typeof host === 'string' ? host : undefined;
}

function isTimeInput(value: unknown): value is TimeInput {
  return typeof value === 'number' || value instanceof Date || Array.isArray(value);
}

export function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  try {
    return String(value);
  } catch {
    return '';
  }
}
