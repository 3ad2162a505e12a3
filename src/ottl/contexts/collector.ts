// `otelcol.*` describes the request that brought telemetry to a Collector. Here there is none, so these
// read as they do for a receiver that passes nothing on.
import { OttlError } from '../runtime/errors.ts';
import type { Field, Fields } from './field.ts';
import { mapField } from './map-field.ts';

function refuse(): never {
  throw new OttlError('otelcol paths are read-only');
}

const readable = mapField(() => new Map(), refuse);
const emptyMap: Field = {
  get: readable.get,
  set: refuse,
  index: (keys) => ({ ...readable.index!(keys), set: refuse }),
};

export const collectorFields: Fields = {
  'client.addr': { get: () => null, set: refuse },
  'client.metadata': emptyMap,
  'client.auth.attributes': emptyMap,
  'grpc.metadata': emptyMap,
};
