// Writes docs/ottl-functions.md from the definitions of the functions.
import { writeFileSync } from 'node:fs';
import { builtInFunctions } from '../src/ottl/functions/table.ts';
import { compileStrptimeFormatter, DIRECTIVES } from '../src/ottl/go/time/strptime.ts';
import { fixedZone } from '../src/ottl/go/time/zone.ts';
import { argumentName, type FunctionDefinition } from '../src/ottl/runtime/definition.ts';
import { Time } from '../src/ottl/runtime/values.ts';
import * as samples from '../test/reference/fixtures.ts';
import { flatten } from '../test/reference/flatten.ts';

export const PAGE = new URL('../docs/ottl-functions.md', import.meta.url);

const INTRODUCTION = `# OTTL functions

Every function of the Collector v0.165.0, for use in [rules](ottl.md). An editor changes a record and starts a
statement; a converter gives a value. Where one behaves otherwise than in the Collector,
[differences.md](differences.md) says so. This page is written by \`node scripts/function-docs.ts\`.

A \`?\` marks an optional argument. Any argument may be passed by name, as in \`flatten(log.body, depth = 2)\`.

| Type | What to pass |
|---|---|
| \`string\`, \`int\`, \`double\`, \`bool\`, \`map\`, \`list\`, \`time\`, \`duration\` | An expression of that type. Nil or another type is an error, at load if the argument is a literal. |
| \`any\` | Any expression. |
| \`as string\`, \`as int\`, … | An expression that is converted, as \`String\`, \`Int\`, \`Double\`, \`Bool\` and \`Hex\` do. |
| \`path\` | A field that the editor writes to. |
| \`literal string\`, … | A value written in the rule, not a path or a call. |
| \`[string]\`, … | A list in brackets. |
| \`converter\` | The bare name of a converter that takes one string, such as \`SHA256\`. |
| \`lambda(2)\` | A lambda with that many parameters, such as \`(key, value) => value > 1\`. |

Each example runs on one of the [sample records](#sample-records). After \`→\` comes a converter's value, or what an
editor changed.`;

const DIRECTIVE_MEANINGS = {
  'Y y': 'Year',
  'm q': 'Month',
  o: 'Month, padded with a space; for reading only',
  'B b h': 'Name of the month',
  'd e g': 'Day of the month',
  'A a': 'Name of the day',
  H: 'Hour',
  'I l': 'Hour of a 12-hour clock',
  'p P': 'Half of the day',
  M: 'Minute',
  S: 'Second',
  'L f s': 'Fraction of a second, after `.` or `,`; written without trailing zeros',
  Z: 'Abbreviation of the zone',
  z: 'Offset, or `Z`; reads `+01` and `+01:00` too',
  'i j k w': 'Offset',
  'F D x': 'Date',
  'T X R r': 'Time of day',
  c: 'Date and time',
  'n t %': 'A line break, a tab, a percent sign',
};

const isEditor = ({ name }: FunctionDefinition): boolean => /^[a-z]/.test(name);

function typeName(kind: string): string {
  if (kind.endsWith('[]')) return `[${typeName(kind.slice(0, -2))}]`;
  return kind
    .replace(/^(\w+)Slice$/, (_, item: string) => `list of ${item === 'stringLike' ? 'any' : item}`)
    .replace(/^(\w+)Like$/, 'as $1')
    .replace(/^(\w+)Literal$/, 'literal $1')
    .replace(/^(\w+)Target$/, '$1 path')
    .replace(/^target$/, 'path')
    .replace(/^function$/, 'converter')
    .replace(/^lambda(\d)$/, 'lambda($1)');
}

function entry({ name, parameters, summary, example, contexts, processor }: FunctionDefinition): string {
  if (!summary || !example?.result) throw new Error(`${name} needs a summary and an example with its result`);
  const signature = Object.entries(parameters).map(
    ([key, kind]) =>
      `${argumentName(key)}${kind.endsWith('?') ? '?' : ''}: ${typeName(kind.replace('?', ''))}`,
  );
  const places = [
    contexts && `the ${contexts.join(' or ')} context`,
    processor && `the \`${processor}\` processor`,
  ];
  const only = contexts || processor ? ` Only in ${places.filter(Boolean).join(' of ')}.` : '';
  const sample = example.on && example.on !== 'log' ? `On the sample ${example.on}:\n` : '';
  const code = `\`\`\`text\n${sample}${example.rule}\n→ ${example.result.replaceAll('; ', ';\n  ')}\n\`\`\``;
  return `### ${name}\n\n\`${name}(${signature.join(', ')})\`\n\n${summary}${only}\n\n${code}`;
}

function section(title: string, definitions: FunctionDefinition[]): string {
  const sorted = definitions.toSorted((left, right) =>
    left.name.toLowerCase() < right.name.toLowerCase() ? -1 : 1,
  );
  const links = sorted.map(({ name }) => `[${name}](#${name.toLowerCase()})`).join(', ');
  return [`## ${title}`, links, ...sorted.map(entry)].join('\n\n');
}

function timeDirectives(): string {
  const described = Object.keys(DIRECTIVE_MEANINGS).join(' ').split(' ');
  const missing = Object.keys(DIRECTIVES).find((letter) => !described.includes(letter));
  if (missing) throw new Error(`%${missing} is not described`);

  const time = new Time(1707048306_123456789n, fixedZone('CET', 3600));
  const rows = Object.entries(DIRECTIVE_MEANINGS).map(([letters, meaning]) => {
    const directives = letters.split(' ').map((letter) => `%${letter}`);
    const shown = /^[on]/.test(letters) ? [] : directives;
    const outputs = shown.map((directive) => compileStrptimeFormatter(`.${directive}`)(time).slice(1));
    const code = (texts: string[]): string => texts.map((text) => `\`${text}\``).join(', ');
    return `| ${code(directives)} | ${meaning} | ${code(outputs)} |`;
  });
  return `## Time directives

For \`Time\` and \`FormatTime\`. A format cannot contain digits, and the words \`Jan\`, \`Mon\`, \`MST\` and \`PM\` in it stand
for parts of the time, as in Go. When reading, padding is optional.

| Directive | Meaning | Example |
|---|---|---|
${rows.join('\n')}`;
}

function sampleRecords(definitions: FunctionDefinition[]): string {
  const used = new Set(definitions.map(({ example }) => example?.on ?? 'log'));
  const fieldsOf = (input: object): string[] =>
    Array.from(flatten(input).fields, ([path, value]) => `${path} = ${value}`).filter(
      (line) => !/\.length = /.test(line),
    );
  const isShared = (line: string): boolean => /^(resource|scope)/.test(line);
  const block = (title: string, lines: string[]): string =>
    `${title}:\n\n\`\`\`text\n${lines.join('\n')}\n\`\`\``;
  const records = Object.values(samples)
    .filter(({ name }) => used.has(name))
    .sort((left, right) => (left.name < right.name ? -1 : 1))
    .map(({ name, input }) =>
      block(
        `The sample ${name}`,
        fieldsOf(input).filter((line) => !isShared(line)),
      ),
    );
  const shared = block('All have this resource and scope', fieldsOf(samples.log.input).filter(isShared));
  const preface = 'Examples run on the log unless they name another. Fields have their OTLP names here.';
  return ['## Sample records', preface, shared, ...records].join('\n\n');
}

export function renderPage(): string {
  const definitions = builtInFunctions();
  const parts = [
    INTRODUCTION,
    section('Editors', definitions.filter(isEditor)),
    section(
      'Converters',
      definitions.filter((definition) => !isEditor(definition)),
    ),
    timeDirectives(),
    sampleRecords(definitions),
  ];
  return `${parts.join('\n\n')}\n`;
}

if (import.meta.main) writeFileSync(PAGE, renderPage());
