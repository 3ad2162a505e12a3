import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { OPERATORS } from '../../src/filelog/operators/table.ts';
import { mapToJs } from '../../src/model/js-value.ts';
import { root, runApp } from '../support/app.ts';
import { codeBlocks } from '../support/doc-examples.ts';
import { startReceiver } from '../support/receiver.ts';
import { logFolder } from './tailing.ts';

const PAGE = 'docs/filelog.md';
const [settings, files, results] = ['yaml', 'log', 'json'].map((language) =>
  codeBlocks(PAGE, language, 'Examples'),
);

test.each([...settings.keys()])('example %i gives the records shown', async (index) => {
  const logs = logFolder();
  logs.write('app.log', files[index]);
  const { receiver, sink } = logs.start(parse(settings[index]));
  await receiver.stop(false);
  const records = sink.records.map((record) => ({
    ...record,
    time: new Date(Number(record.time / 1_000_000n)).toISOString(),
    attributes: mapToJs(record.attributes),
  }));
  expect(records).toMatchObject(JSON.parse(results[index]));
  expect(sink.warnings).toEqual([]);
});

test('the first example works through the preload', async () => {
  const receiver = await startReceiver();
  const result = await runApp({
    source: ';',
    files: {
      'otel.yaml': codeBlocks(PAGE, 'yaml')[0],
      'logs/app.log': '{"time":"2026-01-02T10:00:00+0100","level":"warn","msg":"slow"}\n',
    },
    env: { ...receiver.env, OTEL_NODE_PIPELINE_FILE: 'otel.yaml' },
  });
  expect(result).toMatchObject({ code: 0, stderr: '' });
  expect(receiver.logs).toMatchObject([{ body: 'slow', severityNumber: 13, severityText: 'warn' }]);
});

test('the page names every operator', () => {
  const page = readFileSync(path.join(root, PAGE), 'utf8');
  expect([...OPERATORS.keys()].filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
