const [PLUS, MINUS, ZERO, NINE, LOWER_E, UPPER_E] = Buffer.from('+-09eE');
/** Every whole number of this many digits, and every power of ten in the list, is exact in a float64. */
const EXACT_DIGITS = 15;
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/**
 * The number in bytes `start` to `end`, correctly rounded: one product or quotient of two exact numbers is.
 * NaN for anything but sign, digits, `mark` and exponent, and for digits that may be a code, such as "007".
 */
export function parsePlainNumber(bytes: Buffer, start: number, end: number, mark: number): number {
  if (start === end) return NaN;
  const sign = bytes[start] === MINUS ? -1 : 1;
  const first = sign < 0 || bytes[start] === PLUS ? start + 1 : start;
  let mantissa = 0;
  let markAt = -1;
  let at = first;
  for (; at < end; at++) {
    const byte = bytes[at];
    if (byte >= ZERO && byte <= NINE) mantissa = mantissa * 10 + (byte - ZERO);
    else if (byte === mark && markAt < 0) markAt = at;
    else break;
  }
  const digits = at - first - (markAt < 0 ? 0 : 1);
  if (digits === 0) return NaN;
  if (markAt < 0 && at === end && (digits > EXACT_DIGITS || (digits > 1 && bytes[first] === ZERO))) {
    return NaN;
  }

  let power = markAt < 0 ? 0 : markAt + 1 - at;
  if (at < end) {
    if (bytes[at] !== LOWER_E && bytes[at] !== UPPER_E) return NaN;
    const direction = ++at < end && bytes[at] === MINUS ? -1 : 1;
    if (at < end && (direction < 0 || bytes[at] === PLUS)) at++;
    if (at === end) return NaN;
    let exponent = 0;
    for (; at < end; at++) {
      if (bytes[at] < ZERO || bytes[at] > NINE) return NaN;
      exponent = exponent * 10 + (bytes[at] - ZERO);
    }
    power += direction * exponent;
  }
  if (mantissa > Number.MAX_SAFE_INTEGER || Math.abs(power) >= POWERS.length) {
    return Number(bytes.toString('latin1', start, end).replace(',', '.'));
  }
  return sign * (power < 0 ? mantissa / POWERS[-power] : mantissa * POWERS[power]);
}
