// What recorded cases cannot show: wording, time, and what records share.
import { expect, onTestFinished, test, vi } from 'vitest';
import { fromOtlpObject } from '../../../src/model/otlp-json/index.ts';
import { cloneSpan } from '../../../src/model/span.ts';
import { PROCESSORS } from '../../../src/pipeline/processors/catalogue.ts';
import { attachBaggage } from '../../../src/pipeline/request.ts';
import * as fixtures from '../../reference/fixtures.ts';
import { readSettings } from '../../support/settings.ts';

const [original] = fromOtlpObject(fixtures.span.input, 'traces').records;
const span = (fields = {}) => ({ ...cloneSpan(original), ...fields });
const read = (type: string, settings: string) => readSettings(`{${settings}}`, PROCESSORS.get(type)!());

function open(type: string, settings: string) {
  const { result: plan, errors } = read(type, settings);
  expect(errors).toEqual([]);
  const [warnings, reasons] = [[], []] as string[][];
  const context = { id: type, warn: (text) => warnings.push(text), explain: (rule) => reasons.push(rule) };
  return { step: plan.traces(context), another: () => plan.traces(context), warnings, reasons };
}

const ALWAYS = 'policies: [{name: all, type: always_sample}]';

test.each([
  ['attributes', 'actions: [{key: a, action: upsrt, value: 1}]', 'Did you mean "upsert"?'],
  [
    'attributes',
    'actions: [{key: a, action: hash, value: 1}]',
    'actions[0].value: does not go with the action hash',
  ],
  [
    'attributes',
    'actions: [{key: a, action: insert, from_context: auth.user}]',
    '"auth.user" is not supported',
  ],
  [
    'attributes',
    'actions: [{key: a, action: delete}], include: {match_type: strict, services: [a], log_bodies: [b]}',
    'different signals',
  ],
  [
    'resource',
    'attributes: [{key: a, action: insert, from_context: client.address}]',
    '"client.address" is not supported',
  ],
  ['redaction', 'blocked_values: [a, "(?=b)"]', 'blocked_values[1]: '],
  ['redaction', 'hash_function: hmac-sha256, hmac_key: hunter2', 'needs a key of at least 32 bytes'],
  ['redaction', 'blocked_values: [a, null]', 'blocked_values[1]: is required'],
  ['redaction', 'blocked_values: ["${env:UNSET}"]', 'blocked_values[0]: is required'],
  ['redaction', 'url_sanitizer: {enabled: true}', 'url_sanitizer: is not supported'],
  ['tail_sampling', `${ALWAYS}, tail_storage: disk`, 'tail_storage: is not supported'],
  [
    'tail_sampling',
    `${ALWAYS}, drop_pending_traces_on_shutdown: true`,
    'drop_pending_traces_on_shutdown: is not supported',
  ],
  [
    'tail_sampling',
    'policies: [{name: a, type: latency, latency: {treshold_ms: 1}}]',
    'Did you mean "threshold_ms"?',
  ],
  [
    'tail_sampling',
    `policies: [{name: a, type: ottl_condition, ottl_condition: {span: ['nmae == "a"']}}]`,
    'ottl_condition.span[0]',
  ],
  [
    'tail_sampling',
    `policies: [{name: a, type: ottl_condition, ottl_condition: {span: [{a: b}]}}]`,
    'single quotes',
  ],
])('%s with %s has one error, at its place', (type, settings, words) => {
  const { errors } = read(type, settings);
  expect(errors).toEqual([expect.stringContaining(words)]);
  expect(errors[0]).toMatch(/^test\.yaml:1:\d+/);
  expect(errors[0]).not.toContain('hunter2');
});

test.each([
  ['redaction', 'summary: debgu', 'Did you mean "debug"?'],
  ['probabilistic_sampler', 'mode: equalizing', 'nothing is kept'],
  [
    'attributes',
    'actions: [{key: a, action: delete}], exclude: {resources: [{key: a}]}',
    'no effect on metrics',
  ],
  ['tail_sampling', `${ALWAYS}, decision_cache: {sampled_cache_size: 5}`, 'decision_cache'],
  [
    'tail_sampling',
    'policies: [{name: a, type: numeric_attribute, numeric_attribute: {min_value: -1, max_value: 0}}]',
    'no bound',
  ],
])('%s with %s loads with a notice', (type, settings, words) => {
  expect(read(type, settings)).toMatchObject({ errors: [], notices: [expect.stringContaining(words)] });
});

test('a value from the settings is copied for each record', () => {
  const { step } = open('attributes', 'actions: [{key: tags, action: insert, value: [a]}]');
  const [first, second] = [span(), span()];
  step.process(first);
  first.attributes.get('tags').push('b');
  step.process(second);
  expect(second.attributes.get('tags')).toEqual(['a']);
});

test('resource gives each tenant a resource of its own, and leaves the shared one alone', () => {
  const { step } = open(
    'resource',
    'attributes: [{key: tenant, action: upsert, from_context: metadata.tenant}]',
  );
  const resources = ['a', 'b', 'a', undefined].map((value) => {
    const record = span();
    if (value) attachBaggage(record, { getAllEntries: () => [['tenant', { value }]] });
    step.process(record);
    return record.resource;
  });
  expect(resources.map(({ attributes }) => attributes.get('tenant'))).toEqual(['a', 'b', 'a', undefined]);
  expect(resources[2]).toBe(resources[0]);
  expect(original.resource.attributes.has('tenant')).toBe(false);
});

test('the sampler says why it dropped a span that it could not sample', () => {
  const { step, warnings, reasons } = open('probabilistic_sampler', 'sampling_percentage: 100');
  expect(step.process(span({ traceState: 'ot=th:8' }))).toBe(false);
  expect([warnings, reasons]).toEqual([
    [expect.stringContaining('proportional or equalizing')],
    ['fail_closed'],
  ]);
});

test.each([
  'type: rate_limiting, rate_limiting: {spans_per_second: 2, burst_capacity: 2}',
  'type: bytes_limiting, bytes_limiting: {bytes_per_second: 1100, burst_capacity: 1100}',
  'type: composite, composite: {max_total_spans_per_second: 2, composite_sub_policy: [{type: always_sample}]}',
])('%s fills up again with time, no further than its limit, and apart in each pipeline', (policy) => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const { step, another } = open('tail_sampling', `policies: [{name: budget, ${policy}}]`);
  const keptBy = (sampler) => [1, 2, 3, 4].filter(() => sampler.decide([span()]).keep).length;
  expect([keptBy(step), keptBy(step), keptBy(another())]).toEqual([2, 0, 2]);
  vi.advanceTimersByTime(60_000);
  expect(keptBy(step)).toBe(2);
});

test('tail_sampling names the policy that decided, and one that failed', () => {
  const { step, warnings, reasons } = open(
    'tail_sampling',
    `decision_wait: 2s, num_traces: 7, policies: [
      {name: broken, type: ottl_condition, ottl_condition: {error_mode: propagate, span: ['Substring(name, 0, 99) == ""']}},
      {name: errors, type: status_code, status_code: {status_codes: [ERROR]}},
      {name: long, type: drop, drop: {drop_sub_policy: [{type: span_count, span_count: {min_spans: 2}}]}}]`,
  );
  for (const spans of [[span()], [span({ statusCode: 0 })], [span(), span()]]) step.decide(spans);
  expect(reasons).toEqual(['policy errors', 'no policy matched', 'policy long']);
  expect(warnings[0]).toContain('the policy "broken" failed');
  expect(step).toMatchObject({ maxWait: 2000, maxTraces: 7 });
});
