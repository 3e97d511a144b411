export const CITATIONS = {
  ridge:
    'Scutari, M., Panero, F. and Proissl, M. (2022). Achieving fairness with a simple ridge penalty. Statistics and Computing 32, 77.',
  envelope:
    'Anonymous. Achieving fairness-utility trade-off through decoupling direct and indirect bias. Manuscript under double-blind review.',
} as const;
