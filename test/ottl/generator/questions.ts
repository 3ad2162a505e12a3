import type { ContextName } from '../../../src/ottl/index.ts';
import { exponentialHistogram, log, span } from '../../reference/fixtures.ts';
import type { OttlQuestion } from '../../reference/ottl-question.ts';
import { FIXTURES_OF } from '../contexts/every-path.ts';
import { FUNCTIONS } from './catalogue.ts';
import { RuleWriter } from './grammar.ts';
import { Random } from './random.ts';

const USUAL_CONTEXTS = [
  ...Array(6).fill(['span', 'log']).flat(),
  ...Object.keys(FIXTURES_OF),
] as ContextName[];

/** Of every five questions, four have the next function as their subject and one has the language itself. */
export function generateQuestion(seed: string, index: number): OttlQuestion & { functions: Set<string> } {
  const random = new Random(`${seed}/${index}`);
  const subject = index % 5 === 4 ? undefined : FUNCTIONS[(index - Math.floor(index / 5)) % FUNCTIONS.length];
  const context = random.pick(subject?.contexts ?? USUAL_CONTEXTS);
  const fixtures = /resource|scope/.test(context) ? [span, log] : FIXTURES_OF[context];
  // The last digits of an exponential histogram's percentile are a listed difference.
  const differs = subject?.name === 'extract_percentile_metric' ? exponentialHistogram : undefined;
  const fixture = random.pick(fixtures.filter((candidate) => candidate !== differs));
  const writer = new RuleWriter(random, fixture, context);
  const shared = { fixture, context, functions: writer.used };
  if (subject?.processor === 'filter')
    return { ...shared, kind: 'conditions', rules: [writer.call(subject, 1)] };
  return {
    ...shared,
    kind: 'statements',
    rules: [writer.statement(subject)],
    // Going on after an error shows what a failed statement leaves behind.
    errorMode: random.chance(15) ? 'silent' : 'propagate',
    context: !subject?.contexts && random.chance(10) ? 'infer' : context,
  };
}
