export function checkRange(name: string, value: unknown, least: number, most: number = Infinity): void {
  if (typeof value === 'number' && Number.isFinite(value) && value >= least && value <= most) return;
  const range = most === Infinity ? `of ${least} or more` : `from ${least} to ${most}`;
  throw new RangeError(
    `${name} must be a number ${range}, not ${typeof value === 'string' ? JSON.stringify(value) : String(value)}`,
  );
}
