import { SHARED_CITATIONS } from '../../definition/citations.ts';
import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import { predictors, responses } from '../../definition/roles.ts';
import { CITATIONS } from './citations.ts';
import { fitGroupwise, groupwiseOptions } from './groupwise/fit.ts';
import { predictGroupwise } from './groupwise/model.ts';
import { groupwiseResults } from './groupwise/results.ts';
import { groupwiseDashboard } from './groupwise/views.ts';

export const groupwiseEnvelope = defineMethod({
  id: 'groupwise-envelope',
  title: 'Groupwise envelope',
  memory: { fit: { n: 7, np: 4.5, nr: 4.5, pp: 4, rr: 42, pr: 7.5 }, views: { n: 53, nr: 2, pr: 150 } },
  keywords: ['heteroscedastic', 'unequal covariances', 'alternative to MANOVA', 'subgroups'],
  needs: { moreRowsThan: ['x', 'y'] },
  group: GROUPS.envelopes,
  question: 'What are each group’s means or slopes, when the groups differ in spread as well?',
  citation: [
    CITATIONS.groupwise,
    CITATIONS.heteroscedastic,
    CITATIONS.unequalCovariances,
    SHARED_CITATIONS.pratt,
  ],
  basisOf: 'y',
  roles: {
    x: {
      ...predictors,
      min: 0,
      help: 'Each group gets its own slopes on these. Leave them out to compare the groups’ means.',
    },
    group: {
      label: 'Group',
      help: 'One column of labels. Numbers count as labels.',
      text: 'labels',
      min: 1,
      max: 1,
    },
    y: { ...responses, help: 'Numeric columns in comparable units.' },
  },
  options: groupwiseOptions,
  results: groupwiseResults,
  fit: fitGroupwise,
  predict: predictGroupwise,
  views: groupwiseDashboard,
});
