// Asks the reference from the shell.
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import * as fixtures from './fixtures.ts';
import type { Fixture } from './otlp-builders.ts';
import {
  askReference,
  describeOttlAnswer,
  type OttlForm,
  type OttlQuestion,
  questionOf,
} from './ottl-question.ts';
import { type Answer, Runner } from './runner.ts';

const USAGE = `node test/reference/probe.ts [options] [RULE...]

Each RULE, or else each line of stdin, is one question. Its form decides what is asked:
  set(name, "x") ;; set(kind, 1)    statements, separated by " ;; "
  = Len("abc")                      the value of an expression
  ? attributes["int"] > 1           a condition, in the filter processor

  --on NAME|FILE      ${Object.keys(fixtures).join(', ')}, or an OTLP/JSON file (default: log)
  --context NAME      an OTTL context, or infer (default: span, log or metric, as the input)
  --error-mode MODE   propagate (default), ignore or silent
  --processor TYPE    each RULE is the YAML configuration of this processor
  --json              print the whole output, and not only what changed
  --functions         list the reference's functions
`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    on: { type: 'string', default: 'log' },
    context: { type: 'string' },
    'error-mode': { type: 'string' },
    processor: { type: 'string' },
    json: { type: 'boolean' },
    functions: { type: 'boolean' },
    help: { type: 'boolean' },
  },
});

function readFixture(name: string): Fixture {
  const shared = Object.values(fixtures).find((fixture) => fixture.name === name);
  if (shared) return shared;
  const input = JSON.parse(readFileSync(name, 'utf8')) as object;
  const alike = Object.values(fixtures).find((fixture) =>
    Object.keys(fixture.input).some((key) => key in input),
  );
  if (!alike) throw new Error(`${name} is not OTLP/JSON`);
  return { ...alike, name, input };
}

const formOf = (text: string): OttlForm => (/^[=?]/.exec(text)?.[0] ?? '') as OttlForm;

function ask(runner: Runner, fixture: Fixture, text: string): Promise<Answer> {
  if (options.processor) {
    return runner.process(fixture.signal, [{ type: options.processor, config: text }], fixture.input);
  }
  const rules = text.replace(/^[=?] */, '').split(' ;; ');
  return askReference(runner, {
    ...questionOf(formOf(text), rules, fixture),
    context: options.context,
    errorMode: options['error-mode'] as OttlQuestion['errorMode'],
  });
}

async function printAnswers(runner: Runner): Promise<void> {
  const fixture = readFixture(options.on);
  const questions = positionals.length > 0 ? positionals : readFileSync(0, 'utf8').split('\n');
  for (const text of questions.filter(Boolean)) {
    const answer = await ask(runner, fixture, text);
    let outcome = describeOttlAnswer(formOf(text), fixture, answer);
    if (options.json && answer.output) outcome = JSON.stringify(answer.output);
    const message = answer.loadError ?? answer.runError ?? answer.panic;
    process.stdout.write(`${text}\n    ${outcome}${message ? `: ${message}` : ''}\n`);
  }
}

async function printFunctions(runner: Runner): Promise<void> {
  const places = new Map<string, string[]>();
  let placeCount = 0;
  for (const [processor, contexts] of Object.entries(await runner.functions())) {
    for (const [context, functions] of Object.entries(contexts)) {
      placeCount += 1;
      for (const [name, { parameters, experimental }] of Object.entries(functions)) {
        const list = parameters.map((parameter) => `${parameter.name} ${parameter.type}`).join(', ');
        const signature = `${name}(${list})${experimental ? ' experimental' : ''}`;
        places.set(signature, [...(places.get(signature) ?? []), `${processor}/${context}`]);
      }
    }
  }
  for (const signature of [...places.keys()].sort()) {
    const where = places.get(signature) ?? [];
    process.stdout.write(`${signature}${where.length < placeCount ? `  in ${where.join(' ')}` : ''}\n`);
  }
}

if (options.help) {
  process.stdout.write(USAGE);
} else {
  const runner = await Runner.start();
  try {
    await (options.functions ? printFunctions(runner) : printAnswers(runner));
  } finally {
    runner.stop();
  }
}
