/** A decomposition met a matrix that it cannot handle: singular, indefinite or not finite. */
export class NumericalError extends Error {
  override readonly name = 'NumericalError';
}
