import type { Setting } from '../../config/pipeline-file/setting.ts';
import { isDouble, isInt, toNumber, type Value } from '../../model/value.ts';
import { defaultZone } from '../../ottl/go/time/locations.ts';
import { compileLayoutParser } from '../../ottl/go/time/parse.ts';
import { compileStrptimeParser } from '../../ottl/go/time/strptime.ts';
import { OttlError } from '../../ottl/runtime/errors.ts';
import { readField } from '../entries/field.ts';
import { asText, describe } from '../expression/operations.ts';
import { attempt } from '../settings/readers.ts';
import type { Process } from './operator.ts';

type ToNanos = (value: Value) => bigint;

const NANOS = { s: 1_000_000_000n, ms: 1_000_000n, us: 1000n, ns: 1n };
const EPOCH_LAYOUTS = ['s', 'ms', 'us', 'ns', 's.ms', 's.us', 's.ns'] as const;

function epochParser(layout: string): ToNanos {
  const [whole, fraction] = layout.split('.').map((unit) => NANOS[unit as keyof typeof NANOS]) as [
    bigint,
    bigint?,
  ];
  // As in the Collector, the digits after the point of a text count units: "1.5" in s.ms is 1.005 s.
  const form = fraction ? /^([+-]?\d{1,19})\.(\d{1,19})$/ : /^([+-]?\d{1,19})$/;
  return (value) => {
    if (isInt(value)) return BigInt(value) * whole;
    if (isDouble(value)) {
      const number = toNumber(value);
      const rest = fraction ? BigInt(Math.round((number % 1) * Number(whole / fraction))) * fraction : 0n;
      return BigInt(Math.trunc(number)) * whole + rest;
    }
    const [, before, after = 0] = (typeof value === 'string' && form.exec(value)) || [];
    if (before === undefined)
      throw new OttlError(`${describe(value)} does not fit the epoch layout ${layout}`);
    return BigInt(before) * whole + BigInt(after) * (fraction ?? 0n);
  };
}

function readTextParser(settings: Setting, isGoLayout: boolean): ToNanos {
  const setting = settings.get('layout');
  const layout = setting.string();
  if (layout === '') setting.fail('cannot be empty.');
  const parse = layout
    ? attempt(setting, () => (isGoLayout ? compileLayoutParser : compileStrptimeParser)(layout))
    : undefined;
  const zoneOf = (name: Setting): ReturnType<typeof defaultZone> =>
    attempt(name, () => defaultZone(name.string(), layout ?? ''))!;
  const zone = zoneOf(settings.get('location'));
  const byAbbreviation = settings.get('time_zone_locations');
  const zones = new Map(byAbbreviation.entries().map(([abbreviation, name]) => [abbreviation, zoneOf(name)]));
  const zoneField = isGoLayout ? 'MST' : '%Z';
  if (zones.size > 0 && !layout?.includes(zoneField))
    byAbbreviation.fail(`needs ${zoneField} in the layout.`);
  return (value) => {
    const text = asText(value);
    const abbreviation =
      zones.size > 0 ? text.match(/[A-Za-z]+/g)?.findLast((word) => zones.has(word)) : undefined;
    return parse!(text, abbreviation ? zones.get(abbreviation)! : zone).nanos;
  };
}

export function readTimeParser(settings: Setting): Process {
  const from = readField(settings.get('parse_from').required())!;
  const type = settings.get('layout_type').oneOf(['strptime', 'gotime', 'epoch']);
  const layout = settings.get('layout').required();
  if (type === 'epoch')
    for (const key of ['location', 'time_zone_locations']) settings.get(key).acceptAnyKey();
  const toNanos =
    type === 'epoch'
      ? epochParser(layout.oneOf(EPOCH_LAYOUTS) ?? 's')
      : readTextParser(settings, type === 'gotime');
  return (entry) => void (entry.time = BigInt.asUintN(64, toNanos(from.require(entry))));
}
