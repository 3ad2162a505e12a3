import { propagation, ROOT_CONTEXT } from '@opentelemetry/api';
import { expect, test } from 'vitest';
import { adaptiveSampler, parentBasedSampler } from '../../samplers/index.ts';
import { createSampler } from '../../src/bootstrap/sampler.ts';
import { readConfig } from '../../src/config/index.ts';
import { Reporter } from '../../src/diagnostics/reporter.ts';
import { makeResource } from '../../src/model/origin.ts';
import { ask, margin, shareOf, under } from '../samplers/support.ts';

const ID = 'f'.repeat(32);

function create(name, argument, env = {}, options = {}) {
  const said = [];
  const config = readConfig({ OTEL_TRACES_SAMPLER: name, OTEL_TRACES_SAMPLER_ARG: argument, ...env });
  expect(config.warnings).toEqual([]);
  return { ...createSampler(config, new Reporter({ write: (text) => said.push(text) }), options), said };
}

test.each([
  ['always_on', undefined, 'AlwaysOnSampler'],
  ['always_off', undefined, 'AlwaysOffSampler'],
  ['traceidratio', '0.25', 'TraceIdRatioBased{0.25}'],
  ['consistent_probability', '1e-2', 'ConsistentProbability{0.01}'],
  ['ratelimiting', '0.5, burst=3', 'RateLimiting{0.5}'],
  ['adaptive', '5,slowAfter=200', 'Adaptive{5}'],
  ['rules', 'name == "a" => 5%; 0.5;', 'Rules{0.05, default=0.5}'],
])('%s is there by name, alone and under a parent', (name, argument, description) => {
  expect(String(create(name, argument).sampler)).toBe(description);
  const { sampler, said, errors, spanHooks } = create(`PARENTBASED_${name}`, argument);
  expect([String(sampler), said, errors, !!spanHooks]).toEqual([
    `ParentBased{root=${description}}`,
    [],
    [],
    name === 'adaptive',
  ]);
});

test.each([
  ['traceidratio', '2', 'from 0 to 1', '{1}'],
  ['traceidratio', '0x1', 'not a number', '{1}'],
  ['ratelimiting', '-1', '0 or more', '{100}'],
  ['adaptive', '5,bost=2', 'Did you mean "boost"', '{10}'],
])('%s warns once about %s, and takes its default', (name, argument, reason, fallback) => {
  const { sampler, said } = create(name, argument);
  expect(said).toEqual([expect.stringContaining(reason)]);
  expect(said[0]).toContain('OTEL_TRACES_SAMPLER_ARG');
  expect(String(sampler)).toContain(fallback);
});

test.each([
  ['REMOTE_PARENT_SAMPLED', 'always_off', { isRemote: true, sampled: true }],
  ['REMOTE_PARENT_NOT_SAMPLED', 'root', { isRemote: true, sampled: false }],
  ['LOCAL_PARENT_SAMPLED', 'always_off', { isRemote: false, sampled: true }],
  ['LOCAL_PARENT_NOT_SAMPLED', 'always_on', { isRemote: false, sampled: false }],
])('%s=%s overrules the parent', (name, choice, parent) => {
  const decide = (env) => ask(create(undefined, undefined, env).sampler, ID, under(ID, parent)).sampled;
  expect([decide({}), decide({ [`OTEL_NODE_SAMPLER_${name}`]: choice })]).toEqual([
    parent.sampled,
    !parent.sampled,
  ]);
});

test('a sampler given in code gets its hook', () => {
  const custom = parentBasedSampler(adaptiveSampler(1));
  expect(create('always_off', undefined, {}, { custom })).toMatchObject({
    sampler: custom,
    spanHooks: { onEnding: expect.any(Function) },
  });
});

test('OTTL rules see the name, kind, attributes, baggage and resource', () => {
  const rules = `attributes["url.path"] == "/health" => 1%;
    attributes["baggage.plan"] == "enterprise" and resource.attributes["service.name"] == "shop" => 100%;
    span.name == "a;b => \\"c" and span.kind == SPAN_KIND_SERVER => 0;
    0.1`;
  const { sampler, errors } = create(
    'rules',
    rules,
    {},
    { resource: makeResource(new Map([['service.name', 'shop']])) },
  );
  const context = propagation.setBaggage(
    ROOT_CONTEXT,
    propagation.createBaggage({ plan: { value: 'enterprise' } }),
  );
  expect(errors).toEqual([]);
  for (const [span, rate] of [
    [{ context, attributes: { 'url.path': '/health' } }, 0.01],
    [{ context }, 1],
    [{ name: 'a;b => "c' }, 0],
    [{}, 0.1],
  ]) {
    expect(Math.abs(shareOf(sampler, span, 5000) - rate)).toBeLessThanOrEqual(margin(rate, 5000));
  }
});

test('a rule that fails on a span does not match, and says so once', () => {
  const { sampler, said } = create('rules', 'attributes["n"] + 1 > 0 => 0');
  expect(shareOf(sampler, { attributes: { n: 'text' } }, 10)).toBe(1);
  expect(said).toEqual([expect.stringContaining('rule 1 failed')]);
});

test.each([
  ['true => 1; nme == "a" => 1', /rule 2: [^]*\^/],
  ['true => 10', /rule 1: the rate "10"/],
  ['0.5; true => 1', /rule 1: expected/],
  ['name == "a => 1', /rule 1/],
])('%s cannot load, and nothing is sampled', (rules, message) => {
  const { sampler, errors } = create('parentbased_rules', rules);
  expect(errors).toEqual([expect.stringMatching(message)]);
  expect([ask(sampler, ID).sampled, ask(sampler, ID, under(ID)).sampled]).toEqual([false, false]);
});

test('a parent case under a sampler that ignores parents draws a warning', () => {
  const { said } = create('always_on', undefined, { OTEL_NODE_SAMPLER_LOCAL_PARENT_SAMPLED: 'root' });
  expect(said).toEqual([expect.stringContaining('needs OTEL_TRACES_SAMPLER=parentbased_always_on')]);
});

test('a rule that reads what is known too late draws a warning, and still applies', () => {
  const { sampler, said } = create(
    'rules',
    `name == "http.route" => 1; attributes["http.route"] == "/a" => 0;
    span.attributes["http.response.status_code"] == 500 => 1`,
  );
  expect(said).toEqual([
    expect.stringMatching(/rule 2 reads http\.route.*url\.path/),
    expect.stringMatching(/rule 3 reads http\.response\.status_code.*tail_sampling/),
  ]);
  expect(shareOf(sampler, { attributes: { 'http.route': '/a' } }, 10)).toBe(0);
});
