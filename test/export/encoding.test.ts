import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { jsonFormat } from '../../src/export/encoding/json-format.lazy.ts';
import { protobufFormat } from '../../src/export/encoding/protobuf-format.ts';
import { RequestBuilder } from '../../src/export/encoding/request-builder.ts';
import { readAcceptance, readRetryAfter, readRetryInfo } from '../../src/export/transport/response.ts';
import { cloneResource, makeResource, makeScope } from '../../src/model/origin.ts';
import { toOtlpJson } from '../../src/model/otlp-json/index.ts';
import { SIGNALS } from '../../src/model/signal.ts';
import { arbitraryRecords } from '../support/arbitrary-records.ts';
import { decodeJson, decodeProtobuf } from '../support/otlp/decode.ts';
import { flattenRequest } from '../support/otlp/flatten.ts';
import { origin, span } from './support.ts';

describe.each([
  ['protobuf', protobufFormat, decodeProtobuf],
  ['JSON', jsonFormat, (signal, body) => decodeJson(signal, body.toString())],
])('%s', (_, formatFor, decode) => {
  function roundTrip(signal, records, builder = new RequestBuilder(formatFor(signal))) {
    for (const record of records) builder.add(record, Infinity);
    const promised = builder.size;
    const body = builder.take();
    expect(body.length).toBeLessThanOrEqual(promised);
    return decode(signal, body);
  }

  test.each(SIGNALS)('an independent decoder reads back any %s', (signal) => {
    const builder = new RequestBuilder(formatFor(signal));
    fc.assert(
      fc.property(arbitraryRecords(signal), (records) => {
        expect(flattenRequest(roundTrip(signal, records, builder))).toEqual(
          flattenRequest(decodeJson(signal, toOtlpJson(signal, records))),
        );
      }),
      { seed: 6, numRuns: 60 },
    );
  });

  test('lengths are right around every boundary of a varint', () => {
    const lengths = [40, 127, 16_383, 2 ** 21 - 1].flatMap((edge) =>
      Array.from({ length: edge > 1e6 ? 2 : 120 }, (_, index) => Math.max(0, edge + 1 - index)),
    );
    const texts = lengths.flatMap((length) => ['a'.repeat(length), `é${'a'.repeat(length)}`]);
    const { spans } = flattenRequest(
      roundTrip(
        'traces',
        texts.map((text) => span('s', { text })),
      ),
    );
    expect(spans.map(({ attributes }, index) => attributes.text === texts[index])).toEqual(
      texts.map(() => true),
    );
  });

  test('interleaved scopes are grouped, and equal resources merged', () => {
    const [scope, resource] = [makeScope('other'), makeResource(new Map([['k', 'v']]))];
    const { resourceSpans } = roundTrip('traces', [
      span('a'),
      span('b', {}, { scope }),
      span('c', {}, { resource }),
      span('d', {}, { resource: cloneResource(origin.resource) }),
      span('e', {}, { scope }),
    ]);
    const names = resourceSpans.map(({ scopeSpans }) =>
      scopeSpans.map(({ spans }) => spans.map(({ name }) => name)),
    );
    expect(names).toEqual([
      [
        ['a', 'd'],
        ['b', 'e'],
      ],
      [['c']],
    ]);
  });
});

test('any response body is read without an error', () => {
  fc.assert(
    fc.property(fc.uint8Array(), fc.json(), (bytes, json) => {
      expect(readAcceptance(Buffer.from(bytes), false).rejected).toBeGreaterThanOrEqual(0);
      expect(readAcceptance(Buffer.from(json), true).rejected).toBeGreaterThanOrEqual(0);
      expect(readRetryInfo(Buffer.from(bytes))).toBeUndefined();
    }),
    { seed: 6, numRuns: 500 },
  );
});

test('Retry-After is seconds or a date', () => {
  expect(['3', 'soon', undefined, new Date(0).toUTCString()].map(readRetryAfter)).toEqual([
    3000,
    undefined,
    undefined,
    undefined,
  ]);
  expect(readRetryAfter(new Date(Date.now() + 3_600_000).toUTCString())).toBeGreaterThan(3_500_000);
});
