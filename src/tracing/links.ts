import type { Link, SpanContext } from '@opentelemetry/api';
import { FLAG_REMOTE, FLAG_REMOTE_KNOWN, type SpanLink } from '../model/span.ts';
import { putAttributes, type AttributeLimits } from './attributes.ts';
import { traceStateOf } from './span-context.ts';

/** OTLP's `flags`: the W3C flags, and whether the other span is remote. */
export function flagsOf(traceFlags: number, other: SpanContext | undefined): number {
  return (traceFlags & 0xff) | FLAG_REMOTE_KNOWN | (other?.isRemote ? FLAG_REMOTE : 0);
}

/** Nothing for a link whose ids are not ids, which a receiver would refuse along with its batch. */
export function linkOf(link: Link, limits: AttributeLimits): SpanLink | undefined {
  const target = link?.context;
  if (typeof target?.traceId !== 'string' || typeof target.spanId !== 'string') return undefined;
  if (!/^[0-9a-f]{32}$/i.test(target.traceId) || !/^[0-9a-f]{16}$/i.test(target.spanId)) return undefined;
  const converted: SpanLink = {
    traceId: target.traceId.toLowerCase(),
    spanId: target.spanId.toLowerCase(),
    traceState: traceStateOf(target)?.serialize() ?? '',
    flags: flagsOf(target.traceFlags, target),
    attributes: new Map(),
    droppedAttributesCount:
      typeof link.droppedAttributesCount === 'number' ? link.droppedAttributesCount >>> 0 : 0,
  };
  putAttributes(converted, link.attributes, limits);
  return converted;
}
