import { hash } from 'node:crypto';
import type { Int } from '../../../model/value.ts';
import { parseCidr, parseIp } from '../../go/ip.ts';
import { defineFunction, derive } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';
import { choose } from '../choice.ts';

const PROTOCOL_NUMBERS = { ICMP: 1, TCP: 6, UDP: 17, RSVP: 46, ICMP6: 58, SCTP: 132 };

function refuse(message: string): never {
  throw new OttlError(message);
}

const isInCidr = defineFunction({
  name: 'IsInCIDR',
  parameters: { target: 'string', networks: 'string[]' },
  summary:
    'Whether an IPv4 or IPv6 address is in any of the networks. False for a string that is no address.',
  example: { rule: 'IsInCIDR("10.1.2.3", ["10.0.0.0/8", "fd00::/8"])', result: 'true' },
  compile({ target, networks }) {
    // The Collector checks networks at load only up to the first that is not a literal.
    const firstComputed = networks.findIndex((network) => !network.literal);
    const tests = networks.map((network, index) =>
      derive(
        firstComputed < 0 || index < firstComputed ? network : (frame) => network(frame),
        (text) => parseCidr(text) ?? refuse('a network must be written like "10.0.0.0/8"'),
      ),
    );
    return (frame) => {
      const address = parseIp(target(frame));
      return address !== undefined && tests.some((testOf) => testOf(frame)(address));
    };
  },
});

function twoBytes(name: string, value: Int): number[] {
  if (value < 0 || value > 0xffff) refuse(`${name} must be from 0 to 65535`);
  return [Number(value) >> 8, Number(value) & 0xff];
}

function endpoint(address: string, port: Int): { address: number[]; port: number[] } {
  return {
    address: parseIp(address) ?? refuse('the string is not an IP address'),
    port: twoBytes('a port', port),
  };
}

const communityId = defineFunction({
  name: 'CommunityID',
  parameters: {
    sourceIP: 'string',
    sourcePort: 'int',
    destinationIP: 'string',
    destinationPort: 'int',
    protocol: 'string?',
    seed: 'int?',
  },
  summary:
    'The Community ID of a network flow, which is the same in both directions. The protocol is `TCP` (the default), ' +
    '`UDP`, `SCTP`, `ICMP`, `ICMP6` or `RSVP`.',
  example: { rule: 'CommunityID("1.2.3.4", 1, "1.2.3.4", 0)', result: '"1:5rKNq+bUB5hMnz99lBz28VQeMyY="' },
  compile:
    ({ sourceIP, sourcePort, destinationIP, destinationPort, protocol, seed }) =>
    (frame) => {
      const source = endpoint(sourceIP(frame), sourcePort(frame));
      const destination = endpoint(destinationIP(frame), destinationPort(frame));
      const order =
        source.address.length - destination.address.length ||
        Buffer.compare(Buffer.from(source.address), Buffer.from(destination.address)) ||
        Buffer.compare(Buffer.from(source.port), Buffer.from(destination.port));
      const [low, high] = order <= 0 ? [source, destination] : [destination, source];
      const protocolNumber = choose('the protocol', protocol?.(frame) ?? 'TCP', PROTOCOL_NUMBERS);
      const flow = [
        twoBytes('the seed', seed?.(frame) ?? 0),
        low.address,
        high.address,
        protocolNumber,
        0,
        low.port,
        high.port,
      ];
      return `1:${hash('sha1', Buffer.from(flow.flat()), 'base64')}`;
    },
});

export const networkConverters = [isInCidr, communityId];
