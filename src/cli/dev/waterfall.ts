import type { LogEntry, SpanEntry } from './entries.ts';
import type { Style, Terminal } from './terminal.ts';
import { clip, counted, formatDuration, pad, widthOf, wrap } from './text.ts';
import type { Trace } from './trace-assembler.ts';
import { layOut, type NoteRow, type Row, type SpanRow } from './tree.ts';

const MAX_ROWS = 300;
const MAX_FAILURES_PAST_LIMIT = 20;
const DURATION_WIDTH = 8;
const SERVICE_STYLES: Style[] = ['cyan', 'magenta', 'yellow', 'blue', 'green'];

interface Layout extends Terminal {
  services: string[];
  serviceWidth: number;
  nameWidth: number;
  barWidth: number;
  start: bigint;
  duration: bigint;
}

export function renderTrace(trace: Trace, terminal: Terminal): string {
  const rows = layOut(trace, Math.floor((terminal.width - 10) / 9));
  const spans = rows.flatMap((row) => ('span' in row ? [row.span] : []));
  if (spans.length === 0) return trace.logs.map((log) => renderLog(log, terminal)).join('');
  const layout = measure(spans, terminal);
  const shown = withinLimit(rows);
  const lines = [
    ...heading(trace, spans, layout),
    ...shown.flatMap((row) => ('span' in row ? [spanLine(row, layout)] : noteLines(row, layout))),
  ];
  if (shown.length < rows.length)
    lines.push(`… ${counted(rows.length - shown.length, 'more line')} not shown`);
  return `\n${lines.join('\n')}\n`;
}

/** A log that belongs to no span that we have. */
export function renderLog({ service, notes }: LogEntry, terminal: Terminal): string {
  const layout = { ...terminal, serviceWidth: 0 };
  return notes.map((note) => `${noteLines({ guide: '', note, service }, layout).join('\n')}\n`).join('');
}

function withinLimit(rows: Row[]): Row[] {
  const failures = rows.slice(MAX_ROWS).filter((row) => 'span' in row && row.span.failed);
  return [...rows.slice(0, MAX_ROWS), ...failures.slice(0, MAX_FAILURES_PAST_LIMIT)];
}

function measure(spans: SpanEntry[], terminal: Terminal): Layout {
  const services = [...new Set(spans.map((span) => span.service))];
  const longest = services.reduce((most, service) => Math.max(most, widthOf(service)), 0);
  const serviceWidth = Math.min(longest, Math.floor(terminal.width / 7)) + 2;
  const barWidth = Math.floor(terminal.width / 4);
  const nameWidth = terminal.width - serviceWidth - DURATION_WIDTH - barWidth - 2;
  const start = spans.map((span) => span.startTime).reduce((first, time) => (time < first ? time : first));
  const end = spans.map((span) => span.endTime).reduce((last, time) => (time > last ? time : last));
  return { ...terminal, services, serviceWidth, nameWidth, barWidth, start, duration: end - start };
}

function heading(trace: Trace, spans: SpanEntry[], layout: Layout): string[] {
  const errors = [...trace.spans.values()].filter((span) => span.failed).length;
  const isLate = trace.earlier.size > 0;
  const known = (id: string): boolean => id === '' || trace.spans.has(id) || trace.earlier.has(id);
  const missing = new Set(spans.map((span) => span.parentSpanId).filter((id) => !known(id))).size;
  const facts = [
    formatDuration(layout.duration),
    trace.spans.size > 0 && counted(trace.spans.size, isLate ? 'late span' : 'span'),
    trace.logs.length > 0 && counted(trace.logs.length, isLate ? 'late log' : 'log'),
    layout.services.length > 1 && counted(layout.services.length, 'service'),
    errors > 0 && counted(errors, 'error'),
    missing > 0 && `${counted(missing, 'parent')} not received`,
  ];
  const parts = [`trace ${trace.id}${isLate ? ' (continued)' : ''}`, facts.filter(Boolean).join(', ')];
  const oneLine = parts.join('  ');
  const lines =
    oneLine.length <= layout.width ? [oneLine] : parts.flatMap((part) => wrap(part, layout.width));
  return lines.map((line) => layout.paint('bold', layout.paint(errors ? 'red' : undefined, line)));
}

function spanLine({ guide, span, isContext }: SpanRow, layout: Layout): string {
  const { paint, serviceWidth, nameWidth } = layout;
  const serviceStyle = SERVICE_STYLES[layout.services.indexOf(span.service) % SERVICE_STYLES.length];
  const nameStyle = isContext ? 'dim' : span.failed ? 'red' : undefined;
  const room = nameWidth - guide.length;
  const name = clip(span.failed ? `✗ ${span.name}` : span.name, room);
  const detail = span.detail && room - widthOf(name) > 4 ? `  ${span.detail}` : '';
  const [gap, bar] = barOf(span, layout, isContext ? '░' : '█');
  return [
    paint(isContext ? 'dim' : serviceStyle, pad(clip(span.service, serviceWidth - 2), serviceWidth)),
    paint('dim', guide),
    paint(nameStyle, name),
    paint('dim', pad(clip(detail, room - widthOf(name)), room - widthOf(name))),
    clip(formatDuration(span.endTime - span.startTime), DURATION_WIDTH).padStart(DURATION_WIDTH),
    `  ${gap}`,
    paint(nameStyle ?? serviceStyle, bar),
  ].join('');
}

function barOf(span: SpanEntry, { start, duration, barWidth }: Layout, block: string): [string, string] {
  const column = (time: bigint): number => (Number(time - start) / Number(duration || 1n)) * barWidth;
  const [from, to] = [column(span.startTime), column(span.endTime)];
  const first = Math.min(barWidth - 1, Math.round(from));
  return [' '.repeat(first), to - from < 0.5 ? '▏' : block.repeat(Math.max(1, Math.round(to) - first))];
}

function noteLines({ guide, note, service }: NoteRow, layout: Terminal & { serviceWidth: number }): string[] {
  const { paint, width, serviceWidth } = layout;
  const owner =
    service === undefined ? '' : `${clip(service, serviceWidth ? serviceWidth - 2 : width / 4)}  `;
  const margin = pad(owner, serviceWidth);
  const label = note.label && `${note.label} `;
  const textStyle = note.label === '✗' || note.style === 'dim' ? note.style : undefined;
  const room = Math.max(2, width - widthOf(margin) - guide.length - widthOf(label));
  return wrap(note.text, room).map((line, index) => {
    const lead = (text: string): string => (index === 0 ? text : ' '.repeat(widthOf(text)));
    return paint('dim', lead(margin) + guide) + paint(note.style, lead(label)) + paint(textStyle, line);
  });
}
