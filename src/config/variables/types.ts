/** How a variable's text is read. `parse` throws to refuse all of it, and calls `skip` for one bad item. */
export interface ValueType<T> {
  /** For the docs and for warnings: "a whole number". */
  readonly expected: string;
  /** The text may hold a credential, so it is never printed. */
  readonly secret?: boolean;
  parse(text: string, skip: (problem: string) => void): T;
}

export interface Variable<T> {
  readonly type: ValueType<T>;
  readonly default: T;
  /** In the docs, where the default is not just `default`. */
  readonly defaultText?: string;
  readonly description: string;
}

export function variable<T>(
  type: ValueType<T>,
  fallback: NoInfer<T>,
  description: string,
  defaultText?: string,
): Variable<T>;
export function variable<T>(
  type: ValueType<T>,
  fallback: undefined,
  description: string,
  defaultText?: string,
): Variable<T | undefined>;
export function variable(
  type: ValueType<unknown>,
  fallback: unknown,
  description: string,
  defaultText?: string,
): Variable<unknown> {
  return { type, default: fallback, description, defaultText };
}

/** The largest delay that a timer takes. */
export const MAX_INT32 = 2 ** 31 - 1;

export const text: ValueType<string> = { expected: 'text', parse: (value) => value };

export const boolean: ValueType<boolean> = {
  expected: '`true` or `false`',
  parse: (value) => oneOf('true', 'false').parse(value, () => {}) === 'true',
};

export function integer(least: number, most: number = MAX_INT32): ValueType<number> {
  const expected =
    most === MAX_INT32 ? `a whole number from ${least}` : `a whole number, ${least} to ${most}`;
  return {
    expected,
    parse(value) {
      const parsed = /^\+?\d+$/.test(value) ? Math.min(Number(value), MAX_INT32) : NaN;
      if (parsed >= least && parsed <= most) return parsed;
      throw new Error(`expected ${expected}`);
    },
  };
}

export function milliseconds(least: number = 0): ValueType<number> {
  return { ...integer(least), expected: 'milliseconds' };
}

export const timeout: ValueType<number> = {
  expected: 'milliseconds; 0 is no limit',
  parse: (value, skip) => integer(0).parse(value, skip) || MAX_INT32,
};

export function oneOf<const Name extends string>(...names: Name[]): ValueType<Name> {
  return {
    expected: names.map((name) => `\`${name}\``).join(', '),
    parse(value) {
      const match = names.find((name) => name === value.toLowerCase());
      if (match === undefined) throw new Error(`expected one of ${names.join(', ')}`);
      return match;
    },
  };
}

/** Comma-separated, without repeats. A bad item is left out; a list of bad items alone is refused. */
export function listOf<T>(item: ValueType<T>): ValueType<readonly T[]> {
  return {
    expected: item === text ? 'a list' : `a list of ${item.expected}`,
    parse(value, skip) {
      const items = new Set<T>();
      const problems: [part: string, problem: string][] = [];
      for (const part of splitList(value)) {
        try {
          items.add(item.parse(part, skip));
        } catch (error) {
          problems.push([part, (error as Error).message]);
        }
      }
      if (items.size === 0) throw new Error(problems[0]?.[1] ?? 'the list is empty');
      for (const [part, problem] of problems) skip(`"${part}" is left out: ${problem}`);
      return [...items];
    },
  };
}

export function splitList(value: string): string[] {
  return value
    .split(',')
    .map((part) => part.trim())
    .filter((part) => part !== '');
}
