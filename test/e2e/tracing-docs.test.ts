import { expect, test } from 'vitest';
import { createPropagator } from '../../src/bootstrap/propagator.ts';
import { createSampler } from '../../src/bootstrap/sampler.ts';
import { readConfig, unknownVariables } from '../../src/config/index.ts';
import { Reporter } from '../../src/diagnostics/reporter.ts';
import { PRELOAD, runApp } from '../support/app.ts';
import { codeBlocks } from '../support/doc-examples.ts';
import { startReceiver } from '../support/receiver.ts';

/** Runs a page's programs, in order, in one process. */
async function runPage(page, nodeArgs = PRELOAD, languages = ['js']) {
  const files = Object.fromEntries(
    languages.flatMap((language) =>
      codeBlocks(`docs/${page}`, language).map((text, index) => [`${index}.m${language}`, text]),
    ),
  );
  const source = Object.keys(files)
    .map((name) => `await import('./${name}');`)
    .join('\n');
  const receiver = await startReceiver();
  const { stdout, stderr, code } = await runApp({
    entry: 'app.mjs',
    source,
    files,
    nodeArgs,
    env: receiver.env,
  });
  expect([stderr, code]).toEqual(['', 0]);
  // tsx makes connections of its own.
  const names = receiver.spans.map((span) => span.name).filter((name) => name !== 'ipc.connect');
  return { stdout, receiver, names };
}

test('helpers.md', async () => {
  const { stdout, names } = await runPage('helpers.md', [...PRELOAD, '--import', 'tsx'], ['js', 'ts']);
  expect(stdout).toBe('acme\norder 7\n');
  expect(names).toEqual([
    'price',
    'checkout',
    'send orders',
    'process orders',
    'process orders',
    'Cart.total',
  ]);
});

test('sampling.md', async () => {
  expect((await runPage('sampling.md', [])).names).toEqual(['checkout']);
});

test('propagation.md', async () => {
  const { stdout, receiver } = await runPage('propagation.md');
  expect(stdout).toBe(`00-${receiver.spans[0].traceId}-${receiver.spans[0].spanId}-01\n`);
});

test('pino.md', async () => {
  const { stdout, receiver } = await runPage('pino.md');
  const [checkout, refund] = receiver.spans;
  const lines = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(Object.fromEntries(lines.map((line) => [line.msg, line]))).toMatchObject({
    paid: { trace_id: checkout.traceId, card: '[Redacted]' },
    refunded: { traceId: refund.traceId, region: 'eu' },
  });
  expect(receiver.logs.map((log) => log.body)).toEqual(['paid', 'refunded']);
});

test.each(['sampling.md', 'propagation.md', 'pino.md'])('the settings in %s load without a word', (page) => {
  for (const command of codeBlocks(`docs/${page}`, 'sh')) {
    const env = Object.fromEntries(
      [...command.matchAll(/(OTEL_\w+)=(?:'([^']*)'|(\S+))/g)].map(([, name, quoted, bare]) => [
        name,
        quoted ?? bare,
      ]),
    );
    const config = readConfig(env);
    const said = [...config.warnings, ...unknownVariables(env)];
    const reporter = new Reporter({ write: (text) => said.push(text) });
    createPropagator(config, reporter);
    expect([...createSampler(config, reporter).errors, ...said]).toEqual([]);
    expect(config.given.size).toBeGreaterThan(0);
  }
});
