import { glmEnvelope } from './glm-envelope.ts';
import { ols } from './ols.ts';
import { partialEnvelope } from './partial-envelope.ts';
import { pcr } from './pcr.ts';
import { predictorEnvelope } from './predictor-envelope.ts';
import { responseEnvelope } from './response-envelope.ts';
import { simpls } from './simpls.ts';
import { simultaneousEnvelope } from './simultaneous-envelope.ts';

export const methods = [
  responseEnvelope,
  predictorEnvelope,
  partialEnvelope,
  simultaneousEnvelope,
  glmEnvelope,
  simpls,
  pcr,
  ols,
];
