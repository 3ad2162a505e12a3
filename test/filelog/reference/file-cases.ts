import type { Difference, RecordedCase } from '../../reference/recorded-case.ts';
import { runInCollector, type Scenario } from './collector-run.ts';

/** A name, the receiver's settings, and the content of `app.log` or of several files. */
export type Row = [
  name: string,
  settings: string,
  content: string | Uint8Array | Scenario['files'],
  differs?: Difference,
];

export const lines = (...texts: string[]) => texts.map((text) => `${text}\n`).join('');
export const operators = (...list: string[]) => `operators: [${list.map((item) => `{${item}}`).join(', ')}]`;

export function fileCases(rows: Row[]): RecordedCase[] {
  const scenarios = rows.map(([, settings, content]) => ({
    settings,
    files: typeof content === 'string' || content instanceof Uint8Array ? { 'app.log': content } : content,
  }));
  let outcomes: Promise<string[]> | undefined;
  return rows.map(([name, , , differs], index) => ({
    name,
    differs,
    async reference() {
      // Each pass over the cases gets a new Collector: now and then it mixes the entries of two pipelines.
      if (index === 0 || !outcomes) outcomes = runInCollector(scenarios);
      return (await outcomes)[index]!;
    },
    ours: async () => (await import('./our-run.ts')).runHere(scenarios[index]!),
  }));
}
