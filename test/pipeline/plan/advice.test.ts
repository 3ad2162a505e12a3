import { expect, test } from 'vitest';
import { loadPipelineText } from '../../../src/pipeline/plan/load.ts';

test.each([
  ['k8sattributes', 'OTEL_RESOURCE_ATTRIBUTES'],
  ['resource_detection/cloud', 'OTEL_NODE_RESOURCE_DETECTORS'],
])('%s stops export, and the error says what to use', (id, advice) => {
  const { blueprint, errors } = loadPipelineText('otel.yaml', { text: `processors: { ${id}: }` }, {});
  expect(blueprint).toBeUndefined();
  expect(errors).toEqual([expect.stringMatching(`^otel.yaml:1:15: .*does not run in a process.*${advice}`)]);
});
