import type { SpanRecord } from '../../model/span.ts';
import type { ValueMap } from '../../model/value.ts';
import { defineFunction } from '../runtime/definition.ts';
import { OttlError } from '../runtime/errors.ts';
import { valueAsString } from '../runtime/stringify.ts';

/** Undefined or empty where the convention does not apply. */
type Namer = (attributes: ValueMap) => string | undefined;

/** The first of these attributes that is present, as text. */
function read(attributes: ValueMap, ...keys: string[]): string | undefined {
  const key = keys.find((candidate) => attributes.has(candidate));
  return key === undefined ? undefined : valueAsString(attributes.get(key)!);
}

function joinPresent(separator: string, ...parts: (string | undefined)[]): string | undefined {
  const present = parts.filter((part) => part !== undefined);
  return present.length === 0 ? undefined : present.join(separator);
}

function server(attributes: ValueMap): string | undefined {
  const address = read(attributes, 'server.address');
  return address === undefined ? undefined : joinPresent(':', address, read(attributes, 'server.port'));
}

function http(targetKey: string): Namer {
  return (attributes) => {
    const method = read(attributes, 'http.request.method', 'http.method');
    return method === undefined ? undefined : joinPresent(' ', method, read(attributes, targetKey));
  };
}

const rpc: Namer = (attributes) => {
  const system = read(attributes, 'rpc.system.name', 'rpc.system');
  if (system === undefined) return undefined;
  const method = read(attributes, 'rpc.method', 'rpc.grpc.method');
  const service = read(attributes, 'rpc.service', 'rpc.grpc.service');
  return service === undefined ? (method ?? system) : `${service}/${method ?? '*'}`;
};

const database: Namer = (attributes) => {
  const system = read(attributes, 'db.system.name', 'db.system');
  if (system === undefined) return undefined;
  const operation = read(attributes, 'db.operation.name', 'db.operation');
  const namespace = read(attributes, 'db.namespace', 'db.name');
  const object = read(attributes, 'db.collection.name', 'db.stored_procedure.name');
  const target = joinPresent('.', namespace, object) ?? server(attributes);
  return (
    read(attributes, 'db.query.summary') ??
    joinPresent(' ', operation || undefined, target || undefined) ??
    system
  );
};

function destination(attributes: ValueMap): string | undefined {
  if (attributes.get('messaging.destination.temporary') === true) return '(temporary)';
  if (attributes.get('messaging.destination.anonymous') === true) return '(anonymous)';
  const name = read(
    attributes,
    'messaging.destination.template',
    'messaging.destination.name',
    'messaging.destination',
  );
  return name ?? server(attributes);
}

const messaging: Namer = (attributes) => {
  const system = read(attributes, 'messaging.system');
  if (system === undefined) return undefined;
  const operation = read(attributes, 'messaging.operation.name', 'messaging.operation');
  return joinPresent(' ', operation, destination(attributes) || undefined) ?? system;
};

/** By span kind: server, client, producer and consumer. */
const NAMERS: Record<number, Namer[]> = {
  2: [http('http.route'), rpc, messaging],
  3: [http('url.template'), rpc, database, messaging],
  4: [messaging],
  5: [messaging],
};

function isSupported(version: string): boolean {
  const match = /^v?0*1\.(\d+)(?:\.(\d+))?(-[\w.-]+)?(?:\+[\w.-]+)?$/.exec(version);
  if (match === null) return false;
  const [minor, patch, isPrerelease] = [Number(match[1]), Number(match[2] ?? 0), match[3] !== undefined];
  if (minor === 37) return patch > 0 || !isPrerelease;
  return minor === 43 ? patch === 0 : minor > 37 && minor < 43;
}

export const setSemconvSpanName = defineFunction({
  name: 'set_semconv_span_name',
  parameters: { semconvVersion: 'stringLiteral', originalSpanNameAttribute: 'stringLiteral?' },
  summary:
    'Names an HTTP, RPC, database or messaging span as the semantic conventions 1.37.0 to 1.43.0 do, and can keep a changed name in an attribute.',
  example: { rule: 'set_semconv_span_name("1.43.0")', result: 'span.name = "GET /cart/:id"', on: 'request' },
  contexts: ['span'],
  processor: 'transform',
  compile({ semconvVersion, originalSpanNameAttribute }) {
    if (!isSupported(semconvVersion)) throw new OttlError('the version must be from "1.37.0" to "1.43.0"');
    if (originalSpanNameAttribute === '') throw new OttlError('the attribute for the original name is empty');
    return (frame) => {
      const span = frame.record as SpanRecord;
      const name = NAMERS[span.kind]?.reduce<string | undefined>(
        (found, namer) => found || namer(span.attributes),
        undefined,
      );
      if (!name || name === span.name) return;
      if (originalSpanNameAttribute !== undefined) span.attributes.set(originalSpanNameAttribute, span.name);
      span.name = name;
    };
  },
});
