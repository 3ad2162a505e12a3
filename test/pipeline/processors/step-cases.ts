// Recorded cases that run one processor's settings, as YAML, on one input.
import { fromOtlpObject, toOtlpJson } from '../../../src/model/otlp-json/index.ts';
import { PROCESSORS } from '../../../src/pipeline/processors/catalogue.ts';
import type { Fixture } from '../../reference/otlp-builders.ts';
import { describeAnswer, LOAD_ERROR } from '../../reference/outcome.ts';
import type { RecordedCase } from '../../reference/recorded-case.ts';
import type { Answer } from '../../reference/runner.ts';
import { readSettings } from '../../support/settings.ts';

const context = { id: 'test', warn() {}, explain: undefined };

/** A list of settings is a chain of processors. */
type Settings = string | string[];

function runOurs(type: string, chain: string[], { signal, input }: Fixture): Answer {
  let { records } = fromOtlpObject(input, signal);
  for (const settings of chain) {
    const { result: plan, errors } = readSettings(settings, PROCESSORS.get(type)!());
    if (errors.length > 0 || !plan[signal]) return { loadError: errors.join('\n') };
    const step = plan[signal](context);
    records = records.filter((record) => step.process(record, []));
  }
  return { output: JSON.parse(toOtlpJson(signal, records)) };
}

export function stepCases(
  type: string,
  fixture: Fixture,
  entries: Settings[],
  describe: (input: object, answer: Answer) => string = describeAnswer,
): RecordedCase[] {
  return entries.map((settings) => {
    const chain = [settings].flat().map((text) => `{${text}}`);
    const processors = chain.map((config) => ({ type, config }));
    return {
      name: `${type} on ${fixture.name}: ${chain.join(' then ')}`,
      reference: async (runner) =>
        describe(fixture.input, await runner.process(fixture.signal, processors, fixture.input)),
      ours: () => describe(fixture.input, runOurs(type, chain, fixture)),
    };
  });
}

/** Marks the cases whose name matches as refused at load by us, for the reason in that row. */
export function refusedByUs(cases: RecordedCase[], rows: Record<string, RegExp>): RecordedCase[] {
  return cases.map((recordedCase) => {
    const row = Object.keys(rows).find((words) => rows[words].test(recordedCase.name));
    return row ? { ...recordedCase, differs: { row, ours: LOAD_ERROR } } : recordedCase;
  });
}
