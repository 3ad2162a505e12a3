import { diag, type Span } from '@opentelemetry/api';
import { activeValidSpan, boundKeyFinder, flagsText, idFields, type Fields, type LogKeys } from './ids.ts';
import type { PinoLogger, PinoSymbols, Serialize } from './internals.ts';

export type LogHook = (span: Span, record: Fields, level?: number) => void;

/**
 * Wraps pino's serialiser so that it writes the ids. They are passed in with the time's text, which keeps
 * them at the top level under `nestedKey` and leaves every object of the app's untouched.
 */
export function correlating(
  serialize: Serialize,
  symbols: PinoSymbols,
  keys: LogKeys,
  logHook?: LogHook,
): Serialize {
  const { chindingsSym, formattersSym, nestedKeySym } = symbols;
  const findBound = boundKeyFinder(keys);
  const { traceId: traceKey, spanId: spanKey, traceFlags: flagsKey } = keys;
  const traceLabel = `,${JSON.stringify(traceKey)}:"`;
  const spanLabel = `,${JSON.stringify(spanKey)}:"`;
  const flagsLabel = `,${JSON.stringify(flagsKey)}:"`;

  /** For when a hook, a formatter or the app's own fields have a say. The app's values win. */
  function merge(
    logger: PinoLogger,
    span: Span,
    fields: Fields,
    level: number,
  ): { ids: Fields; merged: Fields } {
    const added = idFields(span, keys);
    try {
      logHook?.(span, added, level);
    } catch (error) {
      diag.error('The pino logHook threw', error);
    }
    for (const key of findBound(logger[chindingsSym] as string)) delete added[key];
    const ids: Fields = {};
    const merged = { ...added, ...fields };
    for (const key of [traceKey, spanKey, flagsKey]) {
      if (added[key] === undefined) continue;
      merged[key] ??= added[key];
      // Under `nestedKey` a different value is the app's own data, on another level than ours.
      if (logger[nestedKeySym]) {
        ids[key] = added[key];
        if (merged[key] === added[key]) delete merged[key];
      }
    }
    return { ids, merged };
  }

  return function (fields, message, level, time) {
    const span = activeValidSpan();
    if (!span) return serialize.call(this, fields, message, level, time);
    const { traceId, spanId, traceFlags } = span.spanContext();
    const idText = `${traceLabel}${traceId}"${spanLabel}${spanId}"${flagsLabel}${flagsText(traceFlags)}"`;
    const hasFormatter = (this[formattersSym] as { log?: unknown }).log !== undefined;
    const isPlain =
      !logHook &&
      !hasFormatter &&
      fields?.[traceKey] === undefined &&
      fields?.[spanKey] === undefined &&
      fields?.[flagsKey] === undefined &&
      findBound(this[chindingsSym] as string).length === 0;
    if (isPlain) return serialize.call(this, fields, message, level, time + idText);
    // A copy would lack the getters and methods that the formatter may call.
    if (hasFormatter && !logHook && isInstance(fields))
      return restoreDropped(serialize.call(this, fields, message, level, time), span);

    const { ids, merged } = merge(this, span, fields, level);
    const topLevel = JSON.stringify(ids).slice(1, -1);
    const line = serialize.call(this, merged, message, level, topLevel ? `${time},${topLevel}` : time);
    return hasFormatter ? restoreDropped(line, span) : line;
  };

  /** A formatter may rename the ids, but one that picks its fields would lose them. */
  function restoreDropped(line: string, span: Span): string {
    const { traceId, spanId, traceFlags } = span.spanContext();
    const lacksKey = (label: string): boolean => !line.includes(label.slice(1, -1));
    let lost = '';
    if (!line.includes(traceId) && lacksKey(traceLabel)) lost += `${traceLabel}${traceId}"`;
    if (!line.includes(spanId) && lacksKey(spanLabel)) {
      lost += `${spanLabel}${spanId}"`;
      if (lacksKey(flagsLabel)) lost += `${flagsLabel}${flagsText(traceFlags)}"`;
    }
    return lost ? line.replace(/\}\r?\n$/, (end) => lost + end) : line;
  }
}

function isInstance(fields: Fields | null): boolean {
  const prototype: unknown = fields && Object.getPrototypeOf(fields);
  return !!prototype && Object.getPrototypeOf(prototype) !== null;
}
