import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { createDiagnostics } from '../../src/diagnostics/diagnostics.ts';
import { makeResource, makeScope } from '../../src/model/origin.ts';
import { countItems, SIGNALS } from '../../src/model/signal.ts';
import { createPipeline, type PipelineOptions } from '../../src/pipeline/index.ts';
import { makeProject } from '../support/app.ts';

export const resource = makeResource(new Map([['service.name', 'shop']]));
const origin = { resource, scope: makeScope('test'), droppedAttributesCount: 0 };
const mapOf = (attributes = {}) => new Map(Object.entries(attributes));

/** Its name is its id too. */
export function span(name: string, parentSpanId = '', { attributes = {}, ...rest } = {}) {
  return {
    ...origin,
    traceId: 't',
    spanId: name,
    parentSpanId,
    traceState: '',
    flags: 1,
    name,
    kind: 1,
    startTime: 1n,
    endTime: 2n,
    attributes: mapOf(attributes),
    events: [],
    droppedEventsCount: 0,
    links: [],
    droppedLinksCount: 0,
    statusCode: 0,
    statusMessage: '',
    ...rest,
  };
}

export function log(body: string, { attributes = {}, ...rest } = {}) {
  const fields = { time: 1n, observedTime: 1n, severityNumber: 9, severityText: '', eventName: '', flags: 0 };
  return { ...origin, ...fields, body, attributes: mapOf(attributes), traceId: '', spanId: '', ...rest };
}

export function gauge(name: string, values: number[]) {
  const points = values.map((value) => ({
    attributes: new Map(),
    startTime: 0n,
    time: 1n,
    flags: 0,
    value,
    exemplars: [],
  }));
  return { ...origin, name, description: '', unit: '', metadata: new Map(), data: { type: 'gauge', points } };
}

export const baggage = (entries: Record<string, string>) => ({
  getAllEntries: () => Object.entries(entries).map(([key, value]) => [key, { value }]),
});

/** A pipeline whose destinations keep what they get. The environment's is called `environment`. */
export function openPipeline({ yaml, ...options }: Partial<PipelineOptions> & { yaml?: string } = {}) {
  const said: string[] = [];
  const diagnostics = createDiagnostics({ write: (text) => said.push(text) });
  const destinations = [];
  const open = (id: string, signal, settings = undefined) => {
    const destination = {
      id,
      signal,
      settings,
      records: [],
      room: true,
      closed: false,
      delivery: Promise.resolve(true),
      consume(records) {
        if (destination.closed) return diagnostics.ledger[signal].lose('closed', countItems(signal, records));
        for (const record of records) destination.records.push(record);
        diagnostics.ledger[signal].delivered += countItems(signal, records);
      },
      hasRoom: () => destination.room,
      checkpoint: () => destination.delivery,
      flush: async () => {},
      shutdown: async () => void (destination.closed = true),
    };
    destinations.push(destination);
    return destination;
  };
  const file = yaml === undefined ? options.file : path.join(makeProject({ 'otel.yaml': yaml }), 'otel.yaml');
  const pipeline = createPipeline({
    env: {},
    resource,
    diagnostics,
    defaultDestinations: (signal) => [open('environment', signal)],
    openExporter: (signal, settings) => open(settings.id, signal, settings),
    ...options,
    ...(options.extraDestinations && { extraDestinations: (signal) => [open('extra', signal)] }),
    file,
  });
  onTestFinished(() => pipeline.shutdown());

  const got = (signal, id = 'environment') =>
    destinations.filter((one) => one.signal === signal && one.id === id).flatMap(({ records }) => records);
  const start = (...spans) =>
    spans.forEach((one) => pipeline.spanStarted(one.traceId, one.spanId, one.parentSpanId));
  const end = (...spans) => spans.forEach((one) => pipeline.consumeSpan(one));
  return {
    pipeline,
    destinations,
    said,
    got,
    start,
    end,
    /** Starts them all, and ends them in this order. */
    run(...spans) {
      start(...spans);
      end(...spans);
    },
    /** Each exported span's parent, by its name. */
    parents: (id = undefined) =>
      Object.fromEntries(got('traces', id).map((one) => [one.name, one.parentSpanId])),
    bodies: (id = undefined) => got('logs', id).map(({ body }) => body),
    stats: (signal) => diagnostics.ledger[signal].snapshot(),
    edit: (text: string) => writeFileSync(file, text),
    expectBalance() {
      for (const signal of SIGNALS) {
        const { created, copied, delivered, dropped, lost, held } = diagnostics.ledger[signal].snapshot();
        const gone = [...Object.values(dropped), ...Object.values(lost)].reduce(
          (sum, count) => sum + count,
          0,
        );
        expect(delivered + gone + held, signal).toBe(created + copied);
      }
    },
  };
}
