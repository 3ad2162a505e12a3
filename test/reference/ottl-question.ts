import type { Fixture } from './otlp-builders.ts';
import { describeAnswer, NOTHING, type OutcomeOptions, UNCHANGED } from './outcome.ts';
import type { Answer, ProcessorEntry, Runner } from './runner.ts';

/** Statements go to the transform processor, conditions to the filter processor. */
export interface OttlQuestion {
  kind: 'statements' | 'conditions';
  rules: string[];
  fixture: Fixture;
  /** An OTTL context, or `infer`. The fixture's context by default. */
  context?: string;
  /** `propagate` by default, so that a runtime error shows. */
  errorMode?: 'propagate' | 'ignore' | 'silent';
}

const KEY_PREFIXES = { traces: 'trace', logs: 'log', metrics: 'metric' };

export function processorFor(question: OttlQuestion): ProcessorEntry {
  const { kind, rules, fixture, context = fixture.context, errorMode = 'propagate' } = question;
  const group = context === 'infer' ? { [kind]: rules } : { context, [kind]: rules };
  return {
    type: kind === 'statements' ? 'transform' : 'filter',
    config: { error_mode: errorMode, [`${KEY_PREFIXES[fixture.signal]}_${kind}`]: [group] },
  };
}

export function askReference(runner: Runner, question: OttlQuestion): Promise<Answer> {
  return runner.process(question.fixture.signal, [processorFor(question)], question.fixture.input);
}

/** How a rule is marked in the probe and in recordings: a statement, an expression or a condition. */
export type OttlForm = '' | '=' | '?';

const RESULT = 'resource.attributes["result"]';

export function questionOf(form: OttlForm, rules: string[], fixture: Fixture): OttlQuestion {
  if (form === '?') return { kind: 'conditions', rules, fixture };
  if (form === '') return { kind: 'statements', rules, fixture };
  // Statements may come first, to prepare what the expression reads.
  const statements = rules.with(-1, `set(${RESULT}, ${rules.at(-1)})`);
  return { kind: 'statements', rules: statements, fixture };
}

export function describeOttlAnswer(
  form: OttlForm,
  fixture: Fixture,
  answer: Answer,
  options?: OutcomeOptions,
): string {
  const outcome = describeAnswer(fixture.input, answer, options);
  if (form === '?' && outcome === NOTHING) return 'true';
  if (form === '?' && outcome === UNCHANGED) return 'false';
  return form === '=' ? outcome.replace(`${RESULT} = `, '') : outcome;
}
