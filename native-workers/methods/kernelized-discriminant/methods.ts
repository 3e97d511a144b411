import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import { COPIES_CORRECTION } from '../../stats/copies.ts';
import { fitKlda } from './klda-fit.ts';
import { predictKlda } from './klda-model.ts';
import { fitLda, predictLda } from './lda-fit.ts';
import { kldaOptions, kldaRoles, ldaOptions, ldaRoles } from './options.ts';
import { kldaResults, ldaResults } from './results.ts';
import { assessKlda, kldaDashboard } from './views/klda.ts';
import { assessLda, ldaDashboard } from './views/lda.ts';

const group = GROUPS.discriminant;

const klda = defineMethod({
  id: 'klda',
  title: 'Kernelized discriminant analysis',
  memory: { fit: { n: 120, np: 5, p: 38, pp: 11 }, views: {} },
  keywords: ['multi-label classification', 'kernel', 'group lasso', 'variable selection'],
  needs: { classes: true, wide: ['x'] },
  group,
  question:
    'Which combination of labels does an observation have, even one never seen in training, and which variables tell?',
  citation: [
    'Jin, Y., Zhang, X. and Molstad, A. J. (2025). Kernelized discriminant analysis for joint modeling of multivariate categorical responses. Journal of Computational and Graphical Statistics. doi:10.1080/10618600.2025.2526412.',
  ],
  roles: kldaRoles,
  options: kldaOptions,
  results: kldaResults,
  corrections: [
    {
      since: '0.2.0',
      what: 'More than 500 predictors that outnumber the rows are screened before the fit.',
      former: { screen: 0 },
    },
    COPIES_CORRECTION,
  ],
  fit: fitKlda,
  predict: predictKlda,
  views: kldaDashboard,
  assess: assessKlda,
});

const lda = defineMethod({
  id: 'lda',
  title: 'Linear discriminant analysis',
  memory: { fit: { n: 36, np: 2, p: 400, pp: 4.5 }, views: { n: 62 } },
  keywords: ['classification', 'Fisher', 'canonical variates', 'CVA', 'discriminant function'],
  needs: { classes: true, wide: ['x'] },
  group,
  question: 'What does the classical linear rule achieve, for one label or several?',
  citation: [
    'Fisher, R. A. (1936). The use of multiple measurements in taxonomic problems. Annals of Eugenics 7, 179–188.',
  ],
  roles: ldaRoles,
  options: ldaOptions,
  results: ldaResults,
  corrections: [COPIES_CORRECTION],
  fit: fitLda,
  predict: predictLda,
  views: ldaDashboard,
  assess: assessLda,
});

export const methods = [klda, lda];
