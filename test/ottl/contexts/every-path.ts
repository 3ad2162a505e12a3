import { CONTEXTS } from '../../../src/ottl/contexts/table.ts';
import type { ContextName } from '../../../src/ottl/index.ts';
import * as fixtures from '../../reference/fixtures.ts';
import type { Fixture } from '../../reference/otlp-builders.ts';

const { span, log, gauge, sum, histogram, exponentialHistogram, summary } = fixtures;

/** The records on which each context's paths differ. */
export const FIXTURES_OF: Record<ContextName, Fixture[]> = {
  resource: [log],
  scope: [span],
  span: [span],
  spanevent: [span],
  log: [log],
  metric: [gauge, sum, histogram, exponentialHistogram, summary],
  datapoint: [gauge, sum, histogram, exponentialHistogram, summary],
  exemplar: [sum],
};

export function ownPaths(context: ContextName): string[] {
  return [...Object.keys(CONTEXTS[context].roots[context]), 'cache'].map((path) => `${context}.${path}`);
}

export function reachablePaths(context: ContextName): string[] {
  const others = Object.entries(CONTEXTS[context].roots).filter(([root]) => root !== context);
  return [
    ...ownPaths(context),
    ...others.flatMap(([root, fields]) => Object.keys(fields).map((path) => `${root}.${path}`)),
  ];
}
