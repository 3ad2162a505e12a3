/** A piece of a Go layout: text that stands for itself, or a part of the reference time, such as `2006`. */
export interface LayoutElement {
  kind: 'literal' | 'field' | 'fraction' | 'offset';
  text: string;
}

const ELEMENT =
  /([-Z]07(?:0000|:00:00|00|:00)?)|([.,](?:0+|9+)(?!\d))|(January|Jan(?![a-z])|Monday|Mon(?![a-z])|MST|0[1-6]|002|15|2006|__2|_2(?!006)|[1-5]|PM|pm)/g;

export function splitLayout(layout: string): LayoutElement[] {
  const elements: LayoutElement[] = [];
  let end = 0;
  for (const match of layout.matchAll(ELEMENT)) {
    const [text, offset, fraction] = match;
    if (match.index > end) elements.push({ kind: 'literal', text: layout.slice(end, match.index) });
    elements.push({ kind: offset ? 'offset' : fraction ? 'fraction' : 'field', text });
    end = match.index + text.length;
  }
  if (end < layout.length) elements.push({ kind: 'literal', text: layout.slice(end) });
  return elements;
}
