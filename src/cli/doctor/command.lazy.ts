import { readEffectiveConfig } from '../../config/declarative/index.ts';
import { printableLines } from '../../diagnostics/printable.ts';
import { EXIT_FAILURE, UsageError, type Command } from '../command.ts';
import { examineExporters } from './exporters.ts';
import { note, type Finding } from './finding.ts';
import { examineLibraries } from './libraries.ts';
import { examineRules } from './rules.ts';
import { examineVariables } from './variables.ts';

const LABELS = { ok: 'ok', note: '', warning: 'warn', failure: 'FAIL' };
const MARGIN = 8;

export const command: Command = {
  help: `Usage: org-otel doctor [--all]

Run it in the app's folder, with the app's environment. It prints the configuration and where
each value came from, loads the rules, lists the installed libraries that will be instrumented,
and sends one test record of each signal. Secrets are masked. The exit code is 1 on a failure.

  --all  Also list every variable that has its default.`,
  options: { all: { type: 'boolean' } },
  async run({ values, positionals, env }) {
    if (positionals.length > 0) throw new UsageError('This command takes no arguments.');
    const config = readEffectiveConfig(env);
    const { findings: rules, blueprint } = examineRules(config);
    const findings = [
      ...print('Configuration', examineVariables(config, values.all === true)),
      ...print('Rules', rules),
      ...print('Libraries', examineLibraries(config, process.cwd())),
      ...print(
        'Export',
        blueprint && config.errors.length === 0
          ? await examineExporters(config, blueprint)
          : [note('Nothing is sent until the file loads.')],
      ),
    ];
    const count = (level: Finding['level']): string => {
      const total = findings.filter((finding) => finding.level === level).length;
      return `${total} ${level}${total === 1 ? '' : 's'}`;
    };
    process.stdout.write(`${count('failure')}, ${count('warning')}.\n`);
    return findings.some(({ level }) => level === 'failure') ? EXIT_FAILURE : 0;
  },
};

function print(heading: string, findings: Finding[]): Finding[] {
  const lines = findings.map(
    ({ level, text }) =>
      `  ${LABELS[level]}`.padEnd(MARGIN) +
      printableLines(text).replaceAll('\n', `\n${' '.repeat(MARGIN + 2)}`),
  );
  process.stdout.write(`${[heading, ...lines].join('\n')}\n\n`);
  return findings;
}
