const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36 };
const DEFAULT_WIDTH = 110;
const MIN_WIDTH = 40;
const MAX_WIDTH = 200;

export type Style = keyof typeof STYLES;

export interface Terminal {
  width: number;
  paint(style: Style | undefined, text: string): string;
}

export function describeTerminal(
  stream: { isTTY?: boolean; columns?: number },
  env: NodeJS.ProcessEnv,
): Terminal {
  const columns = stream.columns || Math.trunc(Number(env.COLUMNS)) || DEFAULT_WIDTH;
  const coloured = wantsColour(stream.isTTY === true, env);
  return {
    width: Math.min(MAX_WIDTH, Math.max(MIN_WIDTH, columns)),
    paint: (style, text) => (coloured && style && text ? `\u001b[${STYLES[style]}m${text}\u001b[0m` : text),
  };
}

function wantsColour(isTerminal: boolean, env: NodeJS.ProcessEnv): boolean {
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR) return env.FORCE_COLOR !== '0' && env.FORCE_COLOR !== 'false';
  return isTerminal && env.TERM !== 'dumb';
}
