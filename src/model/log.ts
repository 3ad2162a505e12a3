import type { Origin } from './origin.ts';
import { cloneMap, cloneValue, type Value, type ValueMap } from './value.ts';

/** Ids are lower-case hex, or '' for none. Times are nanoseconds since the epoch, or 0n for none. */
export interface LogRecord extends Origin {
  time: bigint;
  observedTime: bigint;
  severityNumber: number;
  severityText: string;
  eventName: string;
  body: Value;
  attributes: ValueMap;
  droppedAttributesCount: number;
  traceId: string;
  spanId: string;
  flags: number;
}

export function cloneLog(log: LogRecord): LogRecord {
  return { ...log, body: cloneValue(log.body), attributes: cloneMap(log.attributes) };
}
