import { cloneMap, cloneValue, type Value, type ValueMap } from '../../model/value.ts';

/** A place to read on from, and how many records came before it. */
export interface Mark {
  readonly offset: number;
  readonly records: number;
}

/** Where an entry began. While an operator holds the entry, that file's stored offset stays here. */
export interface Source extends Mark {
  readonly file: { readonly firstPath: string; readonly path: string };
}

/** A log record on its way through the operators. */
export interface Entry {
  body: Value;
  attributes: ValueMap;
  /** Shared between entries until `writableResource` is called. */
  resource: ValueMap;
  ownsResource: boolean;
  time: bigint;
  observedTime: bigint;
  severityNumber: number;
  severityText: string;
  traceId: string;
  spanId: string;
  flags: number;
  scopeName: string;
  sources: readonly Source[];
}

export const NO_RESOURCE: ValueMap = new Map();

export function makeEntry(
  body: Value,
  attributes: ValueMap,
  observedTime: bigint,
  sources: readonly Source[],
): Entry {
  return {
    body,
    attributes,
    resource: NO_RESOURCE,
    ownsResource: false,
    time: 0n,
    observedTime,
    severityNumber: 0,
    severityText: '',
    traceId: '',
    spanId: '',
    flags: 0,
    scopeName: '',
    sources,
  };
}

/** For a warning, which never quotes the line. */
export function placeOf({ sources: [source] }: Entry): string {
  return source ? `the line at byte ${source.offset} of ${source.file.path}` : 'a header line';
}

export function writableResource(entry: Entry): ValueMap {
  if (!entry.ownsResource) {
    entry.resource = cloneMap(entry.resource);
    entry.ownsResource = true;
  }
  return entry.resource;
}

export function cloneEntry(entry: Entry): Entry {
  return {
    ...entry,
    body: cloneValue(entry.body),
    attributes: cloneMap(entry.attributes),
    resource: entry.ownsResource ? cloneMap(entry.resource) : entry.resource,
  };
}
