import { printable } from '../../diagnostics/printable.ts';
import { readDropRules } from '../../pipeline/drop-rules.ts';
import { EXIT_FAILURE, UsageError, type Command } from '../command.ts';
import { loadRules } from '../load-rules.ts';
import { describeGraph } from './describe-graph.ts';

export const command: Command = {
  help: `Usage: org-otel check [FILE]

Reports every error in a pipeline file and in the OTEL_NODE_DROP_* rules, or prints the
graph that they give. FILE is OTEL_NODE_PIPELINE_FILE by default. Nothing is sent or opened.
The exit code is 1 if there is an error.`,
  options: {},
  run({ positionals, env }) {
    if (positionals.length > 1) throw new UsageError('Give one file.');
    const rules = loadRules(positionals[0], env);
    if (!rules) return EXIT_FAILURE;
    const lines = describeGraph(rules.blueprint, readDropRules(rules.drops).processors);
    process.stdout.write(`${lines.map(printable).join('\n')}\n`);
    return 0;
  },
};
