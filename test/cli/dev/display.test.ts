import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { log, openDisplay, span } from './records.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const REMOTE_PARENT = { flags: 0x301 };

test.each([
  ['is whole', [span(1, 0, 'root'), span(2, 1, 'child')], 600],
  ['began in another process', [span(2, 1, 'child', [0, 1], REMOTE_PARENT)], 2000],
  ['has an open span', [span(2, 1, 'child')], 10_000],
  ['has only a log so far', [log(1, 'child')], 10_000],
])('a trace that %s is shown after its wait', (_what, documents, wait) => {
  const { stream, send } = openDisplay();
  send(...documents);
  vi.advanceTimersByTime(wait - 100);
  expect(stream.text).toBe('');
  vi.advanceTimersByTime(100);
  expect(stream.text).toContain('child');
});

test('a trace that never goes quiet is shown all the same', () => {
  const { stream, send } = openDisplay();
  for (let id = 2; id < 80; id++) {
    send(span(id, 1, 'poll'));
    vi.advanceTimersByTime(400);
  }
  expect(stream.text.match(/^trace/gm)).toHaveLength(1);
});

test('a log outside any trace is shown at once', () => {
  const { stream, send } = openDisplay();
  send(log(0, 'listening', 0, { traceId: '', attributes: { port: 80 } }));
  expect(stream.text).toBe('api  INFO listening  port=80\n');
});

test('late spans and logs are shown under their ancestors, and nothing else again', () => {
  const { stream, send } = openDisplay();
  send(
    span(1, 0, 'request', [0, 10]),
    span(2, 1, 'send', [2, 4]),
    span(3, 1, 'reply', [5, 9]),
    log(2, 'sent'),
  );
  vi.advanceTimersByTime(600);
  stream.text = '';
  send(
    span(4, 2, 'process', [20, 40], { service: 'worker', ...REMOTE_PARENT }),
    log(1, 'afterwards', 30),
    span(3, 1, 'reply'),
  );
  vi.advanceTimersByTime(600);
  expect(stream.text).toMatchInlineSnapshot(`
    "
    trace 4bf92f3577b34da6a3ce929d0e0e4736 (continued)
    40.0 ms, 1 late span, 1 late log, 2 services
    api     request                                    10.0 ms  ░░░░░
    api     └─ send                                    2.00 ms   ░
    worker     └─ process                              20.0 ms            ██████████
               INFO afterwards
    "
  `);
});

test('past its memory limit it shows traces early, and forgets the oldest', () => {
  const { stream, send } = openDisplay();
  const traceId = (number: number) => `${number}`.padStart(32, '0');
  for (let number = 1; number <= 17_000; number++)
    send(span(1, 0, 'root', [0, 1], { traceId: traceId(number) }));
  expect(stream.text).toContain(traceId(1));
  expect(stream.text).not.toContain(traceId(17_000));
  vi.advanceTimersByTime(600);
  stream.text = '';
  for (const number of [1, 17_000]) send(span(2, 1, 'late', [0, 1], { traceId: traceId(number) }));
  vi.advanceTimersByTime(10_000);
  expect(stream.text).toContain(`${traceId(17_000)} (continued)`);
  expect(stream.text).toContain(`${traceId(1)}  1.00 ms, 1 span, 1 parent not received`);
});

test('counts what it leaves out while the reader is far behind', async () => {
  const { display, stream, send } = openDisplay({ writableLength: 2 ** 24 });
  send(span(1, 0, 'root'));
  await display.finish();
  expect([stream.text, display.skipped]).toEqual(['', 1]);
});
