import { expect, test } from 'vitest';
import { parseArguments } from '../../src/cli/arguments.ts';
import { UsageError } from '../../src/cli/command.ts';

const options = { quiet: { type: 'boolean', short: 'q' }, port: { type: 'string' } } as const;
const parse = (line: string, runsProgram = true) =>
  parseArguments({ help: '', options, runsProgram, run: () => 0 }, line.split(' '));

test.each([
  ['-q -- node --watch app.js', { quiet: true }, 'node --watch app.js'],
  ['--port 5 node app.js --port 6 --help', { port: '5' }, 'node app.js --port 6 --help'],
  ['npm start -- --quiet', {}, 'npm start -- --quiet'],
  ['-h', { help: true }, ''],
])('"%s" leaves the program its own options', (line, values, program) => {
  const parsed = parse(line);
  expect([{ ...parsed.values }, parsed.positionals.join(' ')]).toEqual([values, program]);
});

test('other commands take options anywhere', () => {
  expect(parse('file.yaml -q', false)).toMatchObject({ values: { quiet: true }, positionals: ['file.yaml'] });
});

test('a wrong option is a usage error', () => {
  expect(() => parse('--quite node')).toThrow('Unknown option "--quite". Did you mean "--quiet"?');
  expect(() => parse('--port')).toThrow(UsageError);
});
