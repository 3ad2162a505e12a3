import { createRequire } from 'node:module';
import { getNodeAutoInstrumentations } from '@opentelemetry/auto-instrumentations-node';
import { supportsSyncHooks as upstreamSupportsSyncHooks } from 'import-in-the-middle/supports-sync-hooks.mjs';
import { expect, test } from 'vitest';
import { readConfig } from '../../src/config/index.ts';
import { CATALOGUE, INSTRUMENTATION_NAMES, packageOf } from '../../src/instrumentation/catalogue.ts';
import { supportsSyncHooks } from '../../src/instrumentation/hooks/sync-support.ts';
import { HTTP_SCOPE } from '../../src/instrumentation/http/exchange.ts';
import { selectInstrumentations } from '../../src/instrumentation/selection.ts';

const require = createRequire(import.meta.url);
const UPSTREAMS = INSTRUMENTATION_NAMES.filter((name) => name !== 'fastify');

function upstream(options = {}) {
  const instrumentations = getNodeAutoInstrumentations(options) as any[];
  for (const instrumentation of instrumentations) instrumentation.disable();
  return instrumentations;
}

const modulesOf = (instrumentation) => [
  ...new Set(instrumentation.getModuleDefinitions().map(({ name }) => name)),
];
const selected = (env, options?) => [...selectInstrumentations(readConfig(env), options).enabled.keys()];

test("our table is upstream's catalogue, with the same modules, plus Fastify", () => {
  const all = upstream(Object.fromEntries(UPSTREAMS.map((name) => [packageOf(name), { enabled: true }])));
  expect(Object.fromEntries(all.map((item) => [item.instrumentationName, modulesOf(item)]))).toEqual(
    Object.fromEntries(UPSTREAMS.map((name) => [packageOf(name), CATALOGUE[name]])),
  );
  const {
    dependencies,
  } = require('../../node_modules/@opentelemetry/auto-instrumentations-node/package.json');
  expect(
    Object.keys(dependencies)
      .filter((name) => name.includes('/instrumentation-'))
      .sort(),
  ).toEqual(UPSTREAMS.map(packageOf).sort());
  expect(all.find((item) => item.instrumentationName === HTTP_SCOPE[0]).instrumentationVersion).toBe(
    HTTP_SCOPE[1],
  );
});

test('the same ones are on by default', () => {
  const ours = selected({}).filter((name) => name !== 'fastify');
  expect(ours.map(packageOf).sort()).toEqual(
    upstream()
      .map((item) => item.instrumentationName)
      .sort(),
  );
});

test.each(INSTRUMENTATION_NAMES)('the built file of %s loads and constructs', (name) => {
  const instrumentation = new (require(`../../dist/instrumentation-${name}.cjs`).default)({});
  expect(instrumentation.instrumentationName).toBe(packageOf(name));
  instrumentation.disable();
});

test('code wins over the disabled list, which wins over the enabled list', () => {
  const env = {
    OTEL_NODE_ENABLED_INSTRUMENTATIONS: 'http, fs,pg,dns',
    OTEL_NODE_DISABLED_INSTRUMENTATIONS: 'pg,net',
  };
  expect(
    selected(env, { '@opentelemetry/instrumentation-net': { enabled: true }, dns: { enabled: false } }),
  ).toEqual(['fs', 'http', 'net']);
});

test('an unknown name draws a suggestion', () => {
  expect(
    selectInstrumentations(readConfig({ OTEL_NODE_DISABLED_INSTRUMENTATIONS: 'expres' })).warnings,
  ).toEqual([expect.stringMatching(/OTEL_NODE_DISABLED_INSTRUMENTATIONS.*"express"/)]);
});

test('synchronous hooks are used where import-in-the-middle supports them', () => {
  expect(supportsSyncHooks()).toBe(upstreamSupportsSyncHooks());
  const versions = [
    '20.19.0',
    '22.22.2',
    '22.22.3',
    '23.11.0',
    '24.11.0',
    '24.11.1',
    '25.0.0',
    '25.1.0',
    '26.0.0',
  ];
  expect(versions.filter((version) => supportsSyncHooks(version))).toEqual([
    '22.22.3',
    '24.11.1',
    '25.1.0',
    '26.0.0',
  ]);
});
