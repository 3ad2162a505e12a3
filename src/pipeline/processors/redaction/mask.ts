import { createRequire } from 'node:module';
import type { Setting } from '../../../config/pipeline-file/setting.ts';
import { encodeUtf8 } from '../../../ottl/runtime/utf8.ts';

const require = createRequire(import.meta.url);

const HASHES = {
  md5: { algorithm: 'md5', keyBytes: 0 },
  sha1: { algorithm: 'sha1', keyBytes: 0 },
  sha3: { algorithm: 'sha3-256', keyBytes: 0 },
  'hmac-sha256': { algorithm: 'sha256', keyBytes: 32 },
  'hmac-sha512': { algorithm: 'sha512', keyBytes: 64 },
};

/** What takes the place of a secret: a fixed text, or its hash. */
export function readMask(settings: Setting): (secret: string) => string {
  const [maskSetting, keySetting] = [settings.get('masking_string'), settings.get('hmac_key')];
  const [fixed, key] = [maskSetting.string(), encodeUtf8(keySetting.string() ?? '')];
  const names = Object.keys(HASHES) as (keyof typeof HASHES)[];
  const hashSetting = settings.get('hash_function');
  const name = hashSetting.oneOf(['', ...names], { ignoreCase: true });
  if (!name) return () => fixed || '****';

  const { algorithm, keyBytes } = HASHES[name];
  if (fixed) maskSetting.failAtKey('does not go with hash_function. Keep one.');
  if (key.length < keyBytes) keySetting.fail(`${name} needs a key of at least ${keyBytes} bytes.`);
  const { createHash, createHmac } = require('node:crypto') as typeof import('node:crypto');
  const mask = (secret: string): string =>
    (keyBytes > 0 ? createHmac(algorithm, key) : createHash(algorithm))
      .update(encodeUtf8(secret))
      .digest('hex');
  try {
    mask('');
  } catch {
    hashSetting.fail(`this Node.js does not offer ${name}, as in FIPS mode. Use sha3 or an hmac function.`);
  }
  return mask;
}
