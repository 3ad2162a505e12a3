import { diag } from '@opentelemetry/api';
import { correlating, type LogHook } from './correlate.ts';
import { resolveKeys, type LogKeys } from './ids.ts';
import { SYMBOL_NAMES, type PinoLogger, type PinoSymbols, type Serialize } from './internals.ts';
import { sendLines } from './send.ts';

export interface PinoOptions {
  /** False when nothing exports logs. */
  sendLogs?: boolean;
  logKeys?: Partial<LogKeys>;
  /** Adds to, or changes, the fields that a line gets inside a span. */
  logHook?: LogHook;
  disableLogCorrelation?: boolean;
  disableLogSending?: boolean;
}

interface Pino {
  (options: object, stream: object): PinoLogger;
  symbols?: Partial<PinoSymbols>;
}

const ORIGINALS = Symbol.for('@org/otel.pino-originals');

/**
 * Patches the prototype that all of this pino's loggers share, and so returns the exports as they are:
 * every way of importing pino is covered, and so are loggers that exist already. A second call replaces the first.
 */
export function instrumentPino<Exports>(pinoExports: Exports, options: PinoOptions = {}): Exports {
  const pino = pinoExports as Pino;
  const prototype = typeof pino === 'function' ? sharedPrototype(pino) : undefined;
  if (!prototype) {
    diag.warn('This version of pino is not supported, so its lines get no trace ids and are not sent');
    return pinoExports;
  }
  const symbols = pino.symbols as PinoSymbols;
  const { asJsonSym, writeSym } = symbols;
  prototype[ORIGINALS] ??= { [asJsonSym]: prototype[asJsonSym], [writeSym]: prototype[writeSym] };
  Object.assign(prototype, prototype[ORIGINALS]);

  const keys = resolveKeys(options.logKeys);
  if (!options.disableLogCorrelation) {
    prototype[asJsonSym] = correlating(prototype[asJsonSym] as Serialize, symbols, keys, options.logHook);
  }
  if (options.sendLogs !== false && !options.disableLogSending) sendLines(prototype, symbols, keys);
  return pinoExports;
}

function sharedPrototype(pino: Pino): PinoLogger | undefined {
  const { symbols } = pino;
  if (!symbols || !SYMBOL_NAMES.every((name) => symbols[name])) return undefined;
  let owner: PinoLogger | null = pino({ enabled: false }, { write() {} });
  while (owner && !Object.hasOwn(owner, symbols.asJsonSym!))
    owner = Object.getPrototypeOf(owner) as PinoLogger | null;
  return owner ?? undefined;
}
