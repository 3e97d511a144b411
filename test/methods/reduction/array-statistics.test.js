import { test } from 'vitest';
import { cholesky } from '../../../native-workers/linalg/cholesky.ts';
import { addScaled } from '../../../native-workers/linalg/elementwise.ts';
import { columnNorms, rowNorms, traceOf } from '../../../native-workers/linalg/matrices.ts';
import { asMatrix, identity, row, selectRows } from '../../../native-workers/linalg/matrix.ts';
import { crossProduct, matrixTimesVector } from '../../../native-workers/linalg/multiply.ts';
import {
  asRows,
  asStack,
  modeCrossProduct,
  multiplyModes,
  sizeOf,
} from '../../../native-workers/linalg/tensor.ts';
import { indexOfMax, norm, range } from '../../../native-workers/linalg/vector.ts';
import { arrayStatistics } from '../../../native-workers/models/reduction/relation/array-statistics.ts';
import { Random } from '../../../native-workers/resample/random.ts';
import { inverseOfRoot } from '../../../native-workers/stats/separable.ts';
import { standardize } from '../../../native-workers/stats/standardize.ts';
import { expectClose } from '../../support/numeric.js';

test.each([[[6, 5, 3]], [[90, 24]]])(
  'the statistics for arrays of %j are those of the whitened data',
  (shape) => {
    const random = Random.fromSeed(1);
    const X = random.normalMatrix(50, sizeOf(shape));
    const rows = random.permutation(50).slice(0, 41);
    const [level, shapes] = [random.normalMatrix(41, 3), random.normalMatrix(41, 2)];
    const orders = range(0, 14).map(() => random.permutation(41));

    const Z = standardize(selectRows(X, rows), true).X;
    const whiteners = shape.map((length, k) => {
      const S = modeCrossProduct(asStack(Z, shape), k + 1);
      return inverseOfRoot(cholesky(addScaled(S, (0.05 * traceOf(S)) / length, identity(length))));
    });
    const white = asRows(multiplyModes(asStack(Z, shape), whiteners));
    const ofLevel = orders.map((order) => {
      const [C, D] = [Z, white].map((cells) => crossProduct(selectRows(level, order), cells));
      const A = asMatrix(D.data.length / shape.at(-1), shape.at(-1), D.data);
      const step = (v) => matrixTimesVector(crossProduct(A), v).map((value) => value / norm(v));
      const leading = Math.sqrt(norm(step(step(step(row(A, indexOfMax(rowNorms(A))))))));
      return [Math.max(...columnNorms(C)), norm(C.data), norm(D.data), leading];
    });
    const ofShapes = orders.map((order) => [norm(crossProduct(selectRows(shapes, order), white).data)]);

    const found = arrayStatistics({ X, rows }, { shape, level, shapes }, orders);
    for (const k of range(0, 4)) {
      expectClose(
        found[0].map((all) => all[k]),
        ofLevel.map((all) => all[k]),
      );
    }
    expectClose(found[1], ofShapes);
  },
);
