import { expect, test } from 'vitest';
import { Random } from '../../native-workers/resample/random.ts';
import { innerModel, PLAIN } from '../../validation/models/inner.ts';
import { fit } from '../support/fit.js';

test('inner-envelope warns only when S1 can be exchanged with S2 at little cost', async () => {
  const warningsOn = async (design) =>
    (await fit('inner-envelope', innerModel(design).draw(Random.fromSeed(1), 500), { u: 1 })).warnings.join();
  expect(await warningsOn(PLAIN)).toBe('');
  // With no tie, the error of S2 stands alone as well.
  expect(await warningsOn({ ...PLAIN, tie: 0, own: 2 })).toContain('fits almost as well');
});
