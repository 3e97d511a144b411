import type { Method } from './definition/define-method.ts';
import { glmEnvelope } from './envelopes/glm-envelope.ts';
import { ols } from './envelopes/ols.ts';
import { partialEnvelope } from './envelopes/partial-envelope.ts';
import { pcr } from './envelopes/pcr.ts';
import { predictorEnvelope } from './envelopes/predictor-envelope.ts';
import { responseEnvelope } from './envelopes/response-envelope.ts';
import { simpls } from './envelopes/simpls.ts';
import { simultaneousEnvelope } from './envelopes/simultaneous-envelope.ts';

/** In the order in which they are offered. A line here gives a method its form, help, docs and common tests. */
export const METHODS: readonly Method[] = [
  responseEnvelope,
  predictorEnvelope,
  partialEnvelope,
  simultaneousEnvelope,
  glmEnvelope,
  simpls,
  pcr,
  ols,
];
