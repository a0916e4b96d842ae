// Fake secrets are built here at run time, so that no committed file looks like a leak.
import { createHash } from 'node:crypto';

const ALPHANUMERIC = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';

/** Random-looking text that is the same for the same seed. */
export function fakeSecret(seed = 'secret', length = 32, alphabet = ALPHANUMERIC) {
  const bytes = createHash('shake256', { outputLength: length }).update(String(seed)).digest();
  return [...bytes].map((byte) => alphabet[byte % alphabet.length]).join('');
}

export function fakeGithubToken(seed = 'github') {
  return `${['gh', 'p_'].join('')}${fakeSecret(seed, 36)}`;
}

/** A private key whose last body line ends in `=`, which dotenv takes for a key when unquoted. */
export function fakePem(seed = 'pem') {
  const label = ['PRIVATE', 'KEY'].join(' ');
  const body = [fakeSecret(`${seed}1`, 64), fakeSecret(`${seed}2`, 64), `${fakeSecret(`${seed}3`, 27)}=`];
  return [`-----BEGIN ${label}-----`, ...body, `-----END ${label}-----`].join('\n');
}
