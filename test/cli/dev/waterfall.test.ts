import { stripVTControlCharacters } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatDuration, widthOf } from '../../../src/cli/dev/text.ts';
import { codeBlocks } from '../../support/doc-examples.ts';
import { at, log, show, span, TRACE_ID } from './records.ts';

const exception = {
  name: 'exception',
  timeUnixNano: at(58),
  attributes: {
    'exception.type': 'Error',
    'exception.message': 'declined',
    'exception.stacktrace':
      'Error: declined\n    at node:internal/a\n    at pay (/app/pay.js:3:9)\n    at /app/node_modules/b.js',
  },
};
const order = [
  span(3, 2, 'POST /charges', [20, 60], {
    service: 'payments',
    status: { code: 2, message: 'declined' },
    events: [exception],
  }),
  span(4, 1, 'pg.query', [70, 70.2], { attributes: { 'db.query.text': 'SELECT 1\n  FROM t' } }),
  span(2, 1, 'POST', [10, 65], {
    attributes: { 'url.full': 'http://pay/charges', 'http.response.status_code': 402 },
  }),
  span(1, 0, 'POST /orders', [0, 100], { links: [{ traceId: TRACE_ID, spanId: 'a'.repeat(16) }] }),
  log(1, 'received', 5, { attributes: { order: 7, note: 'two words', items: [1.5, { a: true }] } }),
  log(1, 'gave up', 90, { severityNumber: 13 }),
  log(9, 'its span was dropped', 95, { service: 'payments' }),
];

test('draws one trace across services, with errors and logs under their spans', async () => {
  expect(await show(order)).toMatchInlineSnapshot(`
    "
    trace 4bf92f3577b34da6a3ce929d0e0e4736
    100 ms, 4 spans, 3 logs, 2 services, 1 error
    api       POST /orders                              100 ms  ████████████████████
              │  link to span aaaaaaaaaaaaaaaa of trace
              │       4bf92f3577b34da6a3ce929d0e0e4736
              │  INFO received  order=7 note="two words" items=[1.5, {a=true}]
    api       ├─ POST  402 pay/charges                 55.0 ms    ███████████
    payments  │  └─ ✗ POST /charges                    40.0 ms      ████████
              │        ✗ Error: declined
              │          at pay (/app/pay.js:3:9)
    api       └─ pg.query  SELECT 1 FROM t              200 µs                ▏
                 WARN gave up
    payments  INFO its span was dropped
    "
  `);
});

test('the waterfall in the docs is real output', async () => {
  const documents = order.slice(0, -1).with(3, span(1, 0, 'POST /orders', [0, 100]));
  expect(await show(documents)).toBe(`\n${codeBlocks('docs/cli.md', 'text')[0]}`);
});

test('shows every attribute on request', async () => {
  expect(await show(order, { attributes: true })).toContain('url.full=http://pay/charges\n');
  expect(await show(order)).not.toContain('url.full');
});

test.each([
  [{ isTTY: true }, true],
  [{ isTTY: false }, false],
  [{ isTTY: true, env: { NO_COLOR: '1' } }, false],
  [{ isTTY: true, env: { NO_COLOR: '' } }, true],
  [{ isTTY: true, env: { TERM: 'dumb' } }, false],
  [{ isTTY: true, env: { FORCE_COLOR: '0' } }, false],
  [{ env: { FORCE_COLOR: '1' } }, true],
  [{ env: { FORCE_COLOR: '1', NO_COLOR: '1' } }, false],
])('with %j, colour is %s and the text is the same', async (options, coloured) => {
  const text = await show(order, options);
  expect(text.includes('\u001b[31m')).toBe(coloured);
  expect(coloured ? stripVTControlCharacters(text) : text).toBe(await show(order));
});

test('no text reaches the terminal raw, and no line is wider than it', async () => {
  const pieces = [
    '\u001b[2J',
    '\u009b',
    '\r',
    '\n',
    '\u0007',
    '\u202e',
    '漢字',
    '👩‍👩‍👧',
    'e\u0301',
    ' ',
    'word',
    'x'.repeat(90),
  ];
  const anyText = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((parts) => parts.join(''));
  const property = fc.asyncProperty(anyText, fc.integer({ min: 40, max: 200 }), async (text, columns) => {
    const attributes = { [text]: text, 'url.full': text, 'exception.stacktrace': `\n at ${text}` };
    const fields = {
      service: text,
      attributes,
      status: { code: 2, message: text },
      events: [{ name: text, attributes }],
    };
    const logFields = { service: text, attributes, severityNumber: 0, severityText: text, eventName: text };
    const chain = Array.from({ length: 16 }, (_, index) =>
      span(index + 1, index, text, [index, 50], index % 15 ? {} : fields),
    );
    const logs = [
      log(16, text, 0, logFields),
      log(99, text, 0, logFields),
      log(0, text, 0, { ...logFields, traceId: '' }),
    ];
    for (const line of (await show([...chain, ...logs], { columns, attributes: true })).split('\n')) {
      expect(line).not.toMatch(/[\u0000-\u001f\u007f-\u009f\u202e]/);
      expect(widthOf(line), line).toBeLessThanOrEqual(columns);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
  expect(await show([span(1, 0, '\u001b[2Jname')])).toContain('\\u001b[2Jname');
});

test('takes the width from COLUMNS when there is no terminal', async () => {
  const [, , row] = (await show([span(1, 0, 'root')], { columns: undefined, env: { COLUMNS: '160' } })).split(
    '\n',
  );
  expect(row).toHaveLength(160);
});

test('shows each span once although parents form a cycle, are missing, or come twice', async () => {
  const spans = [
    span(1, 2, 'one'),
    span(2, 1, 'two'),
    span(3, 3, 'three'),
    span(4, 77, 'four', [5, 2]),
    span(1, 2, 'one'),
  ];
  const text = await show(spans);
  expect(text.match(/one|two|three|four/g)!.sort()).toEqual(['four', 'one', 'three', 'two']);
  expect(text).toContain('4 spans, 1 parent not received');
});

test('cuts a huge trace short, and still shows what failed', async () => {
  const chain = Array.from({ length: 12_000 }, (_, index) =>
    span(index + 1, index, `step ${index}`, [0, 1], { status: { code: index === 11_999 ? 2 : 0 } }),
  );
  const lines = (await show(chain)).trim().split('\n');
  expect(lines).toHaveLength(303);
  expect(lines[10]).toMatch(/^api {17}\+2 └─ step 9 /);
  expect(lines.at(-2)).toContain('✗ step 11999');
  expect(lines.at(-1)).toBe('… 11699 more lines not shown');
});

test.each([
  [0, '0 µs'],
  [0.25, '250 µs'],
  [0.9996, '1.00 ms'],
  [12.34, '12.3 ms'],
  [999.6, '1.00 s'],
  [75_000, '75.0 s'],
  [3_600_000, '60 min'],
  [86_400_000, '24 h'],
])('%d ms reads as %s', (millis, text) => {
  expect(formatDuration(BigInt(Math.round(millis * 1e6)))).toBe(text);
});
