import { createDiagnostics } from '../../diagnostics/diagnostics.ts';
import { printable } from '../../diagnostics/printable.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import { toOtlpJson } from '../../model/otlp-json/index.ts';
import { SIGNALS } from '../../model/signal.ts';
import { bySignal, possibleOutputs, type Blueprint } from '../../pipeline/blueprint.ts';
import type { AnyRecord } from '../../pipeline/graph/stage.ts';
import { ENVIRONMENT_EXPORTER, runOffline, type Batch } from '../../pipeline/offline.ts';
import type { RequestBaggage } from '../../pipeline/request.ts';
import { EXIT_FAILURE, UsageError, type Command } from '../command.ts';
import { loadRules } from '../load-rules.ts';
import { Explanation } from './explanation.ts';
import { numberRecords, ordinalOf } from './input-order.ts';
import { readInput } from './input.ts';

export const command: Command = {
  help: `Usage: org-otel apply [--pipeline FILE] [options] [INPUT]

Runs OTLP/JSON through the OTEL_NODE_DROP_* rules and a pipeline file, and prints what would
be exported as OTLP/JSON, one line a signal. INPUT has one document, or one a line; without
it, standard input is read. Nothing is sent. The exit code is 1 if a rule fails to load, or
fails on a record under error_mode: propagate.

  --pipeline FILE      The pipeline file; OTEL_NODE_PIPELINE_FILE by default
  --explain            Say on stderr which rule dropped, changed or routed each record
  --exporter ID        Print only what this exporter gets, not every branch
  --baggage KEY=VALUE  What request["KEY"] reads; may be repeated`,
  options: {
    pipeline: { type: 'string' },
    explain: { type: 'boolean' },
    exporter: { type: 'string' },
    baggage: { type: 'string', multiple: true },
  },
  async run({ values, positionals, env }) {
    if (positionals.length > 1)
      throw new UsageError('Give one input file, and the pipeline file after --pipeline.');
    const baggage = readBaggage((values.baggage ?? []) as string[]);
    const rules = loadRules(values.pipeline as string | undefined, env);
    if (!rules) return EXIT_FAILURE;
    const chosen = chooseExporters(rules.blueprint, values.exporter as string | undefined);

    const documents = await readInput(positionals[0]);
    const input = bySignal((signal) =>
      documents.flatMap((document): AnyRecord[] => (document.signal === signal ? document.records : [])),
    ) as Batch;
    for (const signal of SIGNALS) numberRecords(input[signal]);
    const witness = values.explain ? new Explanation(input) : undefined;
    const diagnostics = createDiagnostics();
    const exported = await runOffline(rules.blueprint, input, {
      ...rules.drops,
      diagnostics,
      baggage,
      witness,
    });

    if (witness)
      process.stderr.write(
        witness
          .finish(exported)
          .map((line) => `${printable(line)}\n`)
          .join(''),
      );
    for (const signal of SIGNALS.filter((name) => documents.some((document) => document.signal === name))) {
      // The exporters of one pipeline share their records, which are then printed once.
      const records = [...new Set(chosen.flatMap((id): AnyRecord[] => exported.get(id)?.[signal] ?? []))];
      records.sort((left, right) => ordinalOf(left) - ordinalOf(right));
      process.stdout.write(`${toOtlpJson(signal, records)}\n`);
    }
    const hasLost = SIGNALS.some(
      (signal) => Object.keys(diagnostics.ledger[signal].snapshot().lost).length > 0,
    );
    return hasLost ? EXIT_FAILURE : 0;
  },
};

function readBaggage(pairs: readonly string[]): RequestBaggage {
  const entries = pairs.map((pair): [string, { value: string }] => {
    const equals = pair.indexOf('=');
    if (equals < 1) throw new UsageError('--baggage takes KEY=VALUE.');
    return [pair.slice(0, equals), { value: pair.slice(equals + 1) }];
  });
  return { getAllEntries: () => entries };
}

function chooseExporters({ pipelines }: Blueprint, wanted: string | undefined): string[] {
  const outputs = possibleOutputs(pipelines.flatMap((pipeline) => pipeline.outputs));
  const ids = new Set(
    outputs.flatMap((output) =>
      output.kind === 'exporter' ? output.id : output.kind === 'environment' ? ENVIRONMENT_EXPORTER : [],
    ),
  );
  if (wanted === undefined) return [...ids];
  if (ids.has(wanted)) return [wanted];
  throw new UsageError(
    `No pipeline exports to "${wanted}".${didYouMean(wanted, ids) || ` There are: ${[...ids].join(', ')}.`}`,
  );
}
