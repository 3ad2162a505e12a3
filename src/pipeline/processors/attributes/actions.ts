import type { Setting } from '../../../config/pipeline-file/setting.ts';
import type { ValueMap } from '../../../model/value.ts';
import type { Regex } from '../../../ottl/regex/regex.ts';
import { readRegex } from '../match/text.ts';
import { removeKeys } from '../remove-keys.ts';
import { CONVERSIONS, createHasher } from './conversions.ts';
import { isGiven, readSource, SOURCE_KEYS } from './sources.ts';

export type Action = (attributes: ValueMap, record: object) => void;

interface ActionKind {
  /** The options that it reads, beside `key`. */
  uses: string[];
  read(action: Setting, key: string): Action;
}

const OPTIONS = [...SOURCE_KEYS, 'default_value', 'pattern', 'converted_type'];
/** The Collector lets these stand on an action that does not use them. */
const TOLERATED = ['default_value', 'from_context'];

const KINDS = {
  insert: setter((exists) => !exists),
  update: setter((exists) => exists),
  upsert: setter(() => true),
  delete: { uses: ['pattern'], read: readDelete },
  hash: { uses: ['pattern'], read: readHash },
  extract: { uses: ['pattern'], read: readExtract },
  convert: { uses: ['converted_type'], read: readConvert },
} satisfies Record<string, ActionKind>;

/** One action that runs all of a list in order. */
export function readActions(list: Setting): Action {
  if (list.kind === 'none' || (list.kind === 'list' && list.list().length === 0)) {
    list.fail('needs at least one action.');
  }
  const actions = list.list().flatMap((item) => readAction(item) ?? []);
  return (attributes, record) => {
    for (const action of actions) action(attributes, record);
  };
}

function readAction(action: Setting): Action | undefined {
  const names = Object.keys(KINDS) as (keyof typeof KINDS)[];
  const name = action.get('action').required().oneOf(names, { ignoreCase: true });
  const key = action.get('key').string() ?? '';
  const given = OPTIONS.filter((option) => isGiven(action, option));
  if (name === undefined) return undefined;
  const kind: ActionKind = KINDS[name];
  for (const option of given.filter((candidate) => !kind.uses.includes(candidate))) {
    if (TOLERATED.includes(option)) action.get(option).warn(`has no effect on ${name}.`);
    else action.get(option).failAtKey(`does not go with the action ${name}.`);
  }
  const takesPatternAlone = name === 'delete' || name === 'hash';
  if (key === '' && !(takesPatternAlone && given.includes('pattern'))) {
    action.fail(takesPatternAlone ? 'needs a key or a pattern.' : 'needs a key.');
  }
  return kind.read(action, key);
}

function setter(applies: (exists: boolean) => boolean): ActionKind {
  return {
    uses: [...SOURCE_KEYS, 'default_value'],
    read(action, key) {
      const source = readSource(action);
      return (attributes, record) => {
        const value = applies(attributes.has(key)) ? source(attributes, record) : undefined;
        if (value !== undefined) attributes.set(key, value);
      };
    },
  };
}

function readPattern(action: Setting): Regex | undefined {
  return isGiven(action, 'pattern') ? readRegex(action.get('pattern')) : undefined;
}

function readDelete(action: Setting, key: string): Action {
  const pattern = readPattern(action);
  const keys = key ? [key] : [];
  return (attributes) => {
    removeKeys(attributes, keys);
    if (pattern) for (const name of attributes.keys()) if (pattern.test(name)) attributes.delete(name);
  };
}

/** A key that the pattern matches too is hashed twice, as in the Collector. */
function readHash(action: Setting, key: string): Action {
  const pattern = readPattern(action);
  const hash = createHasher();
  return (attributes) => {
    const named = attributes.get(key);
    if (named !== undefined) attributes.set(key, hash(named));
    if (!pattern) return;
    for (const [name, value] of attributes) if (pattern.test(name)) attributes.set(name, hash(value));
  };
}

function readExtract(action: Setting, key: string): Action {
  if (!isGiven(action, 'pattern')) action.fail('needs a pattern.');
  const pattern = readPattern(action);
  const names = pattern?.groupNames.slice(1) ?? [];
  if (pattern && (names.length === 0 || names.includes(''))) {
    action.get('pattern').fail('needs a name on every group, and at least one, as in (?P<name>.*).');
  }
  return (attributes) => {
    const text = attributes.get(key);
    const match = typeof text === 'string' ? pattern?.find(text) : undefined;
    if (match) names.forEach((name, index) => attributes.set(name, match.groups[index + 1] ?? ''));
  };
}

function readConvert(action: Setting, key: string): Action {
  const type = action.get('converted_type').required().oneOf(['int', 'double', 'string']);
  const convert = CONVERSIONS[type ?? 'string'];
  return (attributes) => {
    const value = attributes.get(key);
    const converted = value === undefined ? undefined : convert(value);
    if (converted !== undefined) attributes.set(key, converted);
  };
}
