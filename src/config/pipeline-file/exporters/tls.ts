import type { PemSource, TlsSettings } from '../../exporter-settings.ts';
import type { Setting } from '../setting.ts';

export function readTls(tls: Setting): TlsSettings & { insecure: boolean } {
  const [ca, certificate, key] = ['ca', 'cert', 'key'].map((name) => readPem(tls, name));
  if (Boolean(certificate) !== Boolean(key)) tls.fail('a client certificate and its key go together.');

  // Node's own range is 1.2 to 1.3; anything else would weaken or tighten what the user asked for.
  const advice = "Use Node's own --tls-* flags.";
  for (const [name, ours] of Object.entries({ min_version: '1.2', max_version: '1.3' })) {
    if ((tls.get(name).string() || ours) !== ours) tls.get(name).unsupported(advice);
  }
  for (const name of ['cipher_suites', 'curve_preferences']) tls.get(name).unsupported(advice);
  tls.get('tpm').unsupported();
  const systemPool = tls.get('include_system_ca_certs_pool');
  if (systemPool.boolean() && ca) systemPool.unsupported('Name the CA in NODE_EXTRA_CA_CERTS instead.');
  for (const name of ['reload_interval', 'include_insecure_cipher_suites']) tls.get(name).ignore();

  return {
    ca,
    certificate,
    key,
    serverName: tls.get('server_name_override').string() || undefined,
    skipVerify: tls.get('insecure_skip_verify').boolean(),
    insecure: tls.get('insecure').boolean() ?? false,
  };
}

function readPem(tls: Setting, name: string): PemSource | undefined {
  const [file, pem] = [tls.get(`${name}_file`).filePath(), tls.get(`${name}_pem`).string()];
  if (file && pem) tls.get(`${name}_pem`).fail(`give either ${name}_file or ${name}_pem, not both.`);
  if (file) return { file };
  return pem ? { pem } : undefined;
}
