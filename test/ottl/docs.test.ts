import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { ARGUMENT_BUILDERS } from '../../src/ottl/compiler/arguments.ts';
import { CONTEXTS } from '../../src/ottl/contexts/table.ts';
import { compileConditions, compileStatements } from '../../src/ottl/index.ts';
import { runApp } from '../support/app.ts';
import { codeBlocks } from '../support/doc-examples.ts';
import { observe } from '../support/observe.ts';

const PAGE = 'docs/ottl.md';
const text = readFileSync(new URL(`../../${PAGE}`, import.meta.url), 'utf8');

it('shows rules that load', () => {
  const [conditions, statements] = codeBlocks(PAGE, 'ottl').map((block) => block.trim().split('\n'));
  expect(conditions.map((rule) => compileConditions([rule]).context)).toEqual([
    'span',
    'span',
    'span',
    'log',
    'span',
  ]);
  expect(statements.map((rule) => compileStatements([rule]).context)).toEqual(['span', 'log', 'log', 'span']);
});

it('shows a real load error', () => {
  const message = codeBlocks(PAGE, 'text', 'Errors')[0].trimEnd();
  expect(() => compileConditions([message.split('\n')[1].trim()])).toThrow(message);
});

it('lists every path and every kind of parameter', () => {
  for (const [name, { roots }] of Object.entries(CONTEXTS)) {
    const row = text.split('\n').find((line) => line.startsWith(`| \`${name}\` |`));
    expect(row.split('|')[3].match(/[\w.]+/g)).toEqual(Object.keys(roots[name]));
  }
  for (const kind of Object.keys(ARGUMENT_BUILDERS)) expect(text).toContain(`\`${kind}\``);
});

it('uses the engine as a library', async () => {
  const { stdout, stderr } = await runApp({
    source: codeBlocks(PAGE, 'js', 'The engine as a library')[0],
    nodeArgs: [],
  });
  expect(stderr).toBe('');
  expect(JSON.parse(stdout).resourceSpans[0].scopeSpans[0].spans).toMatchObject([{ name: 'get /cart' }]);
});

it('registers a function that rules from the environment and the pipeline file can call', async () => {
  const { spans } = await observe({
    files: {
      'functions.cjs': codeBlocks(PAGE, 'js', 'Your own functions')[0],
      'pipeline.json': JSON.stringify({
        processors: {
          transform: { trace_statements: ['set(span.attributes["tenant"], TenantOf(span.name))'] },
        },
      }),
    },
    source: `
      const { withSpan } = require('@org/otel');
      for (const host of ['acme.example.com', 'probe.example.com']) withSpan(host, () => {});
    `,
    nodeArgs: ['--require', './functions.cjs', '--require', '@org/otel/register'],
    env: { OTEL_NODE_DROP_SPANS: 'TenantOf(name) == "probe"', OTEL_NODE_PIPELINE_FILE: 'pipeline.json' },
  });
  expect(spans.map(({ attributes }) => attributes.tenant)).toEqual(['acme']);
});

it('loads neither re2js nor the function groups for an everyday drop rule', async () => {
  const { stdout, stderr } = await runApp({
    source: `
      const { compileConditions } = require('@org/otel/ottl');
      const loaded = () => Object.keys(require.cache).filter((file) => /re2js|\\.lazy\\./.test(file)).length;
      compileConditions(['IsMatch(name, "^GET /(health|ready)$") or HasPrefix(name, "a")'], { context: 'span' });
      const before = loaded();
      compileConditions(['IsMatch(name, "a.*b")'], { context: 'span' });
      console.log(before, loaded());
    `,
    nodeArgs: [],
  });
  expect(stdout.trim(), stderr).toBe('0 1');
});
