import { builtInFunctions } from '../../../src/ottl/functions/table.ts';
import * as samples from '../../reference/fixtures.ts';
import { conditions, expressions, statements } from '../../reference/ottl-cases.ts';

/** The example of each function, with the result that it states, as a case that either engine can run. */
export const examples = builtInFunctions().map(({ name, example, contexts, processor }) => {
  const sample = Object.values(samples).find((fixture) => fixture.name === (example?.on ?? 'log'))!;
  const context =
    !contexts || contexts.some((each) => each === sample.context) ? sample.context : contexts[0];
  const table = processor === 'filter' ? conditions : /^[a-z]/.test(name) ? statements : expressions;
  return { name, stated: example?.result, run: table(sample, [example?.rule ?? ''], { context })[0]! };
});
