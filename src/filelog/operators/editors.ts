import { cloneValue, type Value } from '../../model/value.ts';
import { OttlError } from '../../ottl/runtime/errors.ts';
import { Field, readField } from '../entries/field.ts';
import { readExpression } from '../expression/index.ts';
import { simple } from './operator.ts';

export const add = simple((settings, { env }) => {
  const field = readField(settings.get('field').required())!;
  const setting = settings.get('value');
  if (!setting.isWritten) setting.required();
  const value = setting.value() ?? null;
  const source = typeof value === 'string' ? /^EXPR\((.*)\)$/s.exec(value)?.[1] : undefined;
  const evaluate = source === undefined ? (): Value => value : readExpression(setting, source, env)!;
  return (entry) => field.set(entry, cloneValue(evaluate(entry)));
});

export const remove = simple((settings) => {
  const field = readField(settings.get('field').required(), { allowWhole: true })!;
  return (entry) => field.take(entry);
});

export const move = simple((settings) => {
  const [from, to] = ['from', 'to'].map((key) => readField(settings.get(key).required()));
  return (entry) => to!.set(entry, from!.take(entry));
});

export const copy = simple((settings) => {
  const [from, to] = ['from', 'to'].map((key) => readField(settings.get(key).required()));
  return (entry) => to!.set(entry, cloneValue(from!.require(entry)));
});

/** The body, the attributes or the resource stays whole if no field of it is named. */
export const retain = simple((settings) => {
  const items = settings.get('fields').stringItems();
  if (items.length === 0) settings.get('fields').fail('needs at least one field.');
  const fields = items.flatMap((item) => readField(item) ?? []);
  const roots = Array.from(new Set(fields.map(({ root }) => root)), (root) => new Field(root));
  return (entry) => {
    const values = fields.map((field) => field.get(entry));
    for (const root of roots) root.take(entry);
    values.forEach((value, index) => value !== undefined && fields[index]!.set(entry, cloneValue(value)));
  };
});

export const flatten = simple((settings) => {
  const field = readField(settings.get('field').required())!;
  return (entry) => {
    if (field.keys.length === 0) throw new OttlError('the body has no level above it');
    if (!(field.require(entry) instanceof Map)) throw new OttlError(`${field.toString()} is not a map`);
    for (const [key, value] of field.take(entry) as Map<string, Value>) {
      new Field(field.root, ...field.keys.slice(0, -1), key).set(entry, value);
    }
  };
});
