import type { ValueType } from './types.ts';

export interface Endpoint {
  /** '' for a bare `host:port`. */
  readonly scheme: '' | 'http' | 'https' | 'grpc' | 'grpcs' | 'unix';
  /** Everything after `://`. */
  readonly address: string;
  readonly port: string;
}

const SCHEMES = ['', 'http', 'https', 'grpc', 'grpcs', 'unix'] as const;

export const endpoint: ValueType<Endpoint> = {
  expected: 'a URL',
  secret: true,
  parse(value) {
    const [, written = '', address = ''] = /^(?:([a-z][a-z0-9+.-]*):\/\/)?(.*)$/is.exec(value)!;
    const scheme = SCHEMES.find((known) => known === written.toLowerCase());
    if (scheme === undefined) throw new Error('expected the scheme http, https, grpc, grpcs or unix');
    if (scheme === 'unix') {
      if (!address.startsWith('/')) throw new Error('expected an absolute path, as in unix:///run/otel.sock');
      return { scheme, address, port: '' };
    }
    if (/^\/|[\s"']/.test(address) || !URL.canParse(`http://${address}`)) {
      throw new Error('expected a URL such as http://localhost:4318');
    }
    return { scheme, address, port: new URL(`http://${address}`).port };
  },
};

export const httpUrl: ValueType<string> = {
  expected: 'a URL',
  secret: true,
  parse(value) {
    if (/^https?:\/\//i.test(value) && URL.canParse(value)) return value;
    throw new Error('expected a URL that starts with http:// or https://');
  },
};
