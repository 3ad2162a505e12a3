import { CONTEXTS } from '../contexts/table.ts';
import { constant, type Getter } from '../runtime/definition.ts';
import { CONTEXT_NAMES, type ContextName } from '../runtime/frame.ts';
import { Fault } from '../syntax/fault.ts';
import type { Expression, Name } from '../syntax/tree.ts';
import { compileMath, compileSign } from './arithmetic.ts';
import { compileConverter } from './calls.ts';
import { compileList, compileMap } from './collections.ts';
import { type Compiler, type Library, lookUp, nearest } from './compiler.ts';
import { compileCondition } from './conditions.ts';
import { compilePath } from './paths.ts';

export function createCompiler(context: ContextName, needsPrefix: boolean, library: Library): Compiler {
  return {
    context,
    needsPrefix,
    library,
    locals: [],
    value(node) {
      return compileValue(this, node);
    },
    condition(node) {
      return compileCondition(this, node);
    },
  };
}

function compileValue(compiler: Compiler, node: Expression): Getter {
  switch (node.type) {
    case 'literal':
      return constant(node.value);
    case 'symbol':
      return constant(enumValue(compiler, node));
    case 'path':
      return compilePath(compiler, node);
    case 'call':
      return compileConverter(compiler, node);
    case 'list':
      return compileList(compiler, node);
    case 'map':
      return compileMap(compiler, node);
    case 'group':
      return compiler.value(node.inner);
    case 'sign':
      return compileSign(compiler, node);
    case 'math':
      return compileMath(compiler, node);
    default:
      // The parser lets no condition through to here, so this is a lambda.
      throw new Fault(node, 'this parameter does not take a lambda');
  }
}

function enumValue({ context, library }: Compiler, symbol: Name): number {
  const { name } = symbol;
  const { enums } = CONTEXTS[context];
  const value = lookUp(enums, name);
  if (value !== undefined) return value;
  const home = CONTEXT_NAMES.find((other) => Object.hasOwn(CONTEXTS[other].enums, name));
  if (home)
    throw new Fault(
      symbol,
      `the ${context} context has no enum ${name}`,
      `It belongs to the ${home} context.`,
    );
  if (library.find(name)) throw new Fault(symbol, `${name} is a converter`, `Call it: ${name}(…)`);

  const names = Object.keys(enums);
  const longForm = names.find((candidate) => candidate.endsWith(`_${name.toUpperCase()}`));
  const advice =
    nearest(longForm ?? name, [...names, 'true', 'false', 'nil']) ?? `For a string, write "${name}".`;
  throw new Fault(symbol, `unknown enum ${name}`, advice);
}
