import type { ConfigurationModel } from '@opentelemetry/configuration';
import * as yaml from 'yaml';
import { messageOf } from '../../diagnostics/printable.ts';
import type { Findings } from '../pipeline-file/findings.ts';
import type { Position } from '../pipeline-file/tree.ts';
import { Reading, type Path } from './reading.ts';
import { schemaErrors, substituteEnvVars, type SchemaError } from './upstream.ts';

const NEWEST_MINOR = 1;

/** Parses, substitutes and validates. Gives nothing, with the reasons in `findings`, if one of them fails. */
export function parseConfigFile(text: string, findings: Findings): Reading | undefined {
  const lineCounter = new yaml.LineCounter();
  const positionAt = (offset: number): Position => {
    const { line, col } = lineCounter.linePos(offset);
    return { line, column: col };
  };
  const document = yaml.parseDocument(text, { version: '1.2', lineCounter, prettyErrors: false });
  const [syntax] = document.errors;
  if (syntax) return void findings.fail(positionAt(syntax.pos[0]), `not valid YAML: ${syntax.message}.`);
  if (!yaml.isMap(document.contents))
    return void findings.fail(undefined, 'expected a map of settings, starting with file_format: "1.1".');

  let model: ConfigurationModel;
  try {
    substituteEnvVars(document);
    model = document.toJS() as ConfigurationModel;
    // Throws on an alias that holds itself, which would send the validator round for ever.
    JSON.stringify(model);
  } catch (error) {
    const [message = ''] = messageOf(error).split('\n');
    const offset = text.indexOf(/\$\{.*/.exec(message)?.[0] ?? '\0');
    return void findings.fail(offset < 0 ? undefined : positionAt(offset), `${message}.`);
  }
  const reading = new Reading(model, findings, (path) => positionAt(offsetOf(document, path)));
  checkFormat(reading);
  if (!findings.failed) for (const error of schemaErrors(model)) reportSchemaError(error, reading);
  return findings.failed ? undefined : reading;
}

function checkFormat(reading: Reading): void {
  const format: unknown = reading.model.file_format;
  const match = typeof format === 'string' ? /^1(?:\.(\d+))?(?:[.-].*)?$/.exec(format) : null;
  if (!match) reading.fail(['file_format'], `expected "1.0" or "1.${NEWEST_MINOR}", in quotes`);
  else if (Number(match[1]) > NEWEST_MINOR)
    reading.warn(['file_format'], `it is newer than 1.${NEWEST_MINOR}, and is read as that`);
}

function reportSchemaError({ instancePath, message, params }: SchemaError, reading: Reading): void {
  const path = instancePath
    .split('/')
    .slice(1)
    .map((part) => (/^\d+$/.test(part) ? Number(part) : part.replaceAll('~1', '/').replaceAll('~0', '~')));
  if (params.additionalProperty)
    reading.fail([...path, params.additionalProperty], 'there is no such setting');
  else if (params.allowedValues)
    reading.fail(path, `expected one of ${params.allowedValues.filter(Boolean).join(', ')}`);
  else reading.fail(path, message);
}

/** Where the path's last key is written, or else the nearest one above it. */
function offsetOf(document: yaml.Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const step of path) {
    const pair = yaml.isMap(node)
      ? node.items.find(({ key }) => yaml.isScalar(key) && String(key.value) === String(step))
      : undefined;
    node = yaml.isSeq(node) ? node.items[Number(step)] : pair?.value;
    const marker = pair?.key ?? node;
    if (!yaml.isNode(marker)) break;
    offset = marker.range?.[0] ?? offset;
  }
  return offset;
}
