import {
  defineFunction,
  type FunctionDefinition,
  type Getter,
  type ParameterKind,
  type ParameterTypes,
} from '../runtime/definition.ts';
import type { OttlValue } from '../runtime/values.ts';

type InputOf<Kind extends ParameterKind> = ParameterTypes[Kind] extends Getter<infer Input> ? Input : never;

interface Unary<Kind extends ParameterKind> extends Omit<FunctionDefinition, 'parameters' | 'compile'> {
  /** Its name and kind. */
  parameter: [string, Kind];
  convert(input: InputOf<Kind>): OttlValue;
}

/** A converter of one argument that has nothing to prepare at load. */
export function defineUnary<Kind extends ParameterKind>(unary: Unary<Kind>): FunctionDefinition {
  const { parameter, convert, ...description } = unary;
  const [name, kind] = parameter;
  return defineFunction({
    ...description,
    parameters: { [name]: kind as ParameterKind },
    compile(parameters) {
      const input = parameters[name] as Getter<InputOf<Kind>>;
      return (frame) => convert(input(frame));
    },
  });
}
