import { InputError } from '../../../src-shared/errors.ts';

/** The usual code page of files that are not Unicode. Only names and labels depend on this guess, never numbers. */
const LEGACY = 'windows-1252';

/** From a byte-order mark, or from the zero bytes that UTF-16 gives to digits and separators. */
function detectUtf16(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 2000);
  const [even, odd] = [0, 1].map((parity) => head.filter((byte, i) => byte === 0 && i % 2 === parity).length);
  if (odd > head.length / 4 && even < odd / 10) return 'utf-16le';
  return even > head.length / 4 && odd < even / 10 ? 'utf-16be' : undefined;
}

function tryDecode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw new InputError(
      `The text cannot be read with the encoding "${encoding}". Use a name such as "utf-8" or "${LEGACY}".`,
    );
  }
}

export function decodeText(
  bytes: Uint8Array,
  name: string,
  wanted?: string,
): { text: string; encoding: string } {
  const known = wanted ?? detectUtf16(bytes);
  for (const encoding of known ? [known] : ['utf-8', LEGACY]) {
    const text = tryDecode(bytes, encoding);
    if (text === undefined) continue;
    if (text.includes('\0'))
      throw new InputError(`${name} is neither delimited text nor a .npy array. Save it as CSV.`);
    return { text: text.replace(/\r\n?/g, '\n'), encoding };
  }
  throw new InputError(`${name} is not valid ${known} text. Choose another encoding, or save it as UTF-8.`);
}
