/** The first release of each line whose `module.registerHooks` leaves CommonJS loading as it is. */
const FIRST_SOUND: Record<number, [minor: number, patch: number]> = { 22: [22, 3], 24: [11, 1], 25: [1, 0] };

/** import-in-the-middle's own answer is an ES module, and requiring one costs several milliseconds. */
export function supportsSyncHooks(version: string = process.versions.node): boolean {
  const [major = 0, minor = 0, patch = 0] = version.split('.').map((part) => Number.parseInt(part, 10));
  const first = FIRST_SOUND[major];
  if (!first) return major >= 26;
  return minor > first[0] || (minor === first[0] && patch >= first[1]);
}
