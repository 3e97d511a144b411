// Components of many predictors: SIMPLS and principal components, with their cross-validation and diagnostics.
export { principalDirections, type Gram, simplsDirections } from './directions.ts';
export {
  type ComponentModel,
  componentOptions,
  type ComponentOptions,
  type ComponentValues,
  fitComponents,
  predictComponents,
  ranOutOfComponents,
} from './fit.ts';
export { crossValidateComponents } from './validation.ts';
export {
  type Calibration,
  calibrationOf,
  type Distances,
  placeNewRows,
  variableImportance,
} from './diagnostics.ts';
export {
  describePermutations,
  permutationFigures,
  permutationPlot,
  permutationResult,
  permutationSentence,
  permutationsOption,
  permutationTest,
  type PermutationTest,
} from './permutation.ts';
