import { container } from './container.ts';
import { add, copy, flatten, move, remove, retain } from './editors.ts';
import { filter, router } from './flow.ts';
import { type OperatorDefinition, simple } from './operator.ts';
import { csvParser, jsonParser, keyValueParser, regexParser, uriParser } from './parsers.ts';
import { recombine } from './recombine.ts';
import { readSeverityParser } from './severity.ts';
import { readTimeParser } from './time.ts';
import { readTraceParser } from './trace.ts';

export const OPERATORS = new Map<string, OperatorDefinition>([
  ['add', add],
  ['container', container],
  ['copy', copy],
  ['csv_parser', csvParser],
  ['filter', filter],
  ['flatten', flatten],
  ['json_parser', jsonParser],
  ['key_value_parser', keyValueParser],
  ['move', move],
  ['recombine', recombine],
  ['regex_parser', regexParser],
  ['remove', remove],
  ['retain', retain],
  ['router', router],
  ['severity_parser', simple(readSeverityParser)],
  ['time_parser', simple(readTimeParser)],
  ['trace_parser', simple(readTraceParser)],
  ['uri_parser', uriParser],
]);
