// The envelope of two matrices: its solver, the choice of its dimension, and the linear and generalised linear models on it.
export { fitGlmEnvelope, glmOptions, glmValues, plainGlm } from './glm/fit.ts';
export { glmLandscape } from './glm/landscape.ts';
export { type GlmModel, type GlmUncertainty, linearPredictor, predictGlm } from './glm/model.ts';
export { quadraticLoss } from './glm/objective.ts';
export { unreducedGlm } from './glm/unreduced.ts';
export { withinEnvelope } from './hypothesis.ts';
export { principalAxes, warnOfFewRows } from './inference.ts';
export {
  checkedDoubt,
  coefficientLimits,
  intervalRuleFor,
  type LimitValues,
  plausibleCandidates,
  type Unreduced,
  warnOfUnequalSpread,
} from './limits.ts';
export { checkedData, linearEstimates, type LinearInputs, NOT_IDENTIFIED } from './linear/estimates.ts';
export { linearInference } from './linear/inference.ts';
export { fitLeastSquares, type LeastSquaresValues } from './linear/least-squares.ts';
export {
  basesOf,
  chooseOneSided,
  envelopePair,
  fitOneSided,
  oneSidedLikelihood,
  type OneSidedValues,
  type Side,
  SIDE_NOUNS,
} from './linear/one-sided.ts';
export {
  type Moments,
  momentsOf,
  reducedCoefficients,
  reducedRegression,
  type ReducedRegression,
  type ReducedSide,
  residualCovarianceWithin,
} from './linear/reduced-regression.ts';
export { defineLinearBootstrap, defineLinearValidation } from './linear/resampling.ts';
export {
  chosenBy,
  type ChosenBy,
  CLEAR_RELATION,
  envelopeDimension,
  envelopeOptions,
  type EnvelopeOptions,
  fittingOptions,
  intervalRule,
  type IntervalRule,
  intervalsOption,
  maxDimensionOption,
  SELECT_WORDING,
  zeroDimensionOption,
} from './options.ts';
export {
  basisResults,
  criteriaFields,
  dimensionResults,
  errorResults,
  inDoubtResult,
  limitResults,
  linearResults,
  oneSidedResults,
  pathFields,
  predictiveResult,
  searchResults,
  testResult,
  waldFields,
  WHEN_CHOSEN,
} from './results.ts';
export {
  basesUpTo,
  chooseEnvelope,
  type EnvelopeLikelihood,
  largestDimension,
  NOT_CONVERGED,
  pathTable,
  Scan,
  type SelectionPath,
} from './selection.ts';
export { LARGE_PROBLEM, type Neighbourhood } from './solver/exchange.ts';
export {
  defaultRandomStarts,
  envelopeLandscape,
  type Landscape,
  lowestFrom,
  lowestOf,
} from './solver/landscape.ts';
export { envelopeObjective, UNDEFINED_COST } from './solver/objective.ts';
export { EnvelopeProblem } from './solver/problem.ts';
export {
  EnvelopeSearch,
  follow,
  refit,
  type SearchSettings,
  type Solution,
  solveAt,
} from './solver/search.ts';
export { topColumns } from './solver/starts.ts';
export { codedResponse, glmDiagnostics, MODEL_NAMES, PLAIN_GLM } from './views/glm.ts';
export {
  barsNote,
  exclusionSentence,
  ifDimensionIsRight,
  limitColumns,
  type Limits,
  limitsMethods,
  limitsNote,
  limitsOf,
  limitsSentence,
  markBeside,
  overlookedSentence,
} from './views/limits.ts';
export {
  basisTable,
  type Coefficients,
  coefficientTables,
  comparisonPlot,
  criteriaPlot,
  criteriaTable,
  estimatesTable,
  LEAST_SQUARES,
  type Names,
  pathColumns,
  type Reduction,
  reductionPlots,
  withPlausible,
} from './views/parts.ts';
export { geometryPlot, scoresPlot } from './views/scores.ts';
export { envelopeFigures, envelopeMethodsParagraph, opening, reductionSentence } from './views/wording.ts';
