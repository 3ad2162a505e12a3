/** The part of the API's `Baggage` that stands in for the Collector's request metadata. */
export interface RequestBaggage {
  getAllEntries(): [key: string, entry: { value: string }][];
}

// A symbol-keyed property follows the record through clones, and no encoder sees it.
const BAGGAGE = Symbol('baggage');

interface Carrier {
  [BAGGAGE]?: RequestBaggage;
}

export function attachBaggage(record: object, baggage: RequestBaggage): void {
  (record as Carrier)[BAGGAGE] = baggage;
}

/** The record's baggage entry for a key, in any case, as with the Collector's request headers. */
export function requestValue(record: object, key: string): string | undefined {
  const wanted = key.toLowerCase();
  const entries = (record as Carrier)[BAGGAGE]?.getAllEntries();
  return entries?.find(([name]) => name.toLowerCase() === wanted)?.[1].value;
}
