import { describe, expect, it } from 'vitest';
import { mapFromJs, mapToJs } from '../../../src/model/js-value.ts';
import { fromOtlpObject } from '../../../src/model/otlp-json/index.ts';
import {
  compileConditions,
  compileExpression,
  compileStatements,
  inferContext,
  OttlRuntimeError,
  registerFunction,
  WholeDouble,
} from '../../../src/ottl/index.ts';
import { sum } from '../../reference/fixtures.ts';
import { spanFixture } from '../../reference/otlp-builders.ts';

function spans(...names) {
  const surroundings = { resource: { attributes: { host: 'web-1' } }, scope: { name: 'library' } };
  return fromOtlpObject(
    spanFixture(
      '',
      names.map((name) => ({ name })),
      surroundings,
    ).input,
  ).records;
}

function applied(statements, records, options = {}) {
  compileStatements(statements, { context: 'span', ...options }).apply(records);
  return records;
}

describe('a shared resource or scope', () => {
  it.each([
    'set(resource.attributes["a"], 1)',
    'set(resource.attributes, {})',
    'delete_key(resource.attributes, "host")',
    'set(resource.schema_url, "a")',
    'set(scope.name, "a")',
    'merge_maps(instrumentation_scope.attributes, {"a": 1}, "upsert")',
  ])('is changed for one record alone by %s', (statement) => {
    const [changed, other] = applied([`${statement} where name == "a"`], spans('a', 'b'));
    const [{ resource, scope }] = spans('c');
    expect(other).toMatchObject({ resource, scope });
    expect([changed.resource, changed.scope]).not.toEqual([resource, scope]);
  });

  it('is shared again by records that changed it alike, across calls', () => {
    const records = spans('a', 'b', 'a');
    const { apply } = compileStatements(['set(resource.attributes["name"], span.name)']);
    for (const record of records) apply([record]);
    expect(records[2].resource).toBe(records[0].resource);
    expect(records.map(({ resource }) => resource.attributes.get('name'))).toEqual(['a', 'b', 'a']);
  });

  it('stays the same object if nothing changed', () => {
    const [record] = spans('a');
    const { resource } = record;
    applied(['delete_key(resource.attributes, "missing")'], [record]);
    expect(record.resource).toBe(resource);
  });

  it('is visited once in its own context, and once for each scope in the scope context', () => {
    const records = spans('a', 'b', 'c');
    records[2].scope = { ...records[2].scope, name: 'other' };
    const { resource } = records[0];
    applied(['append(attributes["seen"], "resource")'], records, { context: 'resource' });
    applied(['append(resource.attributes["seen"], name)'], records, { context: 'scope' });
    for (const record of records)
      expect(record.resource.attributes.get('seen')).toEqual(['resource', 'library', 'other']);
    expect(resource.attributes.has('seen')).toBe(false);
  });
});

describe('copies', () => {
  it("never change the app's objects or a rule's literals", () => {
    const tags = Object.freeze(['a']);
    const records = spans('a', 'b');
    for (const record of records) record.attributes = mapFromJs({ tags });
    applied(
      [
        'append(attributes["tags"], name)',
        'set(attributes["m"], {"l": [1]})',
        'append(attributes["m"]["l"], name)',
      ],
      records,
    );
    expect(mapToJs(records[1].attributes)).toEqual({ tags: ['a', 'b'], m: { l: [1, 'b'] } });
  });
});

describe('the cache', () => {
  const count = ['append(cache["seen"], name)', 'set(attributes["seen"], cache["seen"])'];

  it('starts empty for each record', () => {
    expect(applied(count, spans('a', 'b'))[1].attributes.get('seen')).toEqual(['b']);
  });

  it('can be shared, even when a statement replaces it', () => {
    const cache = new Map([['old', 1]]);
    compileStatements(['set(span.cache, {"seen": ["first"]})']).apply(spans('a'), cache);
    compileStatements(count, { context: 'span' }).apply(spans('b'), cache);
    expect(mapToJs(cache)).toEqual({ seen: ['first', 'b'] });
  });
});

describe('error modes', () => {
  const statements = ['set(name, 1)', 'set(kind, 3)'];

  it('propagate stops at the error', () => {
    const records = spans('a');
    expect(() => applied(statements, records)).toThrow(OttlRuntimeError);
    expect(records[0].kind).toBe(0);
  });

  it.each([
    ['ignore', ['expected a string but got an int, in: set(name, 1)']],
    ['silent', []],
  ])('%s goes on', (errorMode, messages) => {
    const reported = [];
    const [record] = applied(statements, spans('a'), {
      errorMode,
      onError: (error) => reported.push(error.message),
    });
    expect(record.kind).toBe(3);
    expect(reported).toEqual(messages);
  });

  it('apply to conditions, guards and expressions too', () => {
    const options = { context: 'span', errorMode: 'silent' };
    const conditions = ['Len(kind) > 0', 'name == "a"'];
    expect(spans('a', 'b').map((span) => compileConditions(conditions, options).matches(span))).toEqual([
      true,
      false,
    ]);
    expect(
      applied(['set(kind, 3)'], spans('a', 'b'), { ...options, conditions }).map(({ kind }) => kind),
    ).toEqual([3, 0]);
    expect(compileExpression('Len(kind)', options).evaluate(spans('a')[0])).toBe(null);
  });

  it('cannot let statements make metrics for ever', () => {
    const { records } = fromOtlpObject(sum.input);
    expect(() => applied(['copy_metric()'], records, { context: 'metric', errorMode: 'silent' })).toThrow(
      'more than 100 new metrics',
    );
  });
});

it('infers the context from statements and their guards together', () => {
  const statements = ['set(resource.attributes["a"], 1)'];
  expect(inferContext({ statements })).toBe('resource');
  expect(inferContext({ statements, conditions: ['datapoint.count > 1'] })).toBe('datapoint');
});

describe("the user's functions", () => {
  const giving = (result) => ({ name: 'Give', parameters: {}, compile: () => () => result });
  const stored = (result) =>
    applied(['set(attributes["a"], Give())'], spans('a'), { functions: [giving(result)] })[0].attributes.get(
      'a',
    );

  it('may return plain values, which are copied', () => {
    const list = [1, 2 ** 60, new WholeDouble(2), undefined];
    expect(stored({ list })).toEqual(new Map([['list', [1, 2n ** 60n, new WholeDouble(2), null]]]));
    expect(stored(list)).not.toBe(list);
  });

  it('fail at run time on what telemetry cannot hold', () => {
    const cycle = [];
    cycle.push(cycle);
    for (const result of [cycle, () => {}, Promise.resolve(1), Symbol('a')])
      expect(() => stored(result)).toThrow('cannot hold');
  });

  it('may be editors', () => {
    const wrap = {
      name: 'wrap',
      parameters: { target: 'target', keyName: 'stringLiteral' },
      compile:
        ({ target, keyName }) =>
        (frame) =>
          target.set(frame, { [keyName]: target.get(frame) }),
    };
    const [record] = applied(['wrap(resource.attributes["host"], key_name = "name")'], spans('a'), {
      functions: [wrap],
    });
    expect(mapToJs(record.resource.attributes)).toEqual({ host: { name: 'web-1' } });
  });

  it('refuse a rule by throwing at load', () => {
    const refuse = { name: 'Refuse', parameters: {}, compile: () => JSON.parse('') };
    expect(() => compileConditions(['Refuse()'], { context: 'span', functions: [refuse] })).toThrow(
      /^Refuse: .*column 1/,
    );
  });

  it('may run the rule that called them', () => {
    const [outer, inner] = spans('outer', 'inner');
    const recurse = {
      name: 'Recurse',
      parameters: {},
      compile: () => (frame) => frame.record === outer && !rule.matches(inner),
    };
    const rule = compileConditions(['Recurse() and span.name == "outer"'], { functions: [recurse] });
    expect(rule.matches(outer)).toBe(true);
  });

  it.each([
    [{ ...giving(1), name: 'Len' }, 'already an OTTL function called Len'],
    [{ ...giving(1), name: 'a-b' }, 'letters, digits and underscores'],
    [{ name: 'A', parameters: {} }, 'needs "parameters" and "compile"'],
    [{ ...giving(1), parameters: { text: 'strng' } }, 'has the kind "strng"'],
  ])('are checked when registered (%#)', (definition, message) => {
    expect(() => registerFunction(definition)).toThrow(message);
  });
});
