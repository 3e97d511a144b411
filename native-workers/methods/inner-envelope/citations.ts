export const CITATIONS = {
  normal:
    'Su, Z. and Cook, R. D. (2012). Inner envelopes: efficient estimation in multivariate linear regression. Biometrika 99, 687–702.',
  semiparametric:
    'Ma, L., Kang, H. and Liu, L. Semiparametric efficient dimension reduction in multivariate regression with an inner envelope. Preprint.',
} as const;
