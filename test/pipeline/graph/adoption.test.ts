import { expect, test } from 'vitest';
import { openPipeline, span } from '../harness.ts';

const traceId = '4bf92f3577b34da6a3ce929d0e0e4736';

test('the children of a span with sampling.priority 0 are adopted', () => {
  const { run, parents, expectBalance } = openPipeline({
    yaml: 'processors: { probabilistic_sampler: { sampling_percentage: 100 } }',
  });
  run(
    span('child', 'unwanted', { traceId }),
    span('unwanted', 'root', { traceId, attributes: { 'sampling.priority': 0 } }),
    span('root', '', { traceId }),
  );
  expect(parents()).toEqual({ child: 'root', root: '' });
  expectBalance();
});
