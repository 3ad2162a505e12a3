import { generateKeyPairSync, randomBytes, sign, X509Certificate } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import path from 'node:path';

// Node can sign but cannot make a certificate, and the tests may not count on openssl: so a little DER.
function der(tag: number, ...parts: Uint8Array[]) {
  const body = Buffer.concat(parts);
  const size = body.length;
  const length = size < 0x80 ? [size] : size < 0x100 ? [0x81, size] : [0x82, size >> 8, size & 0xff];
  return Buffer.concat([Buffer.from([tag, ...length]), body]);
}

const hex = (text: string) => Buffer.from(text, 'hex');
const sequence = (...parts: Uint8Array[]) => der(0x30, ...parts);
const objectId = (id: string) => der(0x06, hex(id));
const commonName = (name: string) =>
  sequence(der(0x31, sequence(objectId('550403'), der(0x0c, Buffer.from(name)))));

function daysFromNow(days: number) {
  const digits = new Date(Date.now() + days * 86_400_000).toISOString().replace(/\D/g, '');
  return der(0x17, Buffer.from(`${digits.slice(2, 14)}Z`));
}

const ECDSA_SHA256 = sequence(objectId('2a8648ce3d040302'));
const IS_AUTHORITY = sequence(objectId('551d13'), hex('0101ff'), der(0x04, sequence(hex('0101ff'))));
const LOOPBACK_NAMES = sequence(
  objectId('551d11'),
  der(0x04, sequence(der(0x82, Buffer.from('localhost')), der(0x87, hex('7f000001')))),
);

function issue(name: string, issuer?: { name: string; key: string }) {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const key = privateKey.export({ type: 'pkcs8', format: 'pem' }) as string;
  const body = sequence(
    der(0xa0, hex('020102')),
    der(0x02, hex('01'), randomBytes(8)),
    ECDSA_SHA256,
    commonName(issuer?.name ?? name),
    sequence(daysFromNow(-1), daysFromNow(2)),
    commonName(name),
    publicKey.export({ type: 'spki', format: 'der' }),
    der(0xa3, sequence(issuer ? LOOPBACK_NAMES : IS_AUTHORITY)),
  );
  const signature = der(0x03, hex('00'), sign('sha256', body, issuer?.key ?? key));
  return { name, key, cert: new X509Certificate(sequence(body, ECDSA_SHA256, signature)).toString() };
}

/** A new authority, with a server and a client certificate for loopback, as PEM files in `folder`. */
export function makeCertificates(folder: string) {
  const authority = issue('Test authority');
  const [server, client] = [issue('localhost', authority), issue('Test client', authority)];
  const save = (name: string, text: string) => {
    writeFileSync(path.join(folder, name), text);
    return path.join(folder, name);
  };
  return {
    ca: save('ca.pem', authority.cert),
    serverCert: save('server.pem', server.cert),
    serverKey: save('server.key', server.key),
    clientCert: save('client.pem', client.cert),
    clientKey: save('client.key', client.key),
  };
}
