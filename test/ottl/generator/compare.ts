import { askReference, type OttlQuestion } from '../../reference/ottl-question.ts';
import { askOurEngine } from '../../reference/our-engine.ts';
import { describeAnswer, LOAD_ERROR, PANIC, RUN_ERROR, UNCHANGED } from '../../reference/outcome.ts';
import type { Answer, Runner } from '../../reference/runner.ts';
import { generateQuestion } from './questions.ts';

const REPEATS = 40;
const IN_FLIGHT = 100;

export interface Tally {
  /** The statements on which both sides agree, by the reference's outcome. */
  agreed: Record<string, number>;
  /** Not counted: the reference's own answer varies, since Go walks its maps in random order. */
  unstable: number;
  disagreements: string[];
  functions: Set<string>;
}

async function judge(
  runner: Runner,
  question: OttlQuestion,
): Promise<{ outcome: string; problem?: string } | undefined> {
  const describe = (answer: Answer, unordered = false): string =>
    describeAnswer(question.fixture.input, answer, { unordered });
  const pending = askReference(runner, question);
  const ours = askOurEngine(question);
  const first = await pending;
  const outcome = describe(first);
  if (describe(ours) === outcome) return { outcome };
  // Where the Collector crashes we report an error, which `silent` then swallows.
  if (outcome === PANIC && (!ours.output || question.errorMode === 'silent')) return { outcome };

  const answers = [
    first,
    ...(await Promise.all(Array.from({ length: REPEATS }, () => askReference(runner, question)))),
  ];
  const outcomes = new Set(answers.map((answer) => describe(answer)));
  if (outcomes.has(describe(ours))) return { outcome };
  if (outcomes.size > 1) {
    const unordered = new Set(answers.map((answer) => describe(answer, true)));
    if (unordered.has(describe(ours, true))) return { outcome };
    if (unordered.size > 1) return undefined;
  }
  const explain = (answer: Answer): string =>
    `${describe(answer)} ${answer.loadError ?? answer.runError ?? answer.panic ?? ''}`;
  return { outcome, problem: `  reference: ${explain(first)}\n  ours:      ${explain(ours).split('\n')[0]}` };
}

/** Goes on until `count` statements have been compared. */
export async function compareGenerated(runner: Runner, seed: string, count: number): Promise<Tally> {
  const tally: Tally = { agreed: {}, unstable: 0, disagreements: [], functions: new Set() };
  const check = async (index: number): Promise<void> => {
    const question = generateQuestion(seed, index);
    const verdict = await judge(runner, question);
    if (!verdict) {
      tally.unstable += 1;
    } else if (verdict.problem) {
      const { fixture, context, errorMode = 'propagate', rules } = question;
      tally.disagreements.push(
        `${index} [${fixture.name} ${context} ${errorMode}] ${rules[0]}\n${verdict.problem}`,
      );
    } else {
      const kind = [LOAD_ERROR, RUN_ERROR, PANIC, UNCHANGED].includes(verdict.outcome)
        ? verdict.outcome
        : 'changed';
      tally.agreed[kind] = (tally.agreed[kind] ?? 0) + 1;
      for (const name of question.functions) tally.functions.add(name);
    }
  };
  for (let next = 0; next < count + tally.unstable;) {
    const length = Math.min(IN_FLIGHT, count + tally.unstable - next);
    await Promise.all(Array.from({ length }, () => check(next++)));
  }
  return tally;
}
