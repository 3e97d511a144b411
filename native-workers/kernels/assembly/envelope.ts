// f(G) = log|GᵀMG| + log|GᵀVG| for a diagonal M and an orthonormal m × u G, with its derivatives on the Grassmann
// manifold. Each function relies on the one before, whose results stay in memory; so this needs an instance to itself.
import { cholesky } from './cholesky';
import { accumulate, crossProduct, invertLower, multiply } from './dense';
import { eigenSpace, symmetricEigen } from './eigen';
import { gemm, product } from './gemm';
import { projectOut } from './grassmann';
import { at, axpy, copy, dot, get, scale, set } from './vector';

/** The share of the Hessian's −4Z that the preconditioner leaves out, so that it stays definite away from a minimum. */
const DAMPING = 0.03;

/** One of the two terms log|A|, with A = GᵀKG and K being M or V. */
@unmanaged
class Term {
  /** K G, and later its part orthogonal to G, which is C A. */
  leak: usize;
  /** C = K G A⁻¹ − G: half the term's gradient. */
  slope: usize;
  inner: usize;
  /** L with L Lᵀ = A */
  root: usize;
  inverseRoot: usize;
  inverse: usize;
}

const inM = changetype<Term>(memory.data(offsetof<Term>()));
const inV = changetype<Term>(memory.data(offsetof<Term>()));
let m = 0;
let u = 0;
let mu: usize = 0;
let V: usize = 0;
let G: usize = 0;
let W: usize = 0;
let transposedW: usize = 0;
let weights: usize = 0;
let tall: usize = 0;
let square: usize = 0;
let free: usize = 0;

function reserve(length: i32): usize {
  const start = free;
  free = at(free, (length + 3) & -4);
  return start;
}

function layOutTerm(term: Term): void {
  term.leak = reserve(m * u);
  term.slope = reserve(m * u);
  term.inner = reserve(u * u);
  term.root = reserve(u * u);
  term.inverseRoot = reserve(u * u);
  term.inverse = reserve(u * u);
}

/** Takes the addresses of the diagonal of M, of V and of G. Returns the end of the space that it needs from `work` on. */
export function envelopeLayout(
  size: i32,
  dimension: i32,
  ofM: usize,
  ofV: usize,
  ofG: usize,
  work: usize,
): usize {
  m = size;
  u = dimension;
  mu = ofM;
  V = ofV;
  G = ofG;
  free = work;
  layOutTerm(inM);
  layOutTerm(inV);
  W = reserve(u * u);
  transposedW = reserve(u * u);
  square = reserve(u * u);
  weights = reserve(m * u);
  tall = reserve(m * u);
  return at(free, eigenSpace(u) + 2 * u);
}

function timesM(z: usize, out: usize): void {
  for (let j = 0; j < m; j++) {
    const factor = get(mu, j);
    for (let i = j * u; i < (j + 1) * u; i++) set(out, i, factor * get(z, i));
  }
}

function logDeterminant(term: Term): f64 {
  crossProduct(u, u, m, G, term.leak, term.inner);
  copy(u * u, term.inner, term.root);
  if (cholesky(u, term.root) >= 0) return Infinity;
  let total = 0.0;
  for (let k = 0; k < u; k++) total += Math.log(get(term.root, k * (u + 1)));
  return 2 * total;
}

/** Infinity where it is not defined. */
export function envelopeCost(): f64 {
  timesM(G, inM.leak);
  multiply(m, u, m, V, G, inV.leak);
  return logDeterminant(inM) + logDeterminant(inV);
}

function differentiate(term: Term): void {
  invertLower(u, term.root, term.inverseRoot);
  product(u, u, u, term.inverseRoot, 1, u, term.inverseRoot, u, 1, term.inverse, u, true);
  multiply(m, u, u, term.leak, term.inverse, term.slope);
  axpy(m * u, -1, G, term.slope);
  multiply(m, u, u, term.slope, term.inner, term.leak);
}

/**
 * Row j of R → R_j {2(M_jj A⁻¹ + V_jj B⁻¹) − 4I}⁻¹, the inverse of the Hessian's diagonal blocks. With WᵀA⁻¹W = I and
 * WᵀB⁻¹W = diag(s), every block is diagonal at once, but for the −4I, whose diagonal is used. That term nearly cancels
 * the rest where a material and an immaterial variance are alike; without it such fits take three times the products.
 */
function buildPreconditioner(): bool {
  const s = free;
  const lengths = at(s, u);
  multiply(u, u, u, inV.inverseRoot, inM.root, W);
  crossProduct(u, u, u, W, W, square);
  if (!symmetricEigen(u, square, s, at(lengths, u))) return false;
  multiply(u, u, u, inM.root, square, W);
  for (let k = 0; k < u; k++) {
    const column = at(transposedW, k * u);
    for (let i = 0; i < u; i++) set(column, i, get(W, i * u + k));
    set(lengths, k, 4 * (1 - DAMPING) * dot(u, column, column));
  }
  for (let j = 0; j < m; j++) {
    for (let k = 0; k < u; k++) {
      const definite = 2 * (get(mu, j) + get(V, j * (m + 1)) * abs(get(s, k)));
      const reduced = definite - get(lengths, k);
      set(weights, j * u + k, 1 / select(reduced, DAMPING * definite, reduced > DAMPING * definite));
    }
  }
  return true;
}

/** Once after `envelopeCost`. Returns 0 if the preconditioner cannot be built. */
export function envelopeGradient(out: usize): bool {
  differentiate(inM);
  differentiate(inV);
  copy(m * u, inM.slope, out);
  axpy(m * u, 1, inV.slope, out);
  scale(m * u, 2, out);
  return buildPreconditioner();
}

/** Adds 2{(K Z − K G A⁻¹ GᵀK Z) A⁻¹ − C ZᵀC}, up to a part along G. `tall` holds K Z. */
function addCurvature(term: Term, z: usize, out: usize): void {
  crossProduct(u, u, m, term.slope, z, square);
  accumulate(m, u, u, -1, term.leak, square, tall);
  accumulate(m, u, u, 2, tall, term.inverse, out);
  gemm(m, u, u, -2, term.slope, u, 1, square, 1, u, out, u, false);
}

/** The Hessian times a tangent Z. */
export function envelopeHessian(z: usize, out: usize): void {
  copy(m * u, z, out);
  scale(m * u, -4, out);
  timesM(z, tall);
  addCurvature(inM, z, out);
  multiply(m, u, m, V, z, tall);
  addCurvature(inV, z, out);
  projectOut(m, u, u, G, out, square);
}

/** With `tangent`, the result is projected. */
export function envelopePrecondition(r: usize, out: usize, tangent: bool): void {
  multiply(m, u, u, r, W, tall);
  for (let i = 0; i < m * u; i += 2) {
    v128.store(at(tall, i), f64x2.mul(v128.load(at(tall, i)), v128.load(at(weights, i))));
  }
  multiply(m, u, u, tall, transposedW, out);
  if (tangent) projectOut(m, u, u, G, out, square);
}
