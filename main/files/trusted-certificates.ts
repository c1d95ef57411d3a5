import { readdir, readFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import tls, { type SecureContext } from 'node:tls';
import { loadOnce } from '../../player-core/load-once.ts';
import { windowsRootCertificates } from './windows-certificates.ts';

/** Where Debian and Arch, Fedora, openSUSE and Alpine gather the authorities that the administrator trusts. */
const LINUX_BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];
const PEM_CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;
/** OpenSSL looks a certificate up in a folder by the hash of its subject, and ignores files with other names. */
const HASHED_NAME = /^[\da-f]{8}\.\d+$/;

/** Node has `getCACertificates` from 22.15 on, and so has Electron. */
const nodeTls: typeof tls & { getCACertificates?: (type: 'system') => string[] } = tls;

/**
 * Trusts Node's own authorities, the system's, and those that the environment names. A school or firm that inspects
 * https puts its authority among the system's. It is made once, since that parses some hundreds of certificates.
 */
export const trustedContext = loadOnce(async (): Promise<SecureContext> => {
  const { NODE_EXTRA_CA_CERTS, SSL_CERT_FILE, SSL_CERT_DIR } = process.env;
  const folders = SSL_CERT_DIR?.split(delimiter) ?? [];
  const hashed = (await Promise.all(folders.map(hashedFilesIn))).flat();
  // Node leaves out NODE_EXTRA_CA_CERTS once it is given a list, so that file is read here too.
  const named = await Promise.all([NODE_EXTRA_CA_CERTS, SSL_CERT_FILE, ...hashed].map(certificatesIn));
  const all = new Set([...tls.rootCertificates, ...(await systemCertificates()), ...named.flat()]);
  return tls.createSecureContext({ ca: [...all] });
});

/**
 * The authorities that the system trusts, in PEM. On macOS only Node itself can tell which certificates of a keychain
 * are trusted, so there a Node older than 22.15 gives none.
 */
export async function systemCertificates(): Promise<string[]> {
  if (process.platform === 'win32')
    return nodeTls.getCACertificates?.('system') ?? windowsRootCertificates().catch(() => []);
  if (process.platform === 'darwin') return nodeTls.getCACertificates?.('system') ?? [];
  for (const bundle of LINUX_BUNDLES) {
    const certificates = await certificatesIn(bundle);
    if (certificates.length > 0) return certificates;
  }
  return [];
}

async function certificatesIn(file: string | undefined): Promise<string[]> {
  const text = file ? await readFile(file, 'latin1').catch(() => '') : '';
  return text.match(PEM_CERTIFICATE) ?? [];
}

async function hashedFilesIn(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names.filter((name) => HASHED_NAME.test(name)).map((name) => join(folder, name));
}
