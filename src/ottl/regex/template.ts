import type { Match } from './matcher.ts';

// As in Go, the name is the longest run of letters, digits and underscores: `$1x` is `${1x}`.
const REFERENCE = /\$(?:\$|([\p{L}\p{Nd}_]+)|\{([\p{L}\p{Nd}_]+)\})/gu;

/** Literal text, or the numbers of the groups that a reference may mean. */
export type Template = (string | number[])[];

export function parseTemplate(text: string, groupNames: readonly string[]): Template {
  const parts: Template = [];
  let from = 0;
  for (const { 0: whole, 1: bare, 2: braced, index } of text.matchAll(REFERENCE)) {
    const name = bare ?? braced;
    parts.push(text.slice(from, index), name === undefined ? '$' : groupsCalled(name, groupNames));
    from = index + whole.length;
  }
  return [...parts, text.slice(from)].filter((part) => part.length > 0);
}

function groupsCalled(name: string, groupNames: readonly string[]): number[] {
  if (/^(?:0|[1-9]\d{0,8})$/.test(name)) return [Number(name)];
  return groupNames.flatMap((groupName, number) => (groupName === name ? [number] : []));
}

export function expandTemplate(template: Template, { groups }: Match): string {
  let text = '';
  for (const part of template) {
    if (typeof part === 'string') text += part;
    else
      text +=
        groups[part.length === 1 ? part[0]! : (part.find((number) => groups[number] !== undefined) ?? -1)] ??
        '';
  }
  return text;
}
