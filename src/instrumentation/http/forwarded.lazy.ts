import parse from 'forwarded-parse';

export function hopsOf(header: string): { host?: string; proto?: string; for?: string }[] {
  try {
    return parse(header);
  } catch {
    return [];
  }
}
