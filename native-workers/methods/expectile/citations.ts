export const CITATIONS = {
  regression:
    'Newey, W. K. and Powell, J. L. (1987). Asymmetric least squares estimation and testing. Econometrica 55, 819–847.',
  envelope:
    'Chen, T., Su, Z., Yang, Y. and Ding, S. (2020). Efficient estimation in expectile regression using envelope models. Electronic Journal of Statistics 14, 143–173.',
};
