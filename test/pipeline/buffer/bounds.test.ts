import { expect, onTestFinished, test, vi } from 'vitest';
import { TraceMemory } from '../../../src/pipeline/buffer/trace-memory.ts';
import { log, openPipeline, span } from '../harness.ts';

const dropSpans = 'name == "secret"';

test('past the span limit it decides early, with every rule', () => {
  const { start, end, got, stats, said, expectBalance } = openPipeline({ dropSpans });
  start(span('root'));
  for (let index = 0; index <= 100_000; index++) {
    const child = span(index % 10 === 0 ? 'secret' : 'work', 'root', { spanId: String(index) });
    start(child);
    end(child);
    if (index === 99_999) expect(stats('traces')).toMatchObject({ held: 100_000, decidedEarly: {} });
  }
  expect(stats('traces')).toMatchObject({ held: 0, decidedEarly: { 'span limit': 100_001 } });
  expect(got('traces').filter(({ name }) => name === 'work')).toHaveLength(90_000);
  expect(got('traces')).toHaveLength(90_000);
  expect(said.join()).toContain('reached its span limit');
  expectBalance();
});

test('memory_limiter bounds the bytes, and the oldest trace goes first', () => {
  const yaml = 'processors: { memory_limiter: { check_interval: 1s, limit_mib: 3, spike_limit_mib: 1 } }';
  const { pipeline, start, end, got, stats } = openPipeline({ dropTraces: dropSpans, yaml });
  const large = 'x'.repeat(400_000);
  for (const traceId of ['a', 'b', 'c']) start(span('root', '', { traceId }), span('child', '', { traceId }));
  end(span('child', 'root', { traceId: 'b', attributes: { large } }));
  end(span('child', 'root', { traceId: 'a', attributes: { list: [large] } }));
  expect(got('traces')).toEqual([]);
  pipeline.consumeLog(log(large, { traceId: 'c' }));
  expect(got('traces')).toMatchObject([{ traceId: 'b' }]);
  expect([stats('traces').decidedEarly, stats('logs').held]).toEqual([{ 'byte limit': 1 }, 1]);
});

test('a span that stays open holds the others for 30 seconds', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const { start, end, parents, stats } = openPipeline({ dropSpans });
  start(span('socket'), span('secret'), span('work'));
  vi.advanceTimersByTime(60_000);
  end(span('work', 'secret'), span('secret', 'socket'));
  vi.advanceTimersByTime(29_000);
  expect(parents()).toEqual({});
  vi.advanceTimersByTime(2000);
  expect(parents()).toEqual({ work: 'socket' });
  expect(stats('traces').decidedEarly).toEqual({ 'time limit': 2 });
});

test('spans that never end cannot fill the buffer or stop it from working', () => {
  const { pipeline, start, end, run, parents, stats } = openPipeline({ dropSpans });
  start(span('root'), span('early'));
  end(span('early', 'root'));
  for (let index = 0; index < 200_000; index++) pipeline.spanStarted(`leak${index}`, 'a', '');
  expect(stats('traces').decidedEarly).toEqual({ 'trace limit': 1 });
  run(span('work', 'secret', { traceId: 'new' }), span('secret', 'top', { traceId: 'new' }));
  expect(parents()).toEqual({ early: 'root', work: 'top' });
});

test('drain hands on what is held, at once', () => {
  const { pipeline, start, end, parents } = openPipeline({ dropSpans });
  start(span('root'), span('secret'), span('work'));
  end(span('work', 'secret'), span('secret', 'root'));
  pipeline.drain();
  expect(parents()).toEqual({ work: 'root' });
});

test.each([
  'transform: { trace_statements: [\'set(span.name, "child")\'] }',
  'filter: { trace_conditions: [\'spanevent.name == "a"\', \'resource.attributes["a"] == 1\'] }',
])('no span waits for %s', (processor) => {
  const { start, end, parents } = openPipeline({ yaml: `processors: { ${processor} }` });
  start(span('root'), span('child'));
  end(span('child', 'root'));
  expect(parents()).toEqual({ child: 'root' });
});

test('decisions are forgotten oldest first, unless they are still in use', () => {
  const memory = new TraceMemory();
  memory.remember('idle', 'step', 'kept', 1);
  memory.remember('busy', 'other step', 'dropped', 1);
  for (let index = 0; index < 200_000; index++) {
    memory.remember(`trace${index}`, 'step', index, 1);
    if (index % 10_000 === 0) memory.remember('busy', 'step', index, 1);
  }
  expect(memory.recall('idle', 'step')).toBeUndefined();
  expect(memory.recall('busy', 'other step')).toBe('dropped');
  expect(memory.recall('trace150000', 'step')).toBe(150_000);
});

test('tail_sampling sets the bounds, and late spans follow an early decision', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const policy = '{ name: errors, type: status_code, status_code: { status_codes: [ERROR] } }';
  const { start, end, got, stats, expectBalance } = openPipeline({
    yaml: `processors: { tail_sampling: { decision_wait: 2s, num_traces: 1, policies: [${policy}] } }`,
  });
  const [failing, fine] = [{ traceId: 'a'.repeat(32) }, { traceId: 'b'.repeat(32) }];
  for (const trace of [failing, fine]) start(span('root', '', trace), span('child', 'root', trace));
  end(span('child', 'root', { ...failing, statusCode: 2 }), span('child', 'root', fine));
  vi.advanceTimersByTime(2500);
  end(span('root', '', failing), span('root', '', { ...fine, statusCode: 2 }));
  expect(got('traces')).toMatchObject([failing, failing]);
  expect(stats('traces').decidedEarly).toEqual({ 'trace limit': 1, 'time limit': 1 });
  expectBalance();
});

test('tail_sampling cannot hurry OTEL_NODE_DROP_TRACES', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const { start, end, got, stats } = openPipeline({
    dropTraces: 'name == "health"',
    yaml: `processors: { tail_sampling: { decision_wait: 1s, num_traces: 1, policies: [{ name: all, type: always_sample }] } }`,
  });
  const traces = [{ traceId: 'a' }, { traceId: 'b' }];
  for (const trace of traces) start(span('health', '', trace), span('query', 'health', trace));
  for (const trace of traces) end(span('query', 'health', trace));
  vi.advanceTimersByTime(5000);
  for (const trace of traces) end(span('health', '', trace));
  expect([got('traces'), stats('traces').dropped]).toEqual([[], { OTEL_NODE_DROP_TRACES: 4 }]);
});
