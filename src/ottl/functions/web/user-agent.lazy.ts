import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { parse } from 'yaml';
import type { ValueMap } from '../../../model/value.ts';
import { compileRegex, type Regex } from '../../regex/regex.ts';
import { OttlError } from '../../runtime/errors.ts';
import { RawMap } from '../../runtime/values.ts';
import { requiredText } from './required-text.ts';

const require = createRequire(import.meta.url);

/** Hundreds of patterns search each new text, so its length is limited. */
const MAX_LENGTH = 4096;
const CACHE_SIZE = 1000;

type Entry = Record<string, string>;

interface Recogniser {
  pattern: string;
  needles: string[];
  /** Compiled when a text first holds a needle: compiling them all takes most of a second. */
  regex?: Regex;
  /** For the name and each part of the version, with `$1` for a group. */
  templates: string[];
}

function recognisersOf(entries: Entry[], replacementKeys: string[]): Recogniser[] {
  return entries.map((entry) => ({
    pattern: entry.regex!,
    needles: requiredText(entry.regex!),
    templates: replacementKeys.map((key, index) => entry[key] ?? `$${index + 1}`),
  }));
}

function loadRecognisers(): { agents: Recogniser[]; systems: Recogniser[] } {
  const text = readFileSync(require.resolve('uap-core/regexes.yaml'), 'utf8');
  // Devices take two thirds of the file, and are not reported.
  const table = parse(text.split('\ndevice_parsers:', 1)[0]!, { schema: 'failsafe' }) as Record<
    string,
    Entry[]
  >;
  return {
    agents: recognisersOf(table.user_agent_parsers!, [
      'family_replacement',
      'v1_replacement',
      'v2_replacement',
      'v3_replacement',
    ]),
    systems: recognisersOf(table.os_parsers!, [
      'os_replacement',
      'os_v1_replacement',
      'os_v2_replacement',
      'os_v3_replacement',
      'os_v4_replacement',
    ]),
  };
}

const { agents, systems } = loadRecognisers();
const cache = new Map<string, ValueMap>();

function recognise(recognisers: Recogniser[], text: string): { name: string; version: string } {
  for (const recogniser of recognisers) {
    const { pattern, needles, templates } = recogniser;
    if (!needles.some((needle) => text.includes(needle))) continue;
    const regex = (recogniser.regex ??= compileRegex(pattern));
    if (!regex.test(text)) continue;
    const { groups } = regex.find(text)!;
    const [name, ...version] = templates.map((template) =>
      template.replace(/\$(\d)/g, (_, number: string) => groups[Number(number)] ?? '').trim(),
    );
    if (name) return { name, version: version.filter(Boolean).join('.') };
  }
  return { name: 'Other', version: '' };
}

function analyse(text: string): ValueMap {
  const agent = recognise(agents, text);
  const system = recognise(systems, text);
  const attributes: ValueMap = new Map([
    ['user_agent.name', agent.name],
    ['user_agent.original', text],
    ['user_agent.version', agent.version],
    ['os.name', system.name],
  ]);
  return system.version === '' ? attributes : attributes.set('os.version', system.version);
}

export function userAgentAttributes(text: string): ValueMap {
  if (text.length > MAX_LENGTH) {
    throw new OttlError(`the user agent is longer than the limit of ${MAX_LENGTH} characters`);
  }
  const attributes = cache.get(text) ?? analyse(text);
  // Setting it anew makes the first key the one least recently used.
  cache.delete(text);
  cache.set(text, attributes);
  if (cache.size > CACHE_SIZE) cache.delete(cache.keys().next().value!);
  return new RawMap(attributes);
}
