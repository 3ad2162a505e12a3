import type { FunctionDefinition } from '../runtime/definition.ts';
import type { ContextName } from '../runtime/frame.ts';
import { Fault } from '../syntax/fault.ts';
import type { Name } from '../syntax/tree.ts';
import { type Compiler, nearest } from './compiler.ts';

export function isEditor(name: string): boolean {
  return /^[a-z]/.test(name);
}

export function worksIn({ contexts }: FunctionDefinition, context: ContextName): boolean {
  return contexts?.includes(context) ?? true;
}

export function resolveFunction({ library, context }: Compiler, callee: Name): FunctionDefinition {
  const { name } = callee;
  const definition = library.find(name);
  if (!definition) {
    const names = library.all().map((candidate) => candidate.name);
    throw new Fault(callee, `unknown function ${name}`, nearest(name, names));
  }
  if (!worksIn(definition, context)) {
    const advice = `Use it in the ${definition.contexts!.join(' or ')} context.`;
    throw new Fault(callee, `${name} does not work in the ${context} context`, advice);
  }
  if (definition.processor && library.processor && definition.processor !== library.processor) {
    throw new Fault(callee, `only the ${definition.processor} processor has ${name}`);
  }
  return definition;
}
