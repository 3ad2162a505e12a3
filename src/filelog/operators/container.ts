import type { ValueMap } from '../../model/value.ts';
import { UTC } from '../../ottl/runtime/values.ts';
import { compileLayoutParser } from '../../ottl/go/time/parse.ts';
import { OttlError } from '../../ottl/runtime/errors.ts';
import { type Entry, writableResource } from '../entries/entry.ts';
import { BODY, Field } from '../entries/field.ts';
import { asText } from '../expression/operations.ts';
import { readByteSize } from '../settings/readers.ts';
import { Combiner, type CombinerOptions, pathOf } from './combiner.ts';
import type { OperatorDefinition } from './operator.ts';
import { readParser } from './parser.ts';
import { parseJsonObject } from './parsers.ts';

const CRI_PREFIX = /^([^ ]+) (stdout|stderr) ([^ ]*) ?/;
/** `<namespace>_<pod>_<uid>/<container>/<restart count>.log`, perhaps with the time of its rotation. */
const POD_FILE = /^([^_/]+)_([^_/]+)_([\da-f-]+)\/([^._/]+)\/(\d+)\.log(?:\.\d{8}-\d{6})?$/;
const POD_KEYS = [
  'k8s.namespace.name',
  'k8s.pod.name',
  'k8s.pod.uid',
  'k8s.container.name',
  'k8s.container.restart_count',
];
const [TIME, STREAM, LOG] = ['time', 'stream', 'log'].map((key) => new Field('attributes', key)) as [
  Field,
  Field,
  Field,
];

const PARTIAL_LINES = {
  field: BODY,
  separator: '',
  keepsNewest: false,
  maxEntries: Infinity,
  maxUnmatchedEntries: Infinity,
  maxSources: 1000,
  flushAfter: 5000,
};

function parseCri(text: string): ValueMap {
  const [prefix, time, stream, tag] = CRI_PREFIX.exec(text) ?? [];
  if (prefix === undefined) throw new OttlError('the line is not in a container log format');
  return new Map([
    ['time', time!],
    ['stream', stream!],
    ['logtag', tag!],
    ['log', text.slice(prefix.length)],
  ]);
}

function podAttributes(path: unknown): [string, string][] {
  if (typeof path !== 'string') {
    throw new OttlError(
      'add_metadata_from_filepath needs "include_file_path: true"; set that, or turn it off',
    );
  }
  const values = POD_FILE.exec(path.split(/[/\\]/).slice(-3).join('/'))?.slice(1);
  if (!values)
    throw new OttlError('the path is not that of a pod\'s log; set "add_metadata_from_filepath: false"');
  return values.map((value, index) => [POD_KEYS[index]!, value]);
}

export const container: OperatorDefinition = (settings) => {
  const format = settings.get('format').oneOf(['', 'docker', 'crio', 'containerd']);
  const addsMetadata = settings.get('add_metadata_from_filepath').boolean() ?? true;
  const maxBytes = (readByteSize(settings.get('max_log_size')) ?? 2 ** 20) || Infinity;
  const options: CombinerOptions = { ...PARTIAL_LINES, maxBytes };
  const parseTime = compileLayoutParser('2006-01-02T15:04:05.999999999Z07:00');
  let isDocker = false;
  const parse = readParser(settings, (text) => {
    isDocker = format ? format === 'docker' : text.startsWith('{');
    return isDocker ? parseJsonObject(text) : parseCri(text);
  });
  let pod: { path: unknown; attributes: [string, string][] } | undefined;

  function addMetadata(entry: Entry): void {
    const path = entry.attributes.get('log.file.path');
    if (!pod || pod.path !== path) pod = { path, attributes: podAttributes(path) };
    const resource = writableResource(entry);
    for (const [key, value] of pod.attributes) resource.set(key, value);
  }

  return (wiring) => {
    const combiner = new Combiner(options, wiring.next);
    wiring.hold(combiner);
    return (entry) => {
      parse(entry);
      entry.time = BigInt.asUintN(64, parseTime(asText(TIME.require(entry)), UTC).nanos);
      TIME.take(entry);
      entry.body = LOG.take(entry);
      entry.attributes.set('log.iostream', STREAM.take(entry));
      if (addsMetadata) addMetadata(entry);
      if (isDocker) return undefined;
      combiner.add(entry, pathOf(entry), entry.attributes.get('logtag') === 'F' ? 'last' : 'other');
      return false;
    };
  };
};
