import { readFileSync } from 'node:fs';
import type { ConnectionOptions } from 'node:tls';
import type { PemSource, TlsSettings } from '../../config/exporter-settings.ts';

export type TlsOptions = Pick<ConnectionOptions, 'servername' | 'rejectUnauthorized'> & {
  ca?: Buffer;
  cert?: Buffer;
  key?: Buffer;
};

/** Reads the files anew each time, so that a renewed certificate is picked up. */
export function readTlsOptions(tls: TlsSettings): TlsOptions {
  if (!tls.certificate !== !tls.key)
    throw new Error('a client certificate and its key must be given together');
  return {
    ...(tls.ca && { ca: readPem(tls.ca, 'CA certificate') }),
    ...(tls.certificate && { cert: readPem(tls.certificate, 'client certificate') }),
    ...(tls.key && { key: readPem(tls.key, 'client key') }),
    ...(tls.serverName && { servername: tls.serverName }),
    ...(tls.skipVerify && { rejectUnauthorized: false }),
  };
}

function readPem(source: PemSource, role: string): Buffer {
  const text = 'pem' in source ? source.pem : readText(source.file, role);
  const start = text.indexOf('-----BEGIN ');
  if (start < 0)
    throw new Error(`the ${role}${'file' in source ? ` in ${source.file}` : ''} is not PEM text`);
  return Buffer.from(text.slice(start));
}

function readText(file: string, role: string): string {
  // Its text must not reach a message: it may be a private key.
  if (file.includes('-----BEGIN '))
    throw new Error(`the ${role} is given as text where a file's path is expected`);
  try {
    // PEM is ASCII, so this leaves the same text of UTF-16 in either byte order.
    return readFileSync(file, 'latin1').replaceAll('\0', '');
  } catch (error) {
    throw new Error(`the ${role} ${file} cannot be read (${(error as NodeJS.ErrnoException).code})`);
  }
}
