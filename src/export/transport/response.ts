import { ACCEPTED, type Acceptance } from './connection.ts';

type Fields = Map<number, (number | Buffer)[]>;

/** An export response. One that cannot be read is a plain success, since its status said so. */
export function readAcceptance(body: Buffer, isJson: boolean): Acceptance {
  if (body.length === 0) return ACCEPTED;
  if (!isJson) {
    const partial = readFields(bytesOf(readFields(body), 1));
    return accept(numberOf(partial, 1), bytesOf(partial, 2).toString());
  }
  const response = parseObject(body);
  const entries = Object.entries(response.partialSuccess ?? response.partial_success ?? {});
  const find = (prefix: string): unknown => entries.find(([name]) => name.startsWith(prefix))?.[1];
  return accept(Number(find('rejected')), find('error'));
}

/** The message of a `google.rpc.Status`, or else the body's text. */
export function readErrorMessage(body: Buffer, contentType: string): string {
  if (contentType.includes('protobuf')) return bytesOf(readFields(body), 2).toString();
  const { message } = parseObject(body);
  return typeof message === 'string' ? message : body.toString();
}

/** The delay of the `RetryInfo` in a `google.rpc.Status`, in milliseconds. */
export function readRetryInfo(status: Buffer): number | undefined {
  for (const detail of readFields(status).get(3) ?? []) {
    const any = typeof detail === 'number' ? undefined : readFields(detail);
    if (!any || !bytesOf(any, 1).toString().endsWith('/google.rpc.RetryInfo')) continue;
    const delay = readFields(bytesOf(readFields(bytesOf(any, 2)), 1));
    return numberOf(delay, 1) * 1000 + numberOf(delay, 2) / 1e6;
  }
  return undefined;
}

/** A `Retry-After` header, which is seconds or a date, in milliseconds. */
export function readRetryAfter(header: string | undefined): number | undefined {
  if (header === undefined) return undefined;
  const delay = /^\d+(\.\d+)?$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return delay >= 0 ? delay : undefined;
}

function accept(rejected: number, warning: unknown): Acceptance {
  return {
    rejected: Number.isSafeInteger(rejected) && rejected > 0 ? rejected : 0,
    warning: typeof warning === 'string' ? warning : '',
  };
}

function parseObject(body: Buffer): Record<string, unknown> {
  try {
    return Object(JSON.parse(body.toString())) as Record<string, unknown>;
  } catch {
    return {};
  }
}

function bytesOf(fields: Fields, field: number): Buffer {
  return fields.get(field)?.findLast((value) => typeof value !== 'number') ?? Buffer.alloc(0);
}

function numberOf(fields: Fields, field: number): number {
  return fields.get(field)?.findLast((value) => typeof value === 'number') ?? 0;
}

/** The varint and length-delimited fields of a protobuf message; none if it is not one. */
function readFields(message: Buffer): Fields {
  const fields: Fields = new Map();
  let position = 0;
  const varint = (): number => {
    let value = 0;
    for (let scale = 1, byte = 0x80; byte >= 0x80 && scale < 2 ** 70; scale *= 0x80) {
      byte = message[position++] ?? 0;
      value += (byte & 0x7f) * scale;
    }
    return value;
  };
  while (position < message.length) {
    const tag = varint();
    const [field, wireType] = [Math.floor(tag / 8), tag % 8];
    if (!fields.has(field)) fields.set(field, []);
    if (wireType === 0) {
      fields.get(field)!.push(varint());
    } else if (wireType === 2) {
      const length = varint();
      fields.get(field)!.push(message.subarray(position, (position += length)));
    } else {
      position += wireType === 1 ? 8 : wireType === 5 ? 4 : Infinity;
    }
  }
  return position === message.length ? fields : new Map();
}
