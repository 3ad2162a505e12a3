import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FLAG_REMOTE, FLAG_REMOTE_KNOWN } from '../../src/model/span.ts';
import { gauge, log, openPipeline, span } from './harness.ts';

describe('with no rule', () => {
  test('records pass at once', () => {
    const { pipeline, start, end, parents, bodies, got, expectBalance } = openPipeline();
    start(span('root'), span('child', 'root'));
    end(span('child', 'root'));
    pipeline.consumeLog(log('hello'));
    pipeline.consumeMetrics([gauge('depth', [1, 2])]);
    expect([parents(), bodies(), got('metrics').length]).toEqual([{ child: 'root' }, ['hello'], 1]);
    expectBalance();
  });

  test.each([{}, { dropLogs: 'false' }])('a signal is wanted only if something takes it: %j', (rules) => {
    const { pipeline } = openPipeline({ ...rules, defaultDestinations: () => [], observers: { logs() {} } });
    expect([pipeline.exports('traces'), pipeline.exports('logs')]).toEqual([false, true]);
  });
});

describe('OTEL_NODE_DROP_SPANS', () => {
  const dropSpans = 'IsMatch(name, "^noise")';

  test('children are adopted whichever span ends first, and nothing else is dropped', () => {
    const tree = fc.array(
      fc.record({ parent: fc.nat(), isNoise: fc.boolean(), end: fc.nat(), isLate: fc.boolean() }),
      { minLength: 1, maxLength: 25 },
    );
    const { start, end, got } = openPipeline({ dropSpans });
    let traces = 0;
    const property = fc.property(tree, (drafts) => {
      const traceId = `trace${traces++}`;
      const nodes = [];
      for (const [index, { parent, isNoise, end, isLate }] of drafts.entries()) {
        const above = nodes[parent % index];
        const name = `${isNoise ? 'noise' : 'work'}${index}`;
        const record = span(name, above?.record.name ?? 'remote', { traceId });
        const adopter = above?.isNoise ? above.adopter : record.parentSpanId;
        nodes.push({ record, isNoise, end, adopter, isLate: Boolean(above) && (isLate || above.isLate) });
      }
      for (const wave of [false, true]) {
        const members = nodes.filter(({ isLate }) => isLate === wave);
        start(...members.map(({ record }) => record));
        end(...members.toSorted((left, right) => left.end - right.end).map(({ record }) => record));
      }
      const exported = got('traces').filter((one) => one.traceId === traceId);
      expect(exported.map((one) => `${one.name}<${one.parentSpanId}`).sort()).toEqual(
        nodes
          .filter(({ isNoise }) => !isNoise)
          .map(({ record, adopter }) => `${record.name}<${adopter}`)
          .sort(),
      );
    });
    fc.assert(property, { seed: 4, numRuns: 300 });
  });

  test('an orphan takes over a remote parent, and logs keep their ids without waiting', () => {
    const { pipeline, start, end, got, stats } = openPipeline({ dropSpans });
    const root = span('noise', 'caller', { flags: FLAG_REMOTE_KNOWN | FLAG_REMOTE });
    const child = span('work', 'noise', { flags: FLAG_REMOTE_KNOWN | 1 });
    start(root, child);
    pipeline.consumeLog(log('inside', { traceId: 't', spanId: 'noise' }));
    expect(got('logs')).toMatchObject([{ traceId: 't', spanId: 'noise' }]);
    end(child, root);
    expect(got('traces')).toMatchObject([
      { parentSpanId: 'caller', flags: FLAG_REMOTE_KNOWN | FLAG_REMOTE | 1 },
    ]);
    expect(stats('traces').dropped).toEqual({ OTEL_NODE_DROP_SPANS: 1 });
  });

  test('runs before the file, whose rules still see the first parents', () => {
    const yaml = `processors: { filter: { traces: { span: ['IsRootSpan()', 'name == "step"', 'name == "noise"'] } } }`;
    const { run, parents, stats } = openPipeline({ dropSpans, yaml });
    run(span('leaf', 'step'), span('step', 'noise'), span('work', 'noise'), span('noise'));
    expect(parents()).toEqual({ leaf: '', work: '' });
    expect(stats('traces').dropped).toEqual({ OTEL_NODE_DROP_SPANS: 1, filter: 1 });
  });

  test('a deep chain of dropped spans, or a loop of them, is no trouble', () => {
    const { start, end, parents } = openPipeline({ dropSpans });
    const chain = Array.from({ length: 20_000 }, (_, index) => [
      span(`noise${index}`, `noise${index + 1}`),
      span(`leaf${index}`, `noise${index}`),
    ]).flat();
    const spans = [...chain, span('noiseA', 'noiseB'), span('noiseB', 'noiseA'), span('looped', 'noiseA')];
    for (const one of spans) start(one);
    for (const one of spans) end(one);
    const { looped, ...leaves } = parents();
    expect(looped).toMatch(/^noise[AB]$/);
    expect(new Set(Object.values(leaves))).toEqual(new Set(['noise20000']));
  });

  test('a condition that fails on a span keeps it and warns', () => {
    const { run, parents, said } = openPipeline({ dropSpans: 'Len(attributes["n"]) > 0' });
    run(span('a', '', { attributes: { n: 1 } }));
    expect(parents()).toEqual({ a: '' });
    expect(said.join()).toContain('OTEL_NODE_DROP_SPANS: ');
  });
});

describe('OTEL_NODE_DROP_TRACES', () => {
  const dropTraces = 'name == "health" and status.code != STATUS_CODE_ERROR';

  test.each([
    [0, [], ['outside']],
    [2, ['query', 'health', 'late'], ['outside', 'during', 'after']],
  ])('with status %i, takes or spares the spans and logs of the whole trace', (statusCode, names, logs) => {
    const { pipeline, start, end, run, parents, bodies, expectBalance } = openPipeline({ dropTraces });
    start(span('health'), span('query'));
    pipeline.consumeLog(log('during', { traceId: 't' }));
    pipeline.consumeLog(log('outside', { traceId: 'other' }));
    end(span('query', 'health'));
    expectBalance();
    end(span('health', '', { statusCode }));
    run(span('late', 'health'));
    pipeline.consumeLog(log('after', { traceId: 't' }));
    expect([Object.keys(parents()), bodies()]).toEqual([names, logs]);
    expectBalance();
  });

  test('sees a span that OTEL_NODE_DROP_SPANS drops', () => {
    const { run, stats } = openPipeline({ dropTraces, dropSpans: 'name == "health"' });
    run(span('query', 'health'), span('health'));
    expect(stats('traces').dropped).toEqual({ OTEL_NODE_DROP_TRACES: 2 });
  });

  test.each([[['health']], [['health', 'other']], [['other', 'health']]])(
    'a flush lets nothing out while a local root is open: %j',
    async (roots) => {
      const { pipeline, start, end, parents, bodies, stats, expectBalance } = openPipeline({ dropTraces });
      start(...roots.map((name) => span(name)), span('query', 'health'));
      pipeline.consumeLog(log('during', { traceId: 't' }));
      end(span('query', 'health'));
      if (roots.includes('other')) end(span('other'));
      await pipeline.flush();
      expect(stats('traces').held).toBe(roots.length);
      end(span('health'));
      expect([parents(), bodies(), stats('traces').decidedEarly]).toEqual([{}, [], {}]);
      expectBalance();
    },
  );

  test('a flush sends a finished request that left work behind, and a shutdown sends the rest', async () => {
    const { pipeline, start, end, parents, stats } = openPipeline({ dropTraces });
    const other = { traceId: 'other' };
    start(span('request'), span('background', 'request'), span('job', '', other), span('step', 'job', other));
    end(span('step', 'job', other), span('request'));
    await pipeline.flush();
    expect(parents()).toEqual({ request: '' });
    await pipeline.shutdown();
    expect(parents()).toEqual({ request: '', step: 'job' });
    expect(stats('traces').decidedEarly).toEqual({ flush: 2 });
  });

  test('takes the logs even if no pipeline takes the spans', () => {
    const yaml = `
receivers: { zipkin: }
exporters: { debug: }
service: { pipelines: { traces: { receivers: [zipkin], exporters: [debug] } } }`;
    const { pipeline, start, end, bodies, expectBalance } = openPipeline({ dropTraces, yaml });
    for (const name of ['health', 'order']) {
      start(span(name, '', { traceId: name }));
      pipeline.consumeLog(log(name, { traceId: name }));
      end(span(name, '', { traceId: name }));
    }
    expect(bodies()).toEqual(['order']);
    expectBalance();
  });

  test('lets no log of a trace out while another broken rule keeps spans from it', () => {
    const { pipeline, run, bodies, stats } = openPipeline({ dropTraces, dropSpans: 'name = 1' });
    run(span('health'));
    pipeline.consumeLog(log('after', { traceId: 't' }));
    expect([bodies(), stats('logs').lost]).toEqual([[], { 'invalid configuration': 1 }]);
  });

  test('remembers a dropped trace however many spans other rules drop', () => {
    const { pipeline, run, bodies } = openPipeline({ dropTraces, dropSpans: 'name == "noise"' });
    run(span('health'));
    for (let index = 0; index < 40_000; index++) run(span('noise', '', { traceId: `trace${index}` }));
    pipeline.consumeLog(log('late', { traceId: 't' }));
    expect(bodies()).toEqual([]);
  });
});

test('OTEL_NODE_DROP_LOGS drops logs and holds no span back', () => {
  const { pipeline, start, end, bodies, parents } = openPipeline({
    dropLogs: 'log.severity_number < SEVERITY_NUMBER_INFO',
  });
  pipeline.consumeLog(log('debug', { severityNumber: 5 }));
  pipeline.consumeLog(log('info'));
  start(span('root'), span('child'));
  end(span('child', 'root'));
  expect([bodies(), parents()]).toEqual([['info'], { child: 'root' }]);
});

test.each([
  ['dropSpans', 'OTEL_NODE_DROP_SPANS', 0, ['plain', 'traced']],
  ['dropLogs', 'OTEL_NODE_DROP_LOGS', 1, []],
  ['dropTraces', 'OTEL_NODE_DROP_TRACES', 0, ['plain']],
])('an invalid %s stops all that it might have dropped', (option, variable, spans, logs) => {
  const { pipeline, run, got, bodies, expectBalance } = openPipeline({ [option]: 'attributes["a"] = 1' });
  expect(pipeline.errors).toEqual([expect.stringMatching(new RegExp(`^${variable}: [^]*\\^[^]*==`))]);
  run(span('a'));
  pipeline.consumeLog(log('plain'));
  pipeline.consumeLog(log('traced', { traceId: 't' }));
  pipeline.consumeMetrics([gauge('depth', [1])]);
  expect([got('traces').length, bodies(), got('metrics').length]).toEqual([spans, logs, 1]);
  expectBalance();
});

test('of several conditions, one that fails does not hide the next', () => {
  const { pipeline, bodies } = openPipeline({ dropLogs: ['Len(severity_number) > 0', 'body == "noise"'] });
  for (const body of ['noise', 'kept']) pipeline.consumeLog(log(body));
  expect(bodies()).toEqual(['kept']);
});
