import * as yaml from 'yaml';
import type { Findings } from './findings.ts';
import { Setting } from './setting.ts';
import { MAX_DEPTH, Refusal, TreeBuilder, YAML_OPTIONS } from './tree-builder.ts';
import type { Position } from './tree.ts';
import type { Environment } from './variables.ts';

/** Reads YAML or JSON. Gives `undefined`, with the reasons in `findings`, if the text is malformed. */
export function parseSettings(text: string, env: Environment, findings: Findings): Setting | undefined {
  const lines = new yaml.LineCounter();
  const positionAt = (offset: number): Position => {
    const { line, col } = lines.linePos(offset);
    return { line, column: col };
  };
  const document = yaml.parseDocument(text, { ...YAML_OPTIONS, lineCounter: lines });
  const oddSpace = /^ *[\u00a0\u2000-\u200b\u202f\u3000\ufeff]/m.exec(text);
  if (oddSpace) {
    const position = positionAt(oddSpace.index + oddSpace[0].length - 1);
    findings.fail(position, 'this line is indented with a no-break or invisible space. Use plain spaces.');
    return undefined;
  }
  // What follows the first syntax error is mostly its echo.
  const [error] = document.errors;
  if (error) {
    const position = positionAt(error.pos[0]);
    findings.fail(position, explainSyntaxError(error, text.split('\n')[position.line - 1] ?? ''));
    return undefined;
  }
  try {
    return new Setting(new TreeBuilder(env, findings, positionAt).build(document.contents, 0), findings);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    findings.fail(error.cause as Position, error.message);
    return undefined;
  }
}

function explainSyntaxError({ code, message }: yaml.YAMLError, line: string): string {
  if (code === 'TAB_AS_INDENT' || /^ *\t/.test(line)) return 'this line is indented with a tab. Use spaces.';
  if (code === 'MULTIPLE_DOCS') return 'a second YAML document starts here. The file must hold only one.';
  if (code === 'RESOURCE_EXHAUSTION') return `nested deeper than the limit of ${MAX_DEPTH} levels.`;
  if (/[‘’“”„]/.test(line)) return `${message}. This line has curly quotes; use straight ones (" or ').`;
  return `not valid YAML: ${message}.`;
}
