// What sufficient dimension reductions share: the response, the basis, the rule on the scores, and their views.
export { CONSTANT_LEFT_OUT, normalizeBasis, type Projection, scoresOf, unlessHuge } from './basis.ts';
export type { DashboardParts } from './dashboard-parts.ts';
export {
  applyForward,
  FORWARD_RULE,
  type ForwardRule,
  forwardRule,
  linearRuleSentence,
  predictByOption,
  predictForward,
  predictionOf,
  type ReductionModel,
} from './forward.ts';
export { deviationsOf, principalComponents, principalScores } from './principal-components.ts';
export { mostCorrelated } from './relation/direct-tests.ts';
export { responseColumns, whitened } from './relation/features.ts';
export { relationTest, type Signal } from './relation/relation-test.ts';
export {
  classIndicators,
  codeOptionalResponse,
  codeResponse,
  flatPredictors,
  kindOf,
  oneResponse,
  onRows,
  optionalResponse,
  type Response,
  responseOption,
  severalResponses,
} from './response.ts';
export { reductionResults, sliceSizesResult, stabilityResult, UNLESS_HUGE } from './results.ts';
export { distinctValues, rankShares, sliceRows, slicesOption, weightedSliceMeans } from './slices.ts';
export { defineStability, spanDistance, type Stability, stabilityOption } from './stability.ts';
export { type ScoredRows, summaryPlots } from './summary-plots.ts';
export {
  leadingPredictorsSentence,
  loadingViews,
  scoresTable,
  screePlot,
  stabilityFigures,
  stabilitySentence,
  stabilityViews,
} from './views.ts';
