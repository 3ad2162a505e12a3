import { diag, logs, type Logger } from '@opentelemetry/api';
import { LeanLogger } from '../logs/logger.ts';
import { parseFields, type LogKeys } from './ids.ts';
import type { PinoLogger, PinoSymbols, Serialize } from './internals.ts';
import { parseFieldsExactly } from './long-integers.ts';
import { contentOf } from './record.ts';
import { severityOf } from './severity.ts';
import { timeOf } from './time.ts';

type Write = (this: PinoLogger, fields: unknown, message: unknown, level: number) => void;
type Hooks = { streamWrite?: (line: string) => string };
type Send = (logger: PinoLogger, level: number, time: string, line: string) => void;

/** Makes every logger on `prototype` send what it writes. Streams and transports are left as they are. */
export function sendLines(prototype: PinoLogger, symbols: PinoSymbols, keys: LogKeys): void {
  const { asJsonSym, writeSym, hooksSym } = symbols;
  const serialize = prototype[asJsonSym] as Serialize;
  const write = prototype[writeSym] as Write;
  const send = createSender(symbols, keys);
  const ourHooks = new WeakSet<Hooks>();
  let awaitingHook: [logger: PinoLogger, level: number, time: string] | undefined;

  prototype[asJsonSym] = function (fields, message, level, time) {
    const line = serialize.call(this, fields, message, level, time);
    if ((this[hooksSym] as Hooks).streamWrite) awaitingHook = [this, level, time];
    else send(this, level, time, line);
    return line;
  } satisfies Serialize;

  // A `streamWrite` hook is often a last redaction, so what is sent is its result.
  prototype[writeSym] = function (fields, message, level) {
    const hooks = this[hooksSym] as Hooks;
    if (hooks.streamWrite && !ourHooks.has(hooks)) this[hooksSym] = sendingAfter(hooks.streamWrite, hooks);
    write.call(this, fields, message, level);
  } satisfies Write;

  function sendingAfter(rewrite: (line: string) => string, hooks: Hooks): Hooks {
    const copy: Hooks = {
      ...hooks,
      streamWrite(line) {
        const origin = awaitingHook;
        awaitingHook = undefined;
        const rewritten = rewrite(line);
        if (origin && rewritten && typeof rewritten === 'string') send(...origin, rewritten);
        return rewritten;
      },
    };
    ourHooks.add(copy);
    return copy;
  }
}

function createSender(symbols: PinoSymbols, keys: LogKeys): Send {
  const { lsCacheSym, messageKeySym, errorKeySym, nestedKeySym } = symbols;
  let provider: unknown;
  let target: Logger;
  let isSending = false;

  return (logger, level, time, line) => {
    // A log processor or a diagnostic logger may itself write through pino.
    if (isSending) return;
    isSending = true;
    try {
      const registered = logs.getLoggerProvider();
      if (registered !== provider) [provider, target] = [registered, registered.getLogger('@org/otel/pino')];
      const severityText = logger.levels.labels[level];
      const severityNumber = severityOf(severityText, level);
      if (target.enabled?.({ severityNumber }) === false) return;
      const format = {
        head: (logger[lsCacheSym] as Record<number, string>)[level] + time,
        messageKey: logger[messageKeySym] as string,
        errorKey: (logger[errorKeySym] as string | undefined) ?? 'err',
        nestedKey: logger[nestedKeySym] as string | null,
        // Upstream's logger drops an attribute that holds a bigint.
        parse: target instanceof LeanLogger ? parseFieldsExactly : parseFields,
      };
      const { body, attributes, eventName } = contentOf(line, format, keys);
      target.emit({ timestamp: timeOf(time), severityNumber, severityText, body, attributes, eventName });
    } catch (error) {
      diag.error('A pino line could not be sent', error);
    } finally {
      isSending = false;
    }
  };
}
