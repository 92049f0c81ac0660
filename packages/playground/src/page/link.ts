import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate';

const PREFIX = '#case=';
/** The limit for a case file. */
const MOST_BYTES = 1_000_000;

/** The end of an address that carries a case. A browser sends this part to no server. */
export function fragmentFor(text: string): string {
  return PREFIX + deflateSync(strToU8(text)).toBase64({ alphabet: 'base64url', omitPadding: true });
}

/** The text that a fragment carries, if it is one of ours. Throws if it has been cut short. */
export function caseIn(fragment: string): string | undefined {
  if (!fragment.startsWith(PREFIX)) return undefined;
  try {
    const compressed = Uint8Array.fromBase64(fragment.slice(PREFIX.length), { alphabet: 'base64url' });
    const bytes = inflateSync(compressed, { out: new Uint8Array(MOST_BYTES) });
    if (compressed.length > 0 && bytes.length < MOST_BYTES) return strFromU8(bytes);
  } catch {
    // The same words serve for every fault.
  }
  throw new Error('The link holds no whole case. It may have been cut short: copy all of it.');
}
