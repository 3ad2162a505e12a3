import { connect, isIP } from 'node:net';
import { connect as connectTls } from 'node:tls';
import type { FailureCause, Target } from './connection.ts';
import { networkFailure } from './network-failure.ts';
import { readTlsOptions } from './tls-options.ts';

const PATIENCE_MS = 750;
const SETTINGS_FRAME = 4;
const HTTP2_GREETING = 'PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n\0\0\0\x04\0\0\0\0\0';

type Reply = 'understood' | 'wants certificate' | 'other';

/**
 * A server that is spoken to in the wrong protocol mostly just hangs up. This greets the same port in each
 * protocol, with no header and no telemetry, to learn which one it speaks.
 */
export async function findMixUp(target: Target): Promise<FailureCause | undefined> {
  const url = new URL(target.url);
  if (url.protocol === 'unix:') return undefined;
  const [secure, http2] = [url.protocol === 'https:', target.protocol === 'grpc'];
  const own = await greet(target, secure, http2);
  if (own !== 'other') return own === 'understood' ? undefined : 'client_certificate';
  const [otherProtocol, ...otherSecurity] = await Promise.all([
    greet(target, secure, !http2),
    greet(target, !secure, http2),
    greet(target, !secure, !http2),
  ]);
  if (otherProtocol !== 'other') return http2 ? 'http_port' : 'grpc_port';
  if (otherSecurity.some((reply) => reply !== 'other')) return secure ? 'plaintext_port' : 'tls_port';
  return undefined;
}

function greet(target: Target, secure: boolean, http2: boolean): Promise<Reply> {
  const url = new URL(target.url);
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const port = Number(url.port) || (url.protocol === 'https:' ? 443 : 80);
  const socket = secure
    ? connectTls({
        host,
        port,
        ...(!isIP(host) && { servername: host }),
        ...(url.protocol === 'https:' && readTlsOptions(target.tls)),
        ALPNProtocols: [http2 ? 'h2' : 'http/1.1'],
        // Only the greeting is sent, and the reply is used only to word a message.
        rejectUnauthorized: false,
      })
    : connect({ host, port });
  const timer = setTimeout(() => socket.destroy(), PATIENCE_MS);
  socket.write(http2 ? HTTP2_GREETING : `OPTIONS * HTTP/1.1\r\nHost: ${url.host}\r\n\r\n`);
  return new Promise<Reply>((resolve) => {
    socket.on('data', (reply: Buffer) => resolve(understands(reply, http2) ? 'understood' : 'other'));
    socket.on('error', ({ message }) => {
      resolve(networkFailure(message).cause === 'client_certificate' ? 'wants certificate' : 'other');
    });
    socket.on('close', () => resolve('other'));
  }).finally(() => {
    clearTimeout(timer);
    socket.destroy();
  });
}

function understands(reply: Buffer, http2: boolean): boolean {
  if (http2) return reply[0] === 0 && reply[3] === SETTINGS_FRAME;
  const text = reply.toString('latin1');
  return text.startsWith('HTTP/1.') && !/ to (an )?HTTPS/.test(text);
}
