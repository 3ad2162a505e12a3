// Arguments that a function calls: lambdas, and converters passed by name.
import type { Evaluate, ParameterTypes } from '../runtime/definition.ts';
import { OttlError } from '../runtime/errors.ts';
import type { Frame } from '../runtime/frame.ts';
import type { OttlValue } from '../runtime/values.ts';
import { Fault } from '../syntax/fault.ts';
import { isLogical } from '../syntax/placement.ts';
import type { Expression } from '../syntax/tree.ts';
import type { Compiler } from './compiler.ts';
import { resolveFunction } from './resolve-function.ts';

type Callback = (frame: Frame, first?: OttlValue, second?: OttlValue, third?: OttlValue) => OttlValue;

export function lambdaArgument(
  count: number,
): (compiler: Compiler, node: Expression, subject: string) => Callback {
  return (compiler, node, subject) => {
    if (node.type !== 'lambda' || node.parameters.length !== count) {
      const example = ['', 'value', 'key, value', 'total, key, value'][count];
      const reason = `${subject} must be a lambda with ${count} parameter${count === 1 ? '' : 's'}`;
      throw new Fault(node, reason, `Write (${example}) => …`);
    }
    const names = node.parameters.map(({ name }) => name);
    const repeated = node.parameters.find(({ name }, index) => name !== '_' && names.indexOf(name) < index);
    if (repeated) throw new Fault(repeated, `there are two parameters called ${repeated.name}`);

    const slot = compiler.locals.length;
    const inner: Compiler = { ...compiler, locals: [...compiler.locals, ...names] };
    const body = isLogical(node.body) ? inner.condition(node.body) : inner.value(node.body);
    return (frame, first, second, third) => {
      const locals = (frame.locals ??= []);
      if (count > 0) locals[slot] = first!;
      if (count > 1) locals[slot + 1] = second!;
      if (count > 2) locals[slot + 2] = third!;
      return body(frame);
    };
  };
}

export function converterArgument(
  compiler: Compiler,
  node: Expression,
  subject: string,
): ParameterTypes['function'] {
  if (node.type !== 'symbol') {
    throw new Fault(node, `${subject} must be the name of a converter`, 'Write it bare, as in SHA256.');
  }
  const definition = resolveFunction(compiler, node);
  const [parameter, ...others] = Object.entries(definition.parameters);
  // The Collector finds this out only when the rule runs, so such a rule must load.
  if (parameter?.[1] !== 'string' || others.length > 0) {
    return () => {
      throw new OttlError(`${node.name} does not take exactly one string`);
    };
  }
  let argument = '';
  const convert = definition.compile({ [parameter[0]]: () => argument }) as Evaluate;
  return (frame, text) => {
    argument = text;
    return convert(frame);
  };
}
