// The lead sentences: what the tests establish, and then what the fit did.
import { counted, formatCount, listed, sentences } from '../../../../src-shared/wording.ts';
import { cellAt, shapeText } from '../../../definition/cells.ts';
import { couldBeChance } from '../../../definition/chance.ts';
import { asRow } from '../../../linalg/matrix.ts';
import { indexOfMin, range } from '../../../linalg/vector.ts';
import { CRITERION_LABELS } from '../../../stats/criteria.ts';
import { movement, plainName } from '../../../views/findings.ts';
import { gainSentence } from '../../../views/wording.ts';
import { rejectsTooOften } from '../fit-tests.ts';
import type { Plan } from '../fit.ts';
import { conditionOf, type MatrixFit, predictorModes, predictorNames } from './maps.ts';
import { dimensionsText } from './wording.ts';

const MAX_NAMED = 3;

const capitalised = (text: string): string => `${text[0].toUpperCase()}${text.slice(1)}`;

/** The predictors and the modes of y, as the map of coefficients has them. */
function layoutOf(fit: MatrixFit) {
  const { modes } = fit.inputs.y;
  return fit.model.structure === 'concomitant'
    ? { predictors: predictorModes(fit)[0].labels, modes: modes.slice(0, 1), noun: 'row' }
    : { predictors: predictorNames(fit), modes, noun: 'cell' };
}

function discoverySentences(fit: MatrixFit, { level }: Plan): string {
  const { beta, betaOls, pValue, pAdjusted, overall, testedBy, discoveries, unreducedDiscoveries } =
    fit.values;
  if (!overall) return 'No tests were computed, so nothing here establishes an effect.';
  if (!beta || !pValue || !pAdjusted) return 'No single cell was tested.';
  const { predictors, modes, noun } = layoutOf(fit);
  const size = beta.data.length / predictors.length;
  const isSignificant = (a: number, cell: number): boolean => pAdjusted.data[a * size + cell] <= level;
  const found = predictors.filter((_, a) => range(0, size).some((cell) => isSignificant(a, cell)));
  const columnOf = (predictor: string): string => plainName(fit.inputs.x, predictor);
  const subject = (names: readonly string[]): string =>
    names.length <= MAX_NAMED
      ? listed(names.map(columnOf))
      : `${formatCount(names.length)} of the predictors`;
  const rate = `at a false discovery rate of ${Number((100 * level).toPrecision(6))}%`;
  if (!discoveries) {
    const whom = predictors.length === 1 ? columnOf(predictors[0]) : 'the predictors';
    return couldBeChance(overall)
      ? `None of the ${counted(size, noun)} of the response is shown to move with ${whom}, ${rate}.`
      : `The response as a whole moves with ${whom}, but ${rate} that cannot be placed in any one of its ${counted(size, noun)}.`;
  }
  const cells = range(0, size).filter((cell) => predictors.some((_, a) => isSignificant(a, cell))).length;
  const conditions = {
    'least-squares': '',
    unreduced: `if the mean is ${fit.model.structure}, and `,
    model: `${conditionOf(fit)}, and `,
  };
  const clearest = indexOfMin(pValue.data);
  const place = cellAt(
    modes.map(({ labels }) => labels.length),
    clearest % size,
  ).map((at, k) => `${modes[k].name} = ${modes[k].labels[at]}`);
  const rises = (testedBy === 'model' ? beta : (betaOls ?? beta)).data[clearest] > 0;
  return sentences(
    capitalised(
      `${conditions[testedBy ?? 'model']}${rate}, ${formatCount(cells)} of the ${counted(size, noun)} of the response ${cells === 1 ? 'moves' : 'move'} with ${found.length > 1 ? 'one or more of ' : ''}${subject(found)}.`,
    ),
    `The clearest is the one at ${listed(place)}, which ${movement(fit.inputs.x, predictors[Math.floor(clearest / size)], rises)}.`,
    testedBy === 'model' &&
      typeof unreducedDiscoveries === 'number' &&
      `The unreduced fit makes ${counted(unreducedDiscoveries, 'discovery', 'discoveries')}, against ${formatCount(discoveries)}.`,
  );
}

function envelopeSentence(fit: MatrixFit, { reduction }: Plan): string {
  if (!reduction) return '';
  const opening =
    reduction.u === 'auto'
      ? `${CRITERION_LABELS[reduction.select].replace('1D', 'The 1D')} chose`
      : 'The envelope has';
  if (fit.values.bases?.some(({ cols }) => cols === 0)) {
    return `${opening} dimension 0, so every estimate is 0, which does not show that there is no effect.`;
  }
  return `${opening} ${dimensionsText(fit)} patterns, of the ${shapeText(fit.model.shape)} that the response has.`;
}

function sparsitySentence({ inputs: { y }, values: { activeRows, activeColumns } }: MatrixFit): string {
  if (!activeRows || !activeColumns) return '';
  if (activeRows.length === 0) return 'The fit keeps no row or column.';
  const [rows, columns] = [activeRows, activeColumns].map((active, k) => {
    const { name, labels } = y.modes[k];
    const kept = listed(
      active.map((position) => labels[position - 1]),
      6,
    );
    return `${active.length} of the ${labels.length} slices of ${name} (${kept})`;
  });
  return `The fit keeps ${rows} and ${columns}, and sets the coefficients of any others to 0.`;
}

export function summaryOf(fit: MatrixFit, plan: Plan): string {
  const { seRatio, fitTests, testedBy } = fit.values;
  const rejected = (key: 'covariance' | 'coefficients'): boolean => (fitTests?.[key]?.pValue ?? 1) < 0.05;
  const gain = gainSentence(seRatio ? asRow(seRatio.data) : null, 'the fit with no envelope');
  return sentences(
    discoverySentences(fit, plan),
    envelopeSentence(fit, plan),
    sparsitySentence(fit),
    gain && `${capitalised(conditionOf(fit))}, t${gain.slice(1)}`,
    rejected('covariance') &&
      `The data speak against a separable covariance, so ${testedBy === 'least-squares' ? 'rely on the limits and not on the standard errors' : 'prefer bootstrap errors'}.`,
    rejected('coefficients') &&
      !rejectsTooOften(fit.inputs.x.matrix) &&
      'The data speak against this structure of the mean.',
  );
}
