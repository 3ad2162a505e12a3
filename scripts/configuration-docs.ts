// npm run docs:configuration rewrites the tables of docs/configuration.md from the source's table of variables.
import { readFileSync, writeFileSync } from 'node:fs';
import { VARIABLE_GROUPS } from '../src/config/variables/index.ts';
import type { Variable } from '../src/config/variables/types.ts';

export const PAGE = new URL('../docs/configuration.md', import.meta.url);
const MARK = '<!-- Generated from src/config/variables/ by `npm run docs:configuration`. -->';

function defaultOf({ default: value, defaultText }: Variable<unknown>): string {
  const text = Array.isArray(value) ? value.join(',') : typeof value === 'object' ? '' : `${value ?? ''}`;
  return defaultText ?? (text && `\`${text}\``);
}

export function configurationPage(): string {
  const sections = Object.entries(VARIABLE_GROUPS).map(([title, variables]) => {
    const rows = Object.entries<Variable<unknown>>(variables).map(
      ([name, variable]) =>
        `| \`${name}\` | ${variable.type.expected} | ${defaultOf(variable)} | ${variable.description} |`,
    );
    return [`## ${title}\n`, '| Variable | Value | Default | Meaning |', '|---|---|---|---|', ...rows].join(
      '\n',
    );
  });
  return `${[readFileSync(PAGE, 'utf8').split(MARK)[0] + MARK, ...sections].join('\n\n')}\n`;
}

if (import.meta.main) writeFileSync(PAGE, configurationPage());
