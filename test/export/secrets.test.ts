import { expect, test } from 'vitest';
import { maskHeaders } from '../../src/cli/doctor/variables.ts';
import { networkEndpoint, withoutSecrets } from '../../src/export/report/endpoint.ts';

test.each([
  ['http://me:p%40ss@host', '', `Basic ${btoa('me:p@ss')}`, '***'],
  ['http://me:p%40ss@host', '', 'me:p@ss or p@ss', '*** or ***'],
  ['http://:key@host', '', btoa(':key'), '***'],
  ['http://host', `Basic ${btoa('me:pass')}`, 'no user me:pass', 'no user ***'],
  ['http://host', '"Bearer abc"', JSON.stringify('"Bearer abc"'), '"***"'],
  ['http://host', 'Bearer a+b/c', 'Bearer token a%2Bb%2Fc', 'Bearer token ***'],
  ['http://host', 'Token id=1, key="0123456789"', 'bad key 0123456789', 'bad key ***'],
])('for %s and %j, the echo %s is masked', (url, authorization, echo, masked) => {
  const endpoint = networkEndpoint({ signal: 'traces', url, headers: { authorization } });
  expect(withoutSecrets(echo, endpoint)).toBe(masked);
});

test('a token that was given with no header name is not printed as one', () => {
  expect(maskHeaders({ tenant: 'a', c2vjcmv0cw: '=', c2vjcmv0cze: '' })).toBe('tenant=***,***,***');
});
