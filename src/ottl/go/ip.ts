// Go's net.ParseIP and net.ParseCIDR. An address is 4 bytes if it is IPv4 or IPv4 within IPv6, else 16.

const IPV4 = /^(?:(?:0|[1-9]\d{0,2})\.){3}(?:0|[1-9]\d{0,2})$/;
const MAX_ADDRESS_LENGTH = 45;
const MAPPED_PREFIX = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xff, 0xff];

export function parseIp(text: string): number[] | undefined {
  const bytes = parseAsWritten(text);
  return bytes && unmap(bytes);
}

/** Gives a test of whether an address is in the network. */
export function parseCidr(text: string): ((address: number[]) => boolean) | undefined {
  const [, address = '', length] = /^([^/]*)\/(\d+)$/.exec(text) ?? [];
  const bytes = parseAsWritten(address);
  if (!bytes || Number(length) > 8 * bytes.length) return undefined;
  const fullMask = bytes.map((_, index) => 0xff00 >> Math.min(8, Math.max(0, Number(length) - 8 * index)));
  const network = unmap(bytes.map((byte, index) => byte & fullMask[index]!));
  const mask = fullMask.slice(-network.length);
  return (candidate) =>
    candidate.length === network.length &&
    network.every((byte, index) => (candidate[index]! & mask[index]!) === byte);
}

function unmap(bytes: number[]): number[] {
  return bytes.length === 16 && MAPPED_PREFIX.every((byte, index) => bytes[index] === byte)
    ? bytes.slice(12)
    : bytes;
}

function parseAsWritten(text: string): number[] | undefined {
  if (text.length > MAX_ADDRESS_LENGTH) return undefined;
  return text.includes(':') ? parseIpv6(text) : parseIpv4(text);
}

function parseIpv4(text: string): number[] | undefined {
  if (!IPV4.test(text)) return undefined;
  const bytes = text.split('.').map(Number);
  return bytes.every((byte) => byte <= 0xff) ? bytes : undefined;
}

function parseIpv6(text: string): number[] | undefined {
  const halves = text.split('::');
  const [head, tail] = halves.map((half, index) => parseGroups(half, index === halves.length - 1));
  if (halves.length === 1) return head?.length === 16 ? head : undefined;
  if (halves.length > 2 || !head || !tail || head.length + tail.length >= 16) return undefined;
  return [...head, ...new Array<number>(16 - head.length - tail.length).fill(0), ...tail];
}

function parseGroups(text: string, mayEndInIpv4: boolean): number[] | undefined {
  const groups = text === '' ? [] : text.split(':');
  const ending = mayEndInIpv4 && groups.at(-1)?.includes('.') ? parseIpv4(groups.pop()!) : [];
  if (!ending || !groups.every((group) => /^[\da-f]{1,4}$/i.test(group))) return undefined;
  const words = groups.map((group) => Number.parseInt(group, 16));
  return [...words.flatMap((word) => [word >> 8, word & 0xff]), ...ending];
}
