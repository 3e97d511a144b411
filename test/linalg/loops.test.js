import { expect, test } from 'vitest';
import { agree, plainLoops, wideLoops } from '../../native-workers/kernels/loops.ts';

test('the wide loops give the results of the plain ones to the bit', () => {
  expect(agree(plainLoops(), wideLoops())).toBe(true);
});

const plain = plainLoops();
const names = Object.keys(plain(new WebAssembly.Memory({ initial: 1 }))).filter(
  (name) => name !== 'memory' && !name.endsWith('InHalves'),
);

test.each(names)('a build whose %s stops short is not trusted', (name) => {
  const faulty = (memory) => {
    const loops = plain(memory);
    return { ...loops, [name]: (count, ...rest) => loops[name](count - 4, ...rest) };
  };
  expect(agree(plain, faulty)).toBe(false);
});
