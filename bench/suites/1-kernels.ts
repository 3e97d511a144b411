import { Matrix as PeerMatrix } from 'ml-matrix';
import { cholesky } from '../../native-workers/linalg/cholesky.ts';
import { symmetricEigen } from '../../native-workers/linalg/eigen.ts';
import { toRows } from '../../native-workers/linalg/matrix.ts';
import { crossProduct, multiply } from '../../native-workers/linalg/multiply.ts';
import { qr } from '../../native-workers/linalg/qr.ts';
import { svd } from '../../native-workers/linalg/svd.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { formatDuration } from '../../src-shared/wording.ts';
import { bestTime, heading, report } from '../measure.ts';

const SIZE = 512;

const random = Random.fromSeed(1);
const [A, B] = [random.normalMatrix(SIZE, SIZE), random.normalMatrix(SIZE, SIZE)];
const [peerA, peerB] = [new PeerMatrix(toRows(A)), new PeerMatrix(toRows(B))];
const S = crossProduct(A);
const pace = (seconds: number): string => `${((2 * SIZE ** 3) / seconds / 1e9).toFixed(1)} GFLOP/s`;

heading(`Float64 kernels at ${SIZE} × ${SIZE}, one core, best of 5`);
const ours = await bestTime(() => multiply(A, B));
const peer = await bestTime(() => peerA.mmul(peerB));
report('GEMM', `${pace(ours)}, ${(peer / ours).toFixed(1)}x ml-matrix`);
report('GEMM in ml-matrix', pace(peer));
report('SYRK', formatDuration(await bestTime(() => crossProduct(A))));
report('Cholesky', formatDuration(await bestTime(() => cholesky(S))));
report('Pivoted QR', formatDuration(await bestTime(() => qr(A, { pivot: true }))));
report('Symmetric eigen', formatDuration(await bestTime(() => symmetricEigen(S))));
report('Thin SVD', formatDuration(await bestTime(() => svd(A))));
