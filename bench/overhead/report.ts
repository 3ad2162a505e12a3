export type Figures = Record<string, number>;

/** These are also shown as a share of what upstream adds to the bare app. */
const COMPARED = ['start-up ms', 'CPU µs', 'RSS MB'];

function median(values: number[]): number {
  const sorted = values.toSorted((left, right) => left - right);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** A Markdown table of medians, with the lowest and highest round of the compared figures. */
export function table(rounds: Map<string, Figures[]>): string {
  const columns = Object.keys([...rounds.values()][0][0]);
  const series = (name: string, column: string) => (rounds.get(name) ?? []).map((figures) => figures[column]);
  const added = (name: string, column: string) =>
    median(series(name, column)) - median(series('bare', column));
  const cell = (name: string, column: string): string => {
    const values = series(name, column);
    if (!COMPARED.includes(column)) return median(values).toFixed(column.endsWith('ms') ? 1 : 2);
    const spread = `(${Math.min(...values).toFixed(0)}–${Math.max(...values).toFixed(0)})`;
    if (name === 'bare' || !rounds.has('bare')) return `${median(values).toFixed(1)} ${spread}`;
    const share = rounds.has('upstream')
      ? `, ${(added(name, column) / added('upstream', column)).toFixed(2)}`
      : '';
    return `${median(values).toFixed(1)} ${spread}: +${added(name, column).toFixed(1)}${share}`;
  };
  const rows = [
    ['', ...columns],
    ['---', ...columns.map(() => '---')],
    ...[...rounds.keys()].map((name) => [name, ...columns.map((column) => cell(name, column))]),
  ];
  return rows.map((row) => `| ${row.join(' | ')} |`).join('\n');
}
