const NARROW_ONLY = /^[ -~\u2500-\u259f]*$/;
const WIDE =
  /\p{Emoji_Presentation}|\ufe0f|[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;
const segmenter = new Intl.Segmenter();

function graphemes(text: string): string[] {
  return NARROW_ONLY.test(text)
    ? text.split('')
    : Array.from(segmenter.segment(text), (part) => part.segment);
}

function cells(grapheme: string): number {
  return WIDE.test(grapheme) ? 2 : 1;
}

/** In terminal cells. */
export function widthOf(text: string): number {
  if (NARROW_ONLY.test(text)) return text.length;
  return graphemes(text).reduce((total, grapheme) => total + cells(grapheme), 0);
}

function take(text: string, width: number): string {
  let taken = '';
  for (const grapheme of graphemes(text)) {
    width -= cells(grapheme);
    if (width < 0) break;
    taken += grapheme;
  }
  return taken;
}

export function clip(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  return width < 1 ? '' : `${take(text, width - 1)}…`;
}

export function pad(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - widthOf(text)));
}

/** Breaks at a space where there is one in the second half of the line. `width` is at least 2. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (let line = take(text, width); line !== text; line = take(text, width)) {
    const space = text.lastIndexOf(' ', line.length);
    const end = space > line.length / 2 ? space : line.length;
    lines.push(text.slice(0, end).trimEnd());
    text = text.slice(end).trimStart();
  }
  return [...lines, text];
}

export function formatDuration(nanos: bigint): string {
  const millis = Math.max(0, Number(nanos)) / 1e6;
  if (millis < 0.9995) return `${Math.round(millis * 1000)} µs`;
  if (millis < 999.5) return `${millis.toPrecision(3)} ms`;
  if (millis < 999_500) return `${(millis / 1000).toPrecision(3)} s`;
  const minutes = millis / 60_000;
  return minutes < 999.5 ? `${Math.round(minutes)} min` : `${Math.round(minutes / 60)} h`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
