import { Display } from '../../../src/cli/dev/display.ts';
import { fromOtlpObject } from '../../../src/model/otlp-json/index.ts';
import { logFixture, spanFixture } from '../../reference/otlp-builders.ts';

export const TRACE_ID = '4bf92f3577b34da6a3ce929d0e0e4736';

const idOf = (number: number) => number.toString(16).padStart(16, '0');
export const at = (millis: number) => 1_700_000_000_000_000_000n + BigInt(Math.round(millis * 1e6));
const from = (service: string) => ({ resource: { attributes: { 'service.name': service } } });

/** Ids are small numbers, and the parent 0 makes a root. */
export function span(
  id: number,
  parent: number,
  name: string,
  [start, end] = [0, 1],
  { service = 'api', ...rest }: any = {},
) {
  const ids = { traceId: TRACE_ID, spanId: idOf(id), parentSpanId: idOf(parent) };
  const fields = { ...ids, name, startTimeUnixNano: at(start), endTimeUnixNano: at(end), ...rest };
  return spanFixture(name, fields, from(service)).input;
}

export function log(spanId: number, body: unknown, millis = 0, { service = 'api', ...rest }: any = {}) {
  const fields = {
    traceId: TRACE_ID,
    spanId: idOf(spanId),
    body,
    severityNumber: 9,
    timeUnixNano: at(millis),
    ...rest,
  };
  return logFixture('log', fields, from(service)).input;
}

/** A display on a stream that only collects. */
export function openDisplay({ env = {}, attributes = false, ...streamFields }: any = {}) {
  const stream = {
    columns: 80,
    text: '',
    write(text: string, done?: () => void) {
      stream.text += text;
      done?.();
    },
    ...streamFields,
  };
  const display = new Display(stream, env, attributes);
  const send = (...documents: object[]) =>
    documents.forEach((document) => display.consume(fromOtlpObject(document)));
  return { display, stream, send };
}

export async function show(documents: object[], options?: object) {
  const { display, stream, send } = openDisplay(options);
  for (const document of documents) send(document);
  await display.finish();
  return stream.text;
}
