import { X509Certificate } from 'node:crypto';

const SERVER_AUTHENTICATION = '1.3.6.1.5.5.7.3.1';
/** What CertGetValidUsages counts for a certificate that is good for every use. */
const EVERY_USE = -1;
const ROOM_FOR_USES = 8192;

/**
 * The root authorities that Windows trusts for servers, in PEM, for a Node that cannot list them itself. The user's
 * store takes in the machine's and those of group policy. It rejects where the optional package koffi is not installed.
 */
export async function windowsRootCertificates(): Promise<string[]> {
  const { default: koffi } = await import('koffi');
  const crypt = koffi.load('crypt32.dll');
  const openStore = crypt.func('void * __stdcall CertOpenSystemStoreW(void *, str16)');
  const closeStore = crypt.func('int __stdcall CertCloseStore(void *, uint32_t)');
  const nextInStore = crypt.func('void * __stdcall CertEnumCertificatesInStore(void *, void *)');
  const validUses = crypt.func(
    'int __stdcall CertGetValidUsages(uint32_t, void **, _Out_ int *, void *, _Inout_ uint32_t *)',
  );
  /** The first fields of CERT_CONTEXT. */
  const contextType = koffi.struct({ encoding: 'uint32_t', bytes: 'void *', size: 'uint32_t' });

  function isForServers(context: unknown): boolean {
    const count = [0];
    const uses = Buffer.alloc(ROOM_FOR_USES);
    if (!validUses(1, [context], count, uses, [uses.length])) return false;
    return count[0] === EVERY_USE || uses.includes(`${SERVER_AUTHENTICATION}\0`);
  }

  function readStore(name: string, isWanted: (context: unknown) => boolean): string[] {
    const store: unknown = openStore(null, name);
    if (!store) return [];
    const certificates: string[] = [];
    for (let context = nextInStore(store, null); context; context = nextInStore(store, context)) {
      if (!isWanted(context)) continue;
      const { bytes, size } = koffi.decode(context, contextType);
      certificates.push(...asPem(koffi.decode(bytes, 'uint8_t', size)));
    }
    closeStore(store, 0);
    return certificates;
  }

  const disallowed = new Set(readStore('Disallowed', () => true));
  return readStore('ROOT', isForServers).filter((certificate) => !disallowed.has(certificate));
}

/** A certificate that OpenSSL cannot parse gives nothing. */
function asPem(der: Uint8Array): string[] {
  try {
    return [new X509Certificate(der).toString()];
  } catch {
    return [];
  }
}
