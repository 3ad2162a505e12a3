import type { DataPoint } from '../../../model/metric.ts';
import { defineFunction, type FunctionDefinition } from '../../runtime/definition.ts';
import type { Frame } from '../../runtime/frame.ts';
import { metricOf, stringAttribute, unsupportedType } from './shared.ts';

const metricCondition = { contexts: ['metric'], processor: 'filter' } as const;

function pointsOf(frame: Frame): DataPoint[] {
  const { data } = metricOf(frame);
  return data.type === 'empty' ? unsupportedType(data) : data.points;
}

export const hasAttributeFunctions: FunctionDefinition[] = [
  defineFunction({
    ...metricCondition,
    name: 'HasAttrKeyOnDatapoint',
    parameters: { key: 'stringLiteral' },
    summary: 'Whether any point of the metric has this attribute.',
    example: { rule: 'HasAttrKeyOnDatapoint("route")', result: 'true', on: 'hits' },
    compile:
      ({ key }) =>
      (frame) =>
        pointsOf(frame).some(({ attributes }) => attributes.has(key)),
  }),
  defineFunction({
    ...metricCondition,
    name: 'HasAttrOnDatapoint',
    parameters: { key: 'stringLiteral', expectedVal: 'stringLiteral' },
    summary:
      'Whether this attribute has this string value on the first point that has it. Later points do not count.',
    example: { rule: 'HasAttrOnDatapoint("route", "/cart")', result: 'true', on: 'hits' },
    compile:
      ({ key, expectedVal }) =>
      (frame) => {
        const first = pointsOf(frame).find(({ attributes }) => attributes.has(key));
        return first !== undefined && stringAttribute(first.attributes, key) === expectedVal;
      },
  }),
];
