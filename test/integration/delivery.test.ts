import { readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fromOtlpJson } from '../../src/model/otlp-json/index.ts';
import { SIGNALS } from '../../src/model/signal.ts';
import { log, otlp, setUp, span } from '../export/support.ts';
import { startCollector } from '../reference/collector.ts';
import { makeProject } from '../support/app.ts';
import { arbitraryRecords } from '../support/arbitrary-records.ts';
import { makeCertificates } from '../support/certificates.ts';
import { PROTOCOLS } from '../support/receiver.ts';

/** A real Collector that writes what it gets to a file for each signal. */
async function collectorInto(folder, { tls, replacing, signals = SIGNALS } = {}) {
  const fileOf = (signal) => path.join(folder, `${signal}.jsonl`);
  const each = (entry) => Object.fromEntries(signals.map(entry));
  // The harness chooses the ports of `otlp`, so a successor on the same ports needs another name.
  const id = replacing ? 'otlp/again' : 'otlp';
  const server = (kind) => ({ tls, endpoint: replacing && new URL(replacing[`${kind}Endpoint`]).host });
  const collector = await startCollector({
    config: {
      receivers: { [id]: { protocols: { grpc: server('grpc'), http: server('http') } } },
      exporters: each((signal) => [`file/${signal}`, { path: fileOf(signal), append: true }]),
      service: { pipelines: each((signal) => [signal, { receivers: [id], exporters: [`file/${signal}`] }]) },
    },
  });
  onTestFinished(collector.stop);
  return {
    ...collector,
    urlFor: (protocol) => (protocol === 'grpc' ? collector.grpcEndpoint : collector.httpEndpoint),
    records: (signal) =>
      readFileSync(fileOf(signal), 'utf8')
        .split('\n')
        .filter(Boolean)
        .flatMap((line) => fromOtlpJson(line).records),
  };
}

async function lineFor(settings, signal = 'traces', record = span('one')) {
  const { open, lines } = setUp();
  const queue = open(settings, signal);
  queue.send([record]);
  await queue.flush();
  return lines[0];
}

describe.each(PROTOCOLS)('the real Collector over %s', (protocol) => {
  const other = protocol === 'grpc' ? 'http/protobuf' : 'grpc';

  test('reads everything that the encoders write', async () => {
    const collector = await collectorInto(makeProject());
    const { open, lines } = setUp();
    const sent = {};
    for (const signal of SIGNALS) {
      const queue = open(otlp(collector.urlFor(protocol), protocol, { compression: 'gzip' }, signal), signal);
      // The Collector drops a request that has no data points.
      const usable = (record) => signal !== 'metrics' || record.data.points.length > 0;
      sent[signal] = fc.sample(arbitraryRecords(signal), { seed: 6, numRuns: 150 }).flat().filter(usable);
      for (const record of sent[signal]) {
        queue.send([record]);
        await queue.flush();
      }
    }
    await collector.stop();
    expect(lines).toEqual([]);
    for (const signal of SIGNALS) {
      expect(sent[signal].length).toBeGreaterThan(100);
      expect(collector.records(signal)).toEqual(sent[signal]);
    }
  });

  test('a restart loses nothing', async () => {
    const folder = makeProject();
    const first = await collectorInto(folder);
    const { open, stats, lines } = setUp();
    const queue = open(otlp(first.urlFor(protocol), protocol, { batch: { delay: 20 } }));
    let sent = 0;
    const load = setInterval(() => queue.send([span(`s${sent++}`)]), 5);
    onTestFinished(() => clearInterval(load));
    while (stats().delivered === 0) await sleep(20);
    await first.stop();
    while (lines.length === 0) await sleep(20);
    const second = await collectorInto(folder, { replacing: first });
    clearInterval(load);
    expect(await queue.checkpoint()).toBe(true);
    await second.stop();
    expect(stats()).toMatchObject({ delivered: sent, lost: {}, held: 0 });
    expect(new Set(second.records('traces').map(({ name }) => name)).size).toBe(sent);
    expect(lines.at(-1)).toContain('works again');
  });

  test('mutual TLS works, and each way of getting it wrong is named', async () => {
    const folder = makeProject();
    const { ca, serverCert, serverKey, clientCert, clientKey } = makeCertificates(folder);
    const collector = await collectorInto(folder, {
      tls: { cert_file: serverCert, key_file: serverKey, client_ca_file: ca },
    });
    const secureUrl = (used) => collector.urlFor(used).replace('http://127.0.0.1', 'https://localhost');
    const tls = { ca: { file: ca }, certificate: { file: clientCert }, key: { file: clientKey } };
    expect(await lineFor(otlp(secureUrl(protocol), protocol, { tls }))).toBeUndefined();
    expect(await lineFor(otlp(secureUrl(protocol), protocol, { tls: { ca: tls.ca } }))).toContain(
      'wants a client certificate',
    );
    expect(await lineFor(otlp(secureUrl(protocol), protocol))).toContain('not trusted');
    expect(await lineFor(otlp(collector.urlFor(protocol), protocol))).toContain('expects TLS');
    expect(await lineFor(otlp(secureUrl(other), protocol, { tls }))).toContain(
      `OTEL_EXPORTER_OTLP_PROTOCOL=${other}`,
    );
    await collector.stop();
    expect(collector.records('traces')).toEqual([span('one')]);
  });

  test('the usual mix-ups are named', async () => {
    const collector = await collectorInto(makeProject(), { signals: ['traces'] });
    const url = collector.urlFor(protocol);
    expect(await lineFor(otlp(collector.urlFor(other), protocol))).toContain(
      `OTEL_EXPORTER_OTLP_PROTOCOL=${other}`,
    );
    expect(await lineFor(otlp(url.replace('http:', 'https:'), protocol))).toContain('does not use TLS');
    expect(await lineFor(otlp(url, protocol, {}, 'logs'), 'logs', log('one'))).toContain(
      'OTEL_LOGS_EXPORTER=none',
    );
    expect(
      await lineFor(otlp(url, protocol), 'traces', span('huge', { text: 'x'.repeat(21 << 20) })),
    ).toContain('too large for it');
  });
});
