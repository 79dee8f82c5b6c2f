// A short visit to a server before the client connects to it. The client cannot find out what kind of TLS a server
// wants, cannot read a refusal that comes before TLS, and never hangs up on a server that does not greet it.
import { createConnection, type Socket } from 'node:net';
import { connect as connectSecurely, type ConnectionOptions as TlsOptions } from 'node:tls';
import type { Endpoint } from './address.ts';

/** `first` is a server with `handshake_first`, which greets only once the connection is secure. */
export type TlsOffer = 'none' | 'optional' | 'required' | 'first';

/** A server that has not greeted by now may be waiting for a TLS handshake. */
const SILENCE_BEFORE_TLS_MS = 300;
/** A server hangs up as soon as we do, but a proxy in between may not pass that on. */
const FAREWELL_MS = 1000;
const LONGEST_GREETING = 2 ** 16;

/** Rejects with the server's own words if it turns us away. It leaves no socket open, whatever happens. */
export async function tlsOfferAt(
  endpoint: Endpoint,
  tls: TlsOptions,
  { timeoutMs, signal }: { timeoutMs: number; signal: AbortSignal },
): Promise<TlsOffer> {
  signal.throwIfAborted();
  let resolve!: (offer: TlsOffer) => void;
  let reject!: (cause: unknown) => void;
  const outcome = new Promise<TlsOffer>((...settlers) => {
    [resolve, reject] = settlers;
  });
  const plain = createConnection(endpoint);
  wordsOn(plain).then(offerIn).then(resolve, reject);

  let secure: Socket | undefined;
  const tryTlsFirst = (): void => {
    if (plain.bytesRead > 0 || plain.destroyed) return;
    secure = connectSecurely({ ...tls, ...endpoint }, () => resolve('first'));
    // A server without `handshake_first` that is merely slow fails this handshake too, but shows no certificate.
    secure.on('error', (error) => /certificate/i.test(error.message) && reject(error));
  };
  const timers = [setTimeout(() => reject(new Error('no answer in time')), timeoutMs)];
  // On a busy machine the greeting may be waiting to be read, which happens before an immediate runs.
  plain.once('connect', () => timers.push(setTimeout(() => setImmediate(tryTlsFirst), SILENCE_BEFORE_TLS_MS)));
  signal.addEventListener('abort', reject);
  try {
    return await outcome;
  } finally {
    signal.removeEventListener('abort', reject);
    timers.forEach(clearTimeout);
    plain.destroy();
    secure?.destroy();
  }
}

/** All that the server says: its greeting, and a refusal if one follows. */
function wordsOn(socket: Socket): Promise<string> {
  return new Promise((resolve, reject) => {
    let words = '';
    socket.setEncoding('utf8').on('data', (text: string) => {
      words += text;
      if (words.length > LONGEST_GREETING) socket.destroy();
      else if (words.includes('\n') && socket.writable) socket.end().setTimeout(FAREWELL_MS, () => socket.destroy());
    });
    socket.on('error', (error) => words || reject(error)).on('close', () => resolve(words));
  });
}

function offerIn(words: string): TlsOffer {
  const refusal = /^-ERR '(maximum connections exceeded)'/im.exec(words)?.[1];
  if (refusal) throw new Error(refusal);
  const info = /^INFO (\{.*\})/.exec(words)?.[1];
  if (!info) throw new Error(words ? 'what answers there is not a NATS server' : 'it hung up without a greeting');
  const { tls_required: isRequired, tls_available: isAvailable } = JSON.parse(info);
  return isRequired ? 'required' : isAvailable ? 'optional' : 'none';
}
