import type { OttlQuestion } from './ottl-question.ts';
import type { Answer } from './runner.ts';

export function askOurEngine(question: OttlQuestion): Answer {
  throw new Error(`src/ottl does not export an engine to run ${question.kind} yet`);
}
