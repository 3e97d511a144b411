# Prints the best of several times in seconds: "kernels SIZE" for a product, a Cholesky factor and a symmetric
# eigendecomposition, after the path of the BLAS; "pls ROWS PREDICTORS RESPONSES FOLDS COMPONENTS" for
# cross-validated SIMPLS.
given <- commandArgs(TRUE)
sizes <- as.integer(given[-1])
best <- function(work) {
  min(replicate(if (given[1] == "kernels") 15 else 5, {
    started <- Sys.time()
    work()
    as.numeric(Sys.time() - started, units = "secs")
  }))
}

set.seed(1)
if (given[1] == "kernels") {
  options(matprod = "blas")
  a <- matrix(rnorm(sizes^2), sizes)
  s <- crossprod(a)
  times <- c(best(function() a %*% s), best(function() chol(s)), best(function() eigen(s, symmetric = TRUE)))
  cat(extSoftVersion()[["BLAS"]], times, sep = "\n")
} else {
  x <- matrix(rnorm(sizes[1] * sizes[2]), sizes[1])
  y <- x[, seq_len(sizes[3])] + rnorm(sizes[1] * sizes[3])
  cat(best(function() pls::plsr(y ~ x, ncomp = sizes[5], method = "simpls", validation = "CV", segments = sizes[4])))
}
