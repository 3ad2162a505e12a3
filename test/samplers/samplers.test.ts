import { propagation, ROOT_CONTEXT, SpanStatusCode } from '@opentelemetry/api';
import { describe, expect, test } from 'vitest';
import {
  adaptiveSampler,
  alwaysOffSampler,
  alwaysOnSampler,
  consistentProbabilitySampler,
  parentBasedSampler,
  rateLimitingSampler,
  rulesSampler,
} from '../../samplers/index.ts';
import { withSpan } from '../../src/helpers/index.ts';
import { useStockSdk } from '../support/stock-sdk.ts';
import { ask, margin, seeded, shareOf, under } from './support.ts';

const HIGH = 'f'.repeat(32);
const LOW = `${'f'.repeat(18)}${'0'.repeat(14)}`;
const weightOf = (state) => 1 / (1 - parseInt(/th:(\w+)/.exec(state)[1].padEnd(14, '0'), 16) / 2 ** 56);

/** Poisson traffic on a fake clock. */
function simulation(makeSampler) {
  const { random, traceId } = seeded();
  let time = 0;
  const sampler = makeSampler(() => time);
  return (perSecond, seconds, { errors = 0, millis = 10 } = {}) => {
    const totals = { offered: 0, sampled: 0, weighted: 0 };
    for (const end = time + seconds * 1000; time < end; time -= (Math.log(1 - random()) * 1000) / perSecond) {
      const { sampled, state } = ask(sampler, traceId());
      totals.offered++;
      if (!sampled) continue;
      totals.sampled++;
      if (state) totals.weighted += weightOf(state);
      const code = random() < errors ? SpanStatusCode.ERROR : SpanStatusCode.UNSET;
      sampler.onEnding?.({ status: { code }, duration: [Math.floor(millis / 1000), (millis % 1000) * 1e6] });
    }
    return { ...totals, rate: totals.sampled / seconds };
  };
}

function expectNear(actual, expected, tolerance) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

describe('consistent probability', () => {
  test.each([
    [1, '0'],
    [0.5, '8'],
    [0.25, 'c'],
    [1 / 3, 'aaab'],
    [0.1, 'e666'],
    [0.01, 'fd70a'],
    [0.001, 'ffbe77'],
    [0.9999999, '0'],
    [2 ** -56, 'f'.repeat(14)],
  ])('%d has the threshold %s', (rate, threshold) => {
    expect(ask(consistentProbabilitySampler(rate), HIGH)).toEqual({
      sampled: true,
      state: `ot=th:${threshold}`,
    });
  });

  test.each([0, 0.01, 0.3, 1])('samples a share of %d', (rate) => {
    expectNear(shareOf(consistentProbabilitySampler(rate)), rate, margin(rate));
  });

  test('decides exactly at the threshold', () => {
    const ids = ['7fffffffffffff', '80000000000000'].map((end) => 'a'.repeat(18) + end);
    expect(ids.map((id) => ask(consistentProbabilitySampler(0.5), id).sampled)).toEqual([false, true]);
  });

  test('a higher rate keeps all that a lower one keeps', () => {
    const ids = Array.from({ length: 2000 }, seeded().traceId);
    const [low, high] = [0.1, 0.2].map((rate) =>
      ids.filter((id) => ask(consistentProbabilitySampler(rate), id).sampled),
    );
    expect(low.length).toBeGreaterThan(100);
    expect(high).toEqual(expect.arrayContaining(low));
  });

  test('uses explicit randomness, keeps other fields, and erases the threshold of a dropped span', () => {
    const sampler = consistentProbabilitySampler(0.5);
    expect(ask(sampler, LOW, under(LOW, { state: 'a=1,ot=th:0;rv:ffffffffffffff' }))).toEqual({
      sampled: true,
      state: 'ot=th:8;rv:ffffffffffffff,a=1',
    });
    expect(ask(sampler, LOW, under(LOW, { state: 'a=1,ot=th:0' }))).toEqual({ sampled: false, state: 'a=1' });
  });
});

describe('parent-based', () => {
  const cases = {
    remoteParentSampled: { isRemote: true, sampled: true },
    remoteParentNotSampled: { isRemote: true, sampled: false },
    localParentSampled: { isRemote: false, sampled: true },
    localParentNotSampled: { isRemote: false, sampled: false },
  };
  test.each(Object.keys(cases))('%s changes that case alone', (changed) => {
    const sampler = parentBasedSampler(alwaysOffSampler(), {
      [changed]: cases[changed].sampled ? alwaysOffSampler() : alwaysOnSampler(),
    });
    for (const [name, parent] of Object.entries(cases)) {
      expect(ask(sampler, HIGH, under(HIGH, parent)).sampled).toBe(parent.sampled !== (name === changed));
    }
    expect(ask(sampler, HIGH).sampled).toBe(false);
  });

  test("passes a parent's threshold on only if it explains the decision", () => {
    const sampler = parentBasedSampler(alwaysOnSampler(), { remoteParentNotSampled: alwaysOnSampler() });
    expect(ask(sampler, HIGH, under(HIGH, { state: 'ot=th:8' })).state).toBe('ot=th:8');
    expect(ask(sampler, LOW, under(LOW, { state: 'ot=th:8' }))).toEqual({ sampled: true, state: '' });
    expect(ask(sampler, HIGH, under(HIGH, { state: 'ot=th:zz' })).state).toBe('');
    expect(ask(sampler, HIGH, under(HIGH, { sampled: false, state: 'ot=th:8' }))).toEqual({
      sampled: true,
      state: '',
    });
  });
});

describe('rate-limited', () => {
  test.each([
    [0.2, 50],
    [1, 20],
    [50, 500],
  ])('holds %d a second under %d', (limit, traffic) => {
    const { sampled } = simulation((now) => rateLimitingSampler(limit, { now }))(traffic, 100);
    expectNear(sampled, limit * 100, Math.max(1, limit) + 1);
  });

  test('passes light traffic, saves up one burst at most, and takes 0 as none', () => {
    let time = 0;
    const sampler = rateLimitingSampler(5, { now: () => time });
    time = 3_600_000;
    expect(shareOf(sampler, {}, 100)).toBe(0.05);
    const { offered, sampled } = simulation((now) => rateLimitingSampler(50, { now }))(10, 100);
    expect(sampled).toBe(offered);
    expect(shareOf(rateLimitingSampler(0), {}, 100)).toBe(0);
  });
});

describe('adaptive', () => {
  const start = (target = 20) => simulation((now) => parentBasedSampler(adaptiveSampler(target, { now })));

  test('meets its target as traffic changes, with weights that add up to the traffic', () => {
    const run = start();
    for (const traffic of [100, 2000, 50]) {
      run(traffic, 10);
      const { rate, weighted, offered } = run(traffic, 50);
      expectNear(rate, 20, 3);
      expectNear(weighted / offered, 1, 0.15);
    }
    run(5, 10);
    const quiet = run(5, 30);
    expect(quiet.sampled).toBe(quiet.offered);
  });

  test('aims at less than one a second, and at none', () => {
    expectNear(start(0.5)(100, 600).rate, 0.5, 0.12);
    expect(start(0)(100, 5).sampled).toBe(0);
  });

  test('a surge from nothing costs a few seconds of the target', () => {
    expect(start()(20_000, 2).sampled).toBeLessThan(20 * 12);
  });

  test.each([[{ errors: 0.3 }], [{ millis: 1500 }]])(
    'samples four times more under %j, and recovers',
    (trouble) => {
      const run = start();
      run(500, 20);
      run(500, 5, trouble);
      expectNear(run(500, 20, trouble).rate, 80, 10);
      run(500, 60);
      expectNear(run(500, 40, { errors: 0.005 }).rate, 20, 3);
    },
  );

  test("hears of failures as a processor in upstream's SDK", () => {
    let time = 0;
    const sampler = adaptiveSampler(100, { now: () => time });
    useStockSdk({ sampler, spanProcessors: [sampler] });
    for (let index = 0; index < 400; index++)
      withSpan('a', (span) => span.setStatus({ code: SpanStatusCode.ERROR }));
    time = 1000;
    expect(ask(sampler, LOW)).toEqual({ sampled: true, state: 'ot=th:0' });
  });
});

test('the first matching rule picks the rate, and one that throws does not match', () => {
  const sampler = rulesSampler(
    [
      { when: ({ attributes }) => attributes['url.path'].startsWith('/health'), rate: 0.01 },
      { when: ({ baggage }) => baggage?.getEntry('plan')?.value === 'enterprise', rate: 1 },
    ],
    0.1,
  );
  const context = propagation.setBaggage(
    ROOT_CONTEXT,
    propagation.createBaggage({ plan: { value: 'enterprise' } }),
  );
  expectNear(shareOf(sampler, { context, attributes: { 'url.path': '/health' } }), 0.01, margin(0.01));
  expectNear(shareOf(sampler, { attributes: { 'url.path': '/' } }), 0.1, margin(0.1));
  expect(shareOf(sampler, { context }, 100)).toBe(1);
});

test.each([
  [() => consistentProbabilitySampler(10), 'The rate must be a number from 0 to 1, not 10'],
  [() => rateLimitingSampler('5'), 'must be a number of 0 or more, not "5"'],
  [() => adaptiveSampler(1, { boost: NaN }), 'boost must be'],
  [() => rulesSampler([{ when: () => true, rate: -1 }]), 'The rate of rule 1'],
  [() => rulesSampler([{ when: 'true', rate: 1 }]), 'Rule 1 needs a function'],
])('names a bad argument %#', (create, message) => {
  expect(create).toThrow(message);
});
