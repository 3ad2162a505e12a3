import type { Fixture } from './otlp-builders.ts';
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

/** A statement that shows the value of an expression. */
export function statementShowing(expression: string): string {
  return `set(resource.attributes["result"], ${expression})`;
}
