import type { Fields } from './ids.ts';

/** A pino logger, whose state lies under the symbols that pino exports for integrations. */
export interface PinoLogger {
  [key: symbol]: unknown;
  levels: { labels: Record<number, string | undefined> };
}

export const SYMBOL_NAMES = [
  'asJsonSym',
  'writeSym',
  'chindingsSym',
  'lsCacheSym',
  'formattersSym',
  'hooksSym',
  'messageKeySym',
  'nestedKeySym',
] as const;

export type PinoSymbols = Record<(typeof SYMBOL_NAMES)[number] | 'errorKeySym', symbol>;

/** `time` is the text that follows the level in the line, such as `,"time":1700000000000`. */
export type Serialize = (
  this: PinoLogger,
  fields: Fields,
  message: unknown,
  level: number,
  time: string,
) => string;
