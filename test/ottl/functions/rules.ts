import type { Row } from '../../reference/ottl-cases.ts';

/** One case a line, taken as written. Statements that run together are separated by ` ;; `. */
export function rules(strings: TemplateStringsArray, ...values: unknown[]): string[][] {
  const lines = String.raw(strings, ...values).split('\n');
  return lines.flatMap((line) => (line.trim() === '' ? [] : [line.trim().split(' ;; ')]));
}

/** Every template with every value in place of its `@`. */
export function fillIn(templates: string[], values: string[]): string[] {
  return templates.flatMap((template) => values.map((value) => template.replaceAll('@', () => value)));
}

/** Cases that one row of docs/differences.md explains, each with our outcome. */
export function differing(row: string, outcomes: Record<string, string>): Row[] {
  return Object.entries(outcomes).map(([rule, ours]) => ({
    rule: rule.split(' ;; '),
    differs: { row, ours },
  }));
}
