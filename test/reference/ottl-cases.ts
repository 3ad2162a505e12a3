// Turns tables of OTTL rules into recorded cases.
import type { Fixture } from './otlp-builders.ts';
import {
  askReference,
  describeOttlAnswer,
  type OttlForm,
  type OttlQuestion,
  questionOf,
} from './ottl-question.ts';
import { askOurEngine } from './our-engine.ts';
import type { OutcomeOptions } from './outcome.ts';
import type { Difference, RecordedCase } from './recorded-case.ts';

export interface CaseOptions extends OutcomeOptions, Pick<OttlQuestion, 'context' | 'errorMode'> {
  differs?: Difference;
}

/** A rule, or several that run together, with options of its own if it needs any. */
export type Row = string | string[] | ({ rule: string | string[] } & CaseOptions);

function tableOf(form: OttlForm) {
  /** Every row runs on every fixture. The options apply to each row that does not override them. */
  return (fixtures: Fixture | Fixture[], rows: Row[], shared: CaseOptions = {}): RecordedCase[] =>
    rows.flatMap((row) => {
      const own = typeof row === 'string' || Array.isArray(row) ? { rule: row } : row;
      const { rule, differs, unordered, ...settings } = { ...shared, ...own };
      const rules = [rule].flat();
      return [fixtures].flat().map((fixture): RecordedCase => {
        const question = { ...questionOf(form, rules, fixture), ...settings };
        const labels = [fixture.name, settings.context, settings.errorMode].filter(Boolean);
        return {
          name: `[${labels.join(' ')}] ${form}${form && ' '}${rules.join(' ;; ')}`,
          differs,
          reference: async (runner) =>
            describeOttlAnswer(form, fixture, await askReference(runner, question), { unordered }),
          ours: () => describeOttlAnswer(form, fixture, askOurEngine(question), { unordered }),
        };
      });
    });
}

/** The outcome is what the statements changed. */
export const statements = tableOf('');
/** The outcome is the value, as it is once stored in an attribute. */
export const expressions = tableOf('=');
/** The outcome is `true` or `false`, or what the filter processor dropped if only some records match. */
export const conditions = tableOf('?');
