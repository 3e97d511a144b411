// The innermost loops, in a module of their own that works in the kernels' memory. Each treats two adjacent 128-bit
// vectors alike, loading both before it stores both, which is the form that V8 can turn into 256-bit instructions.
// Pointers and strides count bytes.
export {
  multiplyPanel,
  multiplyPanelInHalves,
  multiplyNarrowPanel,
  multiplyNarrowPanelInHalves,
} from './panels';
export { rotateStrip, reflectStrip } from './strips';
export { updateAndMultiply } from './symmetric';
export { gaussianWeights } from './gaussian';
export { multiplyShortTile, multiplyTallTile, multiplyTallTileInHalves } from './floats';
export { activateUnits, stepWeights } from './units';
