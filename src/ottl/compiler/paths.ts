import type { Field, Fields } from '../contexts/field.ts';
import { cacheField } from '../contexts/map-field.ts';
import { CONTEXTS, NO_PROFILES, PROFILE_CONTEXTS } from '../contexts/table.ts';
import type { Getter, Target } from '../runtime/definition.ts';
import { OttlError } from '../runtime/errors.ts';
import { CONTEXT_NAMES } from '../runtime/frame.ts';
import { Fault } from '../syntax/fault.ts';
import type { Path, Segment } from '../syntax/tree.ts';
import { blaming, type Compiler, lookUp, nearest } from './compiler.ts';
import { indexed } from './indexing.ts';

const FOREIGN_NILS = ['null', 'undefined', 'none'];
const DEEPEST_FIELD = 3;

const dotted = (segments: Segment[]): string => segments.map(({ name }) => name).join('.');

export function compilePath(compiler: Compiler, path: Path): Getter {
  return resolve(compiler, path).get;
}

export function compileTarget(compiler: Compiler, path: Path): Target {
  const field = resolve(compiler, path);
  const { get, set, own } = field;
  if (!own) return field;
  return {
    own,
    get(frame) {
      own(frame);
      return get(frame);
    },
    set(frame, value, owned) {
      own(frame);
      set(frame, value, owned);
    },
  };
}

function resolve(compiler: Compiler, path: Path): Field {
  const [first, ...rest] = path.segments;
  const slot = compiler.locals.lastIndexOf(first.name);
  if (slot >= 0) return localField(compiler, path, slot);

  const { roots } = CONTEXTS[compiler.context];
  const isPrefixed = rest.length > 0 && first.keys.length === 0 && Object.hasOwn(roots, first.name);
  const root = isPrefixed ? first.name : compiler.context;
  const segments = isPrefixed ? rest : path.segments;
  const fields = root === compiler.context ? { ...roots[root], cache: cacheField } : roots[root]!;
  const field = lookUp(fields, dotted(segments));
  if (!field) throw unknownPath(compiler, path, root, segments, fields);
  if (!isPrefixed && compiler.needsPrefix) {
    const advice = `Write ${root}.${dotted(segments)}, or name the context of this group of rules.`;
    throw new Fault(path, 'this path does not start with its context', advice);
  }

  const keyed = segments.find((segment) => segment.keys.length > 0);
  if (!keyed) return field;
  if (keyed !== segments.at(-1) || !field.index) {
    throw new Fault(keyed.keys[0]!, `${keyed.name} takes no key`, 'Leave out the brackets.');
  }
  const keys = keyed.keys.map((key) => compiler.value(key));
  return { ...blaming(path, () => field.index!(keys)), own: field.own };
}

function localField(compiler: Compiler, { segments: [first, second] }: Path, slot: number): Field {
  if (second) {
    throw new Fault(
      second,
      `the parameter ${first.name} has no fields`,
      `Write ${first.name}["${second.name}"].`,
    );
  }
  const keys = first.keys.map((key) => compiler.value(key));
  return {
    get: indexed((frame) => frame.locals![slot]!, keys),
    set() {
      throw new OttlError('the parameter of a lambda is read-only');
    },
  };
}

function unknownPath(
  compiler: Compiler,
  path: Path,
  root: string,
  segments: Segment[],
  fields: Fields,
): Fault {
  const { context } = compiler;
  const [first] = path.segments;
  const name = dotted(segments);
  if (PROFILE_CONTEXTS.includes(first.name)) return new Fault(first, NO_PROFILES);
  if (name === 'cache') {
    return new Fault(path, `only the cache of the ${context} context is in reach`, `Write ${context}.cache.`);
  }
  const isContext = [...CONTEXT_NAMES, 'instrumentation_scope'].includes(first.name);
  if (isContext && segments[0] === first && segments.length > 1 && first.keys.length === 0) {
    const names = Object.keys(CONTEXTS[context].roots).join(', ');
    return new Fault(
      first,
      `the ${context} context has no ${first.name}`,
      `A path here starts with one of ${names}.`,
    );
  }

  const prefix = segments[0] === first ? '' : `${root}.`;
  const known = segments
    .slice(0, DEEPEST_FIELD)
    .findLastIndex((_, index) => lookUp(fields, dotted(segments.slice(0, index + 1))));
  const closest = nearest(prefix + name, candidatePaths(compiler));
  if (known < 0) return new Fault(path, `unknown path ${prefix}${name}`, closest ?? guess(compiler, path));

  const parent = dotted(segments.slice(0, known + 1));
  const extra = segments.slice(known + 1);
  const hasParts = Object.keys(fields).some((candidate) => candidate.startsWith(`${parent}.`));
  const asKey = fields[parent]!.index ? `Write ${prefix}${parent}["${dotted(extra)}"].` : undefined;
  const advice = (hasParts ? closest : undefined) ?? asKey ?? `Write ${prefix}${parent} by itself.`;
  return new Fault(extra[0]!, `${prefix}${parent} has no field ${extra[0]!.name}`, advice);
}

function candidatePaths({ context, needsPrefix, locals }: Compiler): string[] {
  const { roots } = CONTEXTS[context];
  const own = [...Object.keys(roots[context]!), 'cache'];
  const prefixed = Object.entries(roots).flatMap(([root, fields]) =>
    (root === context ? own : Object.keys(fields)).map((name) => `${root}.${name}`),
  );
  return [...locals, ...(needsPrefix ? [] : own), ...prefixed];
}

/** For a path that resembles no field: it may be an attribute's name, or a word from another language. */
function guess({ context, needsPrefix }: Compiler, { segments }: Path): string {
  const name = dotted(segments);
  if (FOREIGN_NILS.includes(name)) return 'Write nil.';
  const { roots } = CONTEXTS[context];
  if (segments.length === 1 && Object.hasOwn(roots, name)) {
    return `Name one of its fields, such as ${name}.${Object.keys(roots[name]!)[0]}.`;
  }
  const root = segments.length > 1 && Object.hasOwn(roots, segments[0].name) ? segments[0].name : undefined;
  const fields = roots[root ?? context]!;
  const prefix = root ?? (needsPrefix ? context : undefined);
  if (!fields.attributes) return `Its fields are ${Object.keys(fields).join(', ')}.`;
  const attribute = `${prefix ? `${prefix}.` : ''}attributes["${dotted(segments.slice(root ? 1 : 0))}"]`;
  return `For an attribute, write ${attribute}${segments.length === 1 ? `; for a string, "${name}"` : ''}.`;
}
