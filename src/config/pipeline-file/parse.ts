import * as yaml from 'yaml';
import type { Findings } from './findings.ts';
import { Setting } from './setting.ts';
import { MAX_DEPTH, Refusal, TOO_DEEP, TreeBuilder, YAML_OPTIONS } from './tree-builder.ts';
import type { Position } from './tree.ts';
import type { Environment } from './variables.ts';

// In the indentation, or after the dash or the key that starts the line.
const ODD_SPACE = /^ *(?:-|(?:- +)?[\w/]+:)?[\u00a0\u2000-\u200b\u202f\u3000\ufeff]/m;

/** Reads YAML or JSON. Gives `undefined`, with the reasons in `findings`, if the text is malformed. */
export function parseSettings(text: string, env: Environment, findings: Findings): Setting | undefined {
  const lines = new yaml.LineCounter();
  const positionAt = (offset: number): Position => {
    const { line, col } = lines.linePos(offset);
    return { line, column: col };
  };
  try {
    const [document, second] = new yaml.Composer(YAML_OPTIONS).compose(
      tokensOf(text, lines, positionAt),
      true,
      text.length,
    );
    const refuse = (offset: number, message: string): Refusal =>
      new Refusal(message, { cause: positionAt(offset) });
    const oddSpace = ODD_SPACE.exec(text);
    if (oddSpace) {
      throw refuse(oddSpace.index, 'this line has a no-break or invisible space. Use plain spaces.');
    }
    // What follows the first syntax error is mostly its echo.
    const [error] = document!.errors;
    if (error) {
      const line = text.split('\n')[positionAt(error.pos[0]).line - 1] ?? '';
      throw refuse(error.pos[0], explainSyntaxError(error, line));
    }
    if (second)
      throw refuse(second.range[0], 'a second YAML document starts here. The file must hold only one.');
    return new Setting(new TreeBuilder(env, findings, positionAt).build(document!.contents, 0), findings);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    findings.fail(error.cause as Position, error.message);
    return undefined;
  }
}

/** Drives the library's parser step by step, so as to stop at once where the text nests too deeply. */
function* tokensOf(
  text: string,
  lines: yaml.LineCounter,
  positionAt: (offset: number) => Position,
): Generator<yaml.CST.Token> {
  lines.addNewLine(0);
  const parser = new yaml.Parser(lines.addNewLine);
  for (const lexeme of new yaml.Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // The stack also holds the document and the value that is being read.
    if (parser.stack.length > MAX_DEPTH + 2)
      throw new Refusal(TOO_DEEP, { cause: positionAt(parser.offset - 1) });
  }
  yield* parser.end();
}

function explainSyntaxError({ code, message }: yaml.YAMLError, line: string): string {
  if (code === 'TAB_AS_INDENT' || /^ *\t/.test(line)) return 'this line is indented with a tab. Use spaces.';
  if (line.startsWith('```')) return 'this line is a Markdown code fence. Remove it.';
  if (/[‘’“”„]/.test(line)) return `${message}. This line has curly quotes; use straight ones (" or ').`;
  return `not valid YAML: ${message}.`;
}
