import { formatNumber } from '../../../../src-shared/format.ts';
import { counted, listed, sentences } from '../../../../src-shared/wording.ts';
import { shapeText } from '../../../definition/cells.ts';
import { couldBeChance, type OverallTest } from '../../../definition/chance.ts';
import { describeFolds, type FoldOptions } from '../../../definition/common-options.ts';
import type { DashboardDraft } from '../../../definition/define-method.ts';
import type { Mode, Variables } from '../../../definition/variables.ts';
import type { Matrix } from '../../../linalg/matrix.ts';
import {
  type DashboardParts,
  type ForwardRule,
  linearRuleSentence,
  type ScoredRows,
  scoresTable,
  type Stability,
  stabilityFigures,
  stabilitySentence,
  stabilityViews,
  summaryPlots,
} from '../../../models/reduction/index.ts';
import { type Roc, rocPlot } from '../../../views/classification.ts';
import type { BinaryCoding } from './binary.ts';

/** What a method needs besides its values to describe itself. */
export interface Context {
  readonly modes: readonly Mode[];
  readonly names: readonly string[];
  readonly basis: Matrix;
}

/** Here `finding` is the summary's second sentence. */
export type ArrayDashboardParts = DashboardParts;

interface Frame {
  readonly title: string;
  readonly x: Variables;
  readonly rows: ScoredRows;
  readonly options: FoldOptions & { readonly prescreen?: 'none' | number[] };
  readonly coding: BinaryCoding | null;
  readonly rule: ForwardRule | null;
  readonly roc: Roc | undefined;
  readonly aucP: number | undefined;
  /** Absent where the directions ignore the response. */
  readonly overall: OverallTest | undefined;
  readonly bootstrap: Stability | undefined;
}

export function arrayDashboard(
  { title, x, rows, options, coding, rule, roc, aucP, overall, bootstrap }: Frame,
  account: ArrayDashboardParts,
): DashboardDraft {
  const { scores, response } = rows;
  const arrays =
    x.shape.length > 1 ? `${shapeText(x.shape)} array` : `row of ${counted(x.shape[0], 'variable')}`;
  const validation = describeFolds(scores.rows, options);
  const rocNote = `Held-out probabilities of "${response?.classes?.[1]}", pooled over ${validation}.`;
  const doubt = aucP !== undefined && aucP > 0.05 ? ', which is not clearly above the 0.5 of guessing' : '';
  return {
    summary: sentences(
      roc
        ? `From ${counted(scores.cols, 'score')} of each ${arrays}, ${listed(response?.names ?? [])} is predicted${response?.classes ? ` (${response.classes.join(' or ')})` : ''} with an area under the ROC curve of ${formatNumber(roc.area, 3)} on held-out rows${doubt}.`
        : `Each ${arrays} is reduced to ${counted(scores.cols, 'score')}${overall && response ? `, to describe ${listed(response.names)}` : ''}.`,
      !couldBeChance(overall) && account.finding,
    ),
    figures: [
      ...(account.figures ?? []),
      ...(roc
        ? [
            {
              label: 'Cross-validated AUC',
              value: formatNumber(roc.area, 3),
              note: '0.5 is chance, 1 is perfect',
            },
          ]
        : []),
      ...stabilityFigures(bootstrap),
    ],
    views: [
      ...summaryPlots(rows),
      roc && rocPlot({ id: 'roc', title: 'ROC curve', note: rocNote }, [{ name: title, roc }]),
      ...(account.plots ?? []),
      ...stabilityViews(x.names, bootstrap),
      ...(account.tables ?? []),
      scoresTable(scores, rows.rowNumbers),
    ],
    methodsParagraph: sentences(
      `${title} was fitted to ${counted(scores.rows, 'observation')}, each a ${arrays}.`,
      coding !== null &&
        String(coding) !== '0,1' &&
        `The values ${coding[0]} and ${coding[1]} were coded as 0 and 1.`,
      Array.isArray(options.prescreen) &&
        `The modes were first reduced to ${listed(options.prescreen.map(String))} principal components, which any likelihood describes.`,
      account.procedure,
      linearRuleSentence(rule),
      roc &&
        `The ROC curve pools the held-out probabilities of stratified ${validation}, with every step refitted in each fold.`,
      stabilitySentence(bootstrap),
    ),
  };
}
