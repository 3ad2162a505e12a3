const GAP = /[ \t\r]*(?:\n+(?: [ \t\r]*)?)*/y;

/** Changes the arguments of one command in place. */
type Rule = (args: string[]) => void;

const one =
  (index: number): Rule =>
  (args) => {
    if (index < args.length) args[index] = '?';
  };
const every =
  (step: number, first: number): Rule =>
  (args) => {
    for (let index = first; index < args.length; index += step) args[index] = '?';
  };
const allFrom =
  (index: number): Rule =>
  (args) => {
    if (index < args.length) args.splice(index, Infinity, '?');
  };

function addToSortedSet(args: string[]): void {
  const firstScore = args.findIndex((word, index) => index > 0 && !['NX', 'XX', 'CH', 'INCR'].includes(word));
  if (firstScore > 0) every(2, firstScore + 1)(args);
}

function setBitField(args: string[]): void {
  const start = args.findIndex(
    (word, index) => index > 0 && word === 'SET' && !args.slice(index + 1, index + 4).includes('SET'),
  );
  if (start > 0) one(start + 3)(args);
}

function setConfiguration(args: string[]): void {
  if (args[0]?.toUpperCase() === 'SET') one(2)(args);
}

const GROUPS: [commands: string, rule: Rule][] = [
  ['AUTH', allFrom(0)],
  ['GEODIST GEOHASH GEOPOS LPUSH RPUSH SADD SREM ZREM', allFrom(1)],
  ['APPEND GEORADIUSBYMEMBER GETSET LPUSHX RPUSHX SET SETNX SISMEMBER ZRANK ZREVRANK ZSCORE', one(1)],
  ['HSETNX LREM LSET PSETEX RESTORE SETBIT SETEX SETRANGE SMOVE ZINCRBY', one(2)],
  ['LINSERT', one(3)],
  ['MSET MSETNX', every(2, 1)],
  ['HMSET HSET', every(2, 2)],
  ['GEOADD', every(3, 3)],
  ['ZADD', addToSortedSet],
  ['BITFIELD', setBitField],
  ['CONFIG', setConfiguration],
];
const RULES = new Map(GROUPS.flatMap(([commands, rule]) => commands.split(' ').map((name) => [name, rule])));

/** Replaces the values of the commands that the Collector knows, one command a line. Keys stay. */
export function sanitizeRedis(text: string): string {
  const lines = splitCommands(text.trim()).map(([command = '', ...args]) => {
    RULES.get(command.toUpperCase())?.(args);
    return [command, ...args].join(' ');
  });
  return lines.join('\n');
}

/** Words end at a space or a line break, except inside the double quotes of an argument. */
function splitCommands(text: string): string[][] {
  const commands: string[][] = [[]];
  for (let at = 0; at < text.length;) {
    const words = commands.at(-1)!;
    const start = at;
    let isEscaped = false;
    for (let isQuoted = false; at < text.length && (isQuoted || !' \n'.includes(text[at]!)); at++) {
      if (words.length > 0 && text[at] === '"' && !isEscaped) isQuoted = !isQuoted;
      isEscaped = text[at] === '\\' && !isEscaped;
    }
    words.push(text.slice(start, at));
    GAP.lastIndex = at;
    const gap = GAP.exec(text)![0];
    at += gap.length;
    if (gap.includes('\n')) commands.push([]);
  }
  return commands;
}
