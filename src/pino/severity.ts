/** pino's names and the syslog ones that custom levels often use, whatever their numbers. */
const BY_LABEL = new Map([
  ['trace', 1],
  ['debug', 5],
  ['info', 9],
  ['notice', 10],
  ['warn', 13],
  ['warning', 13],
  ['error', 17],
  ['crit', 18],
  ['critical', 18],
  ['alert', 19],
  ['fatal', 21],
  ['emerg', 21],
  ['emergency', 21],
]);

/** Another label falls between its neighbours on pino's scale: 35 is INFO3. */
export function severityOf(label: string | undefined, level: number): number {
  const named = label === undefined ? undefined : (BY_LABEL.get(label) ?? BY_LABEL.get(label.toLowerCase()));
  return named ?? Math.min(24, Math.max(1, 1 + Math.floor((level - 10) / 2.5)));
}
