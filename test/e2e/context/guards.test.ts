import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { makeProject, PRELOAD } from '../../support/app.ts';
import { codeBlocks } from '../../support/doc-examples.ts';
import { observe } from '../../support/observe.ts';

function example(heading: string) {
  const [source] = codeBlocks('docs/context.md', 'js', heading);
  const [, name, value] = /^\/\/ (\w+)=(.*)/.exec(source) ?? [];
  return { source, env: name ? { [name]: value } : {} };
}

test.each([
  ['Stale context', 'stale_context', 'staleSpans'],
  ['Isolation of requests', 'isolation', 'isolatedRequests'],
  ['Retention', 'retention', 'releasedSpans'],
  ['Abandoned spans', 'abandoned', 'abandonedSpans'],
  ['Heap watchdog', 'watchdog', 'heapWarnings'],
])(
  '%s: the example shows the bug only with the guard off, and the guard counts',
  async (heading, guard, counter) => {
    const { source, env } = example(heading);
    const [on, off] = /With the guard: (\w+)\n\/\/ Without: (\w+)/
      .exec(source)!
      .slice(1)
      .map((text) => JSON.parse(text));
    const counted = `${source}\nprocess.once('beforeExit', () => console.log(require('@org/otel').stats().guards.${counter} > 0));`;
    expect(on).not.toBe(off);
    expect((await observe({ source: counted, env })).printed()).toEqual([on, true]);
    expect(
      (await observe({ source: counted, env: { ...env, OTEL_NODE_DISABLED_GUARDS: guard } })).printed(),
    ).toEqual([off, false]);
  },
);

describe('abandoned spans', () => {
  const source = `
    const { stats } = require('@org/otel');
    const tracer = require('@opentelemetry/api').trace.getTracer('app');
    function beginUpload() { return tracer.startSpan('upload', { attributes: { size: 1 } }); }
    const spans = [beginUpload(), beginUpload()];
    tracer.startSpan('tidy').end();
    const timer = setInterval(() => stats().guards.abandonedSpans === 2 && (clearInterval(timer), spans[0].end()), 10);`;

  test.each(['', 'tracer'])(
    'are exported once, marked, with one warning (upstream: %j)',
    async (OTEL_NODE_USE_UPSTREAM) => {
      const run = await observe({ source, env: { OTEL_NODE_SPAN_MAX_AGE: '300', OTEL_NODE_USE_UPSTREAM } });
      const marked = { size: 1, 'leak_guard.reason': 'abandoned' };
      expect(run.named('upload').map((span) => span.attributes)).toEqual([marked, marked]);
      expect(run.span('tidy').attributes).toEqual({});
      expect(run.stderr.trim().split('\n')).toEqual([expect.stringContaining('"upload" was still open')]);
    },
  );

  test('say where they began in debug mode', async () => {
    const run = await observe({
      source,
      env: { OTEL_NODE_SPAN_MAX_AGE: '300', OTEL_NODE_CONTEXT_DEBUG: 'true' },
    });
    expect(run.stderr).toMatch(/It began\n +at beginUpload .*app\.cjs/);
  });

  test('are tracked up to a cap, and those beyond it still end normally', async () => {
    const run = await observe({
      env: { OTEL_TRACES_SAMPLER: 'always_off' },
      source: `
        const { stats } = require('@org/otel');
        const tracer = require('@opentelemetry/api').trace.getTracer('app');
        const spans = Array.from({ length: 50_010 }, () => tracer.startSpan('job'));
        const { openSpans, untrackedSpans } = stats().guards;
        for (const parity of [1, 0]) spans.forEach((span, index) => index % 2 === parity && span.end());
        console.log(JSON.stringify([openSpans, untrackedSpans, stats().guards.openSpans]));`,
    });
    expect(run.printed()).toEqual([[50_000, 10, 0]]);
    expect(run.stderr.match(/open at once/g)).toHaveLength(1);
  });
});

test('a context that a timer holds pins neither the request nor its ancestors', async () => {
  const run = await observe({
    nodeArgs: ['--expose-gc', ...PRELOAD],
    source: `
      const { withSpan, flush } = require('@org/otel');
      const { trace } = require('@opentelemetry/api');
      const watched = [];
      const idle = () => {};
      const pin = () => void setTimeout(idle, 60_000).unref();
      const server = require('express')().get('/', (request, response) => {
        watched.push(new WeakRef(request), new WeakRef(response));
        withSpan('ancestor', (span) => { watched.push(new WeakRef(span)); withSpan('leaf', pin); });
        response.end();
      }).listen(0, '127.0.0.1', async () => {
        await (await fetch('http://127.0.0.1:' + server.address().port)).text();
        await new Promise((resolve) => server.close(resolve).closeAllConnections());
        await flush();
        await new Promise((resolve) => setTimeout(resolve, 50));
        gc();
        console.log(JSON.stringify(watched.map((reference) => reference.deref() !== undefined)));
      });`,
  });
  expect(run.printed()).toEqual([[false, false, false]]);
});

test('the watchdog takes one snapshot, which only its owner can read', async () => {
  const { source, env } = example('Heap watchdog');
  const directory = path.join(makeProject(), 'snapshots');
  const run = await observe({
    source: source.replace(
      'new Array(100_000).fill(cache.length)',
      "Buffer.alloc(400_000, cache.length).toString('hex')",
    ),
    env: { ...env, OTEL_NODE_HEAP_SNAPSHOT_DIR: directory },
  });
  expect(run.stderr).toMatch(/near its limit of 128 MiB[^]*Wrote a heap snapshot/);
  const files = readdirSync(directory).map((name) => statSync(path.join(directory, name)));
  expect(files.map((file) => [file.mode & 0o777, file.size > 1e6])).toEqual([[0o600, true]]);
});

test.each(['false', 'true'])(
  'a hook is installed only in debug mode (%s)',
  async (OTEL_NODE_CONTEXT_DEBUG) => {
    const run = await observe({
      env: { OTEL_NODE_CONTEXT_DEBUG },
      files: {
        'spy.cjs': `const hooks = require('node:async_hooks'), { createHook } = hooks; hooks.createHook = (given) => (/dist/.test(new Error().stack.split('\\n')[2]) && console.log(1), createHook(given));`,
      },
      nodeArgs: ['--require', './spy.cjs', ...PRELOAD],
      source: `require('@org/otel').withSpan('work', () => {})`,
    });
    expect(run.stdout).toBe(OTEL_NODE_CONTEXT_DEBUG === 'true' ? '1\n' : '');
  },
);
