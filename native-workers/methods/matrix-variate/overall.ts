import type { OverallTest } from '../../definition/chance.ts';
import { copy } from '../../linalg/matrix.ts';
import { center } from '../../linalg/moments.ts';
import { asRows, asStack, multiplyModes } from '../../linalg/tensor.ts';
import { lowestBy } from '../../linalg/vector.ts';
import type { ArraySample } from '../../models/tensor-envelope/index.ts';
import type { Run } from '../../resample/run.ts';
import { flipFlop } from '../../stats/flip-flop.ts';
import { correlationTest, linearRelationTest } from '../../stats/overall-test.ts';
import { errorsOf, inverseOfRoot } from '../../stats/separable.ts';

/** Up to this many cells, and with two rows for each variable, Pillai's test is quick and has power. */
const MOST_FOR_PILLAI = 500;
/** Any whitening that ignores x keeps the test exact, so a rough one will do. */
const ROUGHLY = 0.1;

/**
 * An effect along the noisy patterns shows in the cells themselves, and one along the quiet patterns only once they
 * are whitened. Both are tested, and the smaller p is doubled.
 */
export function arrayRelationTest({ X, Y, shape }: ArraySample, run: Run): OverallTest {
  const [x, y] = [X, Y].map((block) => center(block).centered);
  const variables = X.cols + Y.cols;
  if (variables <= MOST_FOR_PILLAI && X.rows >= 2 * variables) return linearRelationTest(x, y, run);
  const { roots } = flipFlop(errorsOf(copy(y), shape), { tolerance: ROUGHLY });
  const whitened = asRows(multiplyModes(asStack(y, shape), roots.map(inverseOfRoot)));
  const { test, pValue, ...rest } = lowestBy(
    [y, whitened].map((cells) => correlationTest(x, cells, run)),
    (one) => one.pValue,
  );
  return {
    ...rest,
    test: `${test}, on the cells and on their whitened form`,
    pValue: Math.min(2 * pValue, 1),
  };
}
