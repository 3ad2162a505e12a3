import { compileRegex, type Regex } from '../../../regex/regex.ts';
import { OttlError } from '../../../runtime/errors.ts';
import { utf8Length } from '../../../runtime/utf8.ts';
import { namespaceOf, qualifiedName, type XmlNode } from '../node.ts';
import { type Focus, textOf, toBoolean, toNodes, toNumeric, toText, type XPathValue } from './values.ts';

export interface XPathFunction {
  fewest: number;
  most: number;
  call(values: XPathValue[], focus: Focus): XPathValue;
}

function taking(fewest: number, most: number, call: XPathFunction['call']): XPathFunction {
  return { fewest, most, call };
}

/** With no argument, these read the current node. */
function ofTexts(fewest: number, most: number, call: (...texts: string[]) => XPathValue): XPathFunction {
  return taking(fewest, most, (values, { node, budget }) =>
    call(...(values.length > 0 ? values : [[node]]).map((value) => toText(value, budget))),
  );
}

function ofNode(call: (node: XmlNode) => string): XPathFunction {
  return taking(0, 1, ([value], focus) => {
    const node = value === undefined ? focus.node : toNodes(value)[0];
    return node ? call(node) : '';
  });
}

function ofNumber(call: (value: number) => number): XPathFunction {
  return taking(1, 1, ([value], { budget }) => call(toNumeric(value!, budget)));
}

function substring([text, start, length]: XPathValue[], { budget }: Focus): string {
  const from = Math.round(toNumeric(start!, budget)) - 1;
  const to = length === undefined ? Infinity : from + Math.round(toNumeric(length, budget));
  return to > from ? toText(text!, budget).slice(Math.max(from, 0), Math.max(to, 0)) : '';
}

function translate(text: string, from: string, to: string): string {
  const replacements = [...to];
  const table = new Map(
    [...from].map((character, index) => [character, replacements[index] ?? ''] as const).reverse(),
  );
  return [...text].map((character) => table.get(character) ?? character).join('');
}

function textsOf(value: XPathValue, { budget }: Focus): string[] {
  return Array.isArray(value) ? value.map((node) => textOf(node, budget)) : [toText(value, budget)];
}

const FUNCTIONS: Record<string, XPathFunction> = {
  true: taking(0, 0, () => true),
  false: taking(0, 0, () => false),
  not: taking(1, 1, ([value]) => !toBoolean(value!)),
  boolean: taking(0, 1, ([value]) => toBoolean(value ?? true)),
  position: taking(0, 0, (_, focus) => focus.position),
  last: taking(0, 0, (_, focus) => focus.size),
  count: taking(1, 1, ([value]) => toNodes(value!).length),
  reverse: taking(1, 1, ([value]) => toNodes(value!).toReversed()),
  name: ofNode(qualifiedName),
  'local-name': ofNode((node) => node.name),
  'namespace-uri': ofNode((node) => namespaceOf(node) ?? ''),
  number: taking(0, 1, ([value], focus) => toNumeric(value ?? [focus.node], focus.budget)),
  sum: taking(1, 1, ([value], focus) =>
    textsOf(value!, focus).reduce((sum, text) => sum + (toNumeric(text, focus.budget) || 0), 0),
  ),
  floor: ofNumber(Math.floor),
  ceiling: ofNumber(Math.ceil),
  round: ofNumber(Math.round),
  string: ofTexts(0, 1, (text) => text),
  concat: ofTexts(2, Infinity, (...texts) => texts.join('')),
  contains: ofTexts(2, 2, (text, part) => text.includes(part)),
  'starts-with': ofTexts(2, 2, (text, part) => text.startsWith(part)),
  'ends-with': ofTexts(2, 2, (text, part) => text.endsWith(part)),
  'lower-case': ofTexts(1, 1, (text) => text.toLowerCase()),
  'normalize-space': ofTexts(0, 1, (text) => text.trim().replace(/\s+/g, ' ')),
  'string-length': ofTexts(0, 1, utf8Length),
  'string-join': taking(2, 2, ([value, separator], focus) => {
    const [texts, between] = [textsOf(value!, focus), toText(separator!, focus.budget)];
    focus.budget.spend(Math.floor((texts.length * between.length) / 16));
    return texts.join(between);
  }),
  substring: taking(2, 3, substring),
  'substring-before': ofTexts(2, 2, (text, part) => text.slice(0, Math.max(text.indexOf(part), 0))),
  'substring-after': ofTexts(2, 2, (text, part) =>
    text.includes(part) ? text.slice(text.indexOf(part) + part.length) : '',
  ),
  translate: ofTexts(3, 3, translate),
};

/** `matches` and `replace`. A pattern that is written in the XPath is checked at once. */
function regexFunction(name: string, literalPattern: string | undefined): XPathFunction {
  let last = literalPattern === undefined ? undefined : compileRegex(literalPattern);
  const regexOf = (source: string): Regex => (last = last?.source === source ? last : compileRegex(source));
  if (name === 'matches') return ofTexts(2, 2, (text, pattern) => regexOf(pattern).test(text));
  return taking(3, 3, (values, { budget }) => {
    const [text, pattern, template] = values.map((value) => toText(value, budget));
    const regex = regexOf(pattern!);
    return regex.replaceAll(text!, (match) => budget.spendOnText(regex.expand(template!, match)));
  });
}

export function findFunction(name: string, literals: (string | undefined)[]): XPathFunction {
  const usesRegex = name === 'matches' || name === 'replace';
  if (!usesRegex && !Object.hasOwn(FUNCTIONS, name)) throw new OttlError(`XPath has no function ${name}()`);
  const found = usesRegex ? regexFunction(name, literals[1]) : FUNCTIONS[name]!;
  if (literals.length < found.fewest || literals.length > found.most) {
    throw new OttlError(`the XPath function ${name}() cannot take ${literals.length} arguments`);
  }
  return found;
}
