export const CITATIONS = {
  matrix:
    'Ding, S. and Cook, R. D. (2018). Matrix variate regressions and envelope models. Journal of the Royal Statistical Society B 80, 387–408.',
  tensor:
    'Li, L. and Zhang, X. (2017). Parsimonious tensor response regression. Journal of the American Statistical Association 112, 1131–1146.',
} as const;
