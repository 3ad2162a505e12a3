import { Time, type Zone } from '../../runtime/values.ts';
import {
  dateOf,
  floorDivide,
  NANOS_PER_SECOND,
  SECONDS_PER_DAY,
  wallSeconds,
  type WallTime,
} from './calendar.ts';

export type ZoneState = ReturnType<Zone['at']>;

export interface NamedZone extends Zone {
  name: string;
}

export function fixedZone(name: string, offset: number): NamedZone {
  const state = { offset, abbreviation: name };
  return { name, at: () => state };
}

export function stateOf({ nanos, zone }: Time): ZoneState {
  return zone.at(Number(floorDivide(nanos, NANOS_PER_SECOND)));
}

export function wallTimeOf(time: Time): WallTime {
  const unixSeconds = floorDivide(time.nanos, NANOS_PER_SECOND);
  const seconds = unixSeconds + BigInt(time.zone.at(Number(unixSeconds)).offset);
  const days = floorDivide(seconds, BigInt(SECONDS_PER_DAY));
  const secondOfDay = Number(seconds - days * BigInt(SECONDS_PER_DAY));
  const { year, month, day } = dateOf(Number(days));
  return {
    year,
    month,
    day,
    hour: Math.floor(secondOfDay / 3600),
    minute: Math.floor(secondOfDay / 60) % 60,
    second: secondOfDay % 60,
    nanosecond: Number(time.nanos - unixSeconds * NANOS_PER_SECOND),
  };
}

/** Where clocks change, a wall time that is skipped or repeated resolves as it does in Go. */
export function timeFromWall(wall: WallTime, zone: Zone): Time {
  const seconds = wallSeconds(wall);
  return timeAt(seconds - zone.at(seconds - zone.at(seconds).offset).offset, wall.nanosecond, zone);
}

export function timeAt(unixSeconds: number, nanosecond: number, zone: Zone): Time {
  return new Time(BigInt(unixSeconds) * NANOS_PER_SECOND + BigInt(nanosecond), zone);
}
