import { expect, test } from 'vitest';
import { runApp } from '../support/app.ts';

const source = String.raw`
  const { compileExpression } = require('@org/otel/ottl');
  const loaded = () => Object.keys(require.cache).join('\n');
  for (const rule of JSON.parse(process.argv[2])) {
    const value = compileExpression(rule, { context: 'log' }).evaluate({ body: 'café' });
    const parts = loaded().match(/(?<=ottl-functions-)(standard|calendar|binary)|iconv-lite/g) ?? [];
    console.log(value, [...new Set(parts)].sort().join());
  }
`;

test('the built package loads a group of functions only for a rule that needs it', async () => {
  const rules = [
    'Len(body)',
    'ToUpperCase(body)',
    'FormatTime(Time("2024-07-01", "%F", "Europe/Oslo") + Duration("1h"), "%R %Z")',
    'Substring(SHA256(body), 0, 8)',
    'Decode(0x80, "windows-1252")',
  ];
  const { stdout, stderr } = await runApp({ source, nodeArgs: [], args: [JSON.stringify(rules)] });
  expect(stderr).toBe('');
  expect(stdout.trimEnd().split('\n')).toEqual([
    '5 ',
    'CAFÉ standard',
    '01:00 CEST calendar,standard',
    '850f7dc4 binary,calendar,standard',
    '€ binary,calendar,iconv-lite,standard',
  ]);
});
