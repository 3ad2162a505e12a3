import type { ValueMap } from '../../model/value.ts';
import { OttlError } from '../runtime/errors.ts';

export const CSV_MODES = ['strict', 'lazyQuotes', 'ignoreQuotes'] as const;
export type CsvMode = (typeof CSV_MODES)[number];

/** Reads one row against its header. A line break outside quotes is part of a field, and ends nothing. */
export function parseCsv(row: string, header: readonly string[], delimiter: string, mode: CsvMode): ValueMap {
  const fields =
    mode === 'ignoreQuotes' ? row.split(delimiter) : readFields(row, delimiter, mode === 'lazyQuotes');
  if (fields.length !== header.length) {
    throw new OttlError(`the CSV row has ${fields.length} fields, but the header has ${header.length}`);
  }
  const map: ValueMap = new Map();
  header.forEach((name, index) => map.set(name, fields[index]!));
  return map;
}

function readFields(row: string, delimiter: string, lazyQuotes: boolean): string[] {
  if ('"\r\n\0\ufffd'.includes(delimiter))
    throw new OttlError('a quote or a line break cannot be the CSV delimiter');
  if (row !== '' && !/["\r\n]/.test(row)) return row.split(delimiter);

  const reader = new LineReader(row.replace(/\r(?=\n|$)/g, ''), delimiter, lazyQuotes);
  const fields: string[] = [];
  for (let line = reader.readLine(); line; line = reader.readLine()) {
    const continued = fields.pop();
    line.forEach((field, index) =>
      fields.push(index === 0 && continued !== undefined ? `${continued}\n${field}` : field),
    );
  }
  if (fields.length === 0) throw new OttlError('the CSV row is empty');
  return fields;
}

class LineReader {
  private readonly text: string;
  private readonly delimiter: string;
  private readonly lazyQuotes: boolean;
  private position = 0;

  constructor(text: string, delimiter: string, lazyQuotes: boolean) {
    this.text = text;
    this.delimiter = delimiter;
    this.lazyQuotes = lazyQuotes;
  }

  /** As in the Collector, a misplaced quote ends the line, and is an error only in its first field. */
  readLine(): string[] | undefined {
    while (this.accept('\n'));
    if (this.position >= this.text.length) return undefined;
    const fields: string[] = [];
    do {
      const field = this.accept('"') ? this.readQuoted() : this.readBare();
      if (field === undefined) {
        if (fields.length === 0) throw new OttlError('the CSV row has a misplaced quote');
        while (!this.atLineEnd()) this.position++;
        break;
      }
      fields.push(field);
    } while (this.accept(this.delimiter));
    return fields;
  }

  private accept(token: string): boolean {
    const found = this.text.startsWith(token, this.position);
    if (found) this.position += token.length;
    return found;
  }

  private atLineEnd(): boolean {
    return this.position >= this.text.length || this.text[this.position] === '\n';
  }

  private atFieldEnd(): boolean {
    return this.atLineEnd() || this.text.startsWith(this.delimiter, this.position);
  }

  private readBare(): string | undefined {
    const start = this.position;
    while (!this.atFieldEnd()) this.position++;
    const field = this.text.slice(start, this.position);
    return this.lazyQuotes || !field.includes('"') ? field : undefined;
  }

  private readQuoted(): string | undefined {
    let field = '';
    for (;;) {
      const quote = this.text.indexOf('"', this.position);
      field += this.text.slice(this.position, quote < 0 ? undefined : quote);
      this.position = quote < 0 ? this.text.length : quote + 1;
      if (quote < 0) return this.lazyQuotes ? field : undefined;
      if (this.atFieldEnd()) return field;
      if (!this.accept('"') && !this.lazyQuotes) return undefined;
      field += '"';
    }
  }
}
