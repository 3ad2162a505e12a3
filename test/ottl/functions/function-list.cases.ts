// Holds our functions to the reference's own list: names, named arguments, and where each may be used.
import { builtInFunctions } from '../../../src/ottl/functions/table.ts';
import { argumentName } from '../../../src/ottl/runtime/definition.ts';
import type { ContextName } from '../../../src/ottl/runtime/frame.ts';
import type { RecordedCase } from '../../reference/recorded-case.ts';
import type { ReferenceFunction } from '../../reference/runner.ts';

const CONTEXTS = {
  transform: ['span', 'spanevent', 'log', 'metric', 'datapoint', 'exemplar'],
  filter: ['resource', 'span', 'spanevent', 'log', 'metric', 'datapoint'],
} as const;
const PROCESSORS = ['transform', 'filter'] as const;

const isConverter = (name: string): boolean => /^[A-Z]/.test(name);

function referenceSignature({ parameters }: ReferenceFunction): string {
  return parameters
    .map(({ name, type }) => argumentName(name).slice(1) + (type.startsWith('Optional') ? '?' : ''))
    .join(', ');
}

function ourNames(processor: keyof typeof CONTEXTS, context: ContextName): string[] {
  return builtInFunctions()
    .filter((definition) => (definition.processor ?? processor) === processor)
    .filter((definition) => definition.contexts?.includes(context) ?? true)
    .map(({ name }) => name);
}

/** A condition cannot call an editor, whatever the filter processor lists. */
function usable(processor: string, names: string[]): string {
  return names
    .filter((name) => processor === 'transform' || isConverter(name))
    .sort()
    .join(' ');
}

const lists = PROCESSORS.flatMap((processor) =>
  CONTEXTS[processor].map((context): RecordedCase => ({
    name: `functions of ${processor} in ${context}`,
    reference: async (runner) =>
      usable(processor, Object.keys((await runner.functions())[processor][context]!)),
    ours: () => usable(processor, ourNames(processor, context)),
  })),
);

const signatures = builtInFunctions()
  .toSorted((left, right) => (left.name < right.name ? -1 : 1))
  .map(({ name, parameters }): RecordedCase => ({
    name: `parameters of ${name}`,
    async reference(runner) {
      const found = Object.values(await runner.functions())
        .flatMap((contexts) => Object.values(contexts))
        .find((functions) => name in functions)?.[name];
      return found ? `(${referenceSignature(found)})` : 'no such function';
    },
    ours: () =>
      `(${Object.entries(parameters)
        .map(([key, kind]) => argumentName(key) + (kind.endsWith('?') ? '?' : ''))
        .join(', ')})`,
  }));

export default [...lists, ...signatures];
