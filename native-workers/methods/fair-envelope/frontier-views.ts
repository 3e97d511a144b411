// The frontier of error against unfairness.
import { formatNumber } from '../../../src-shared/format.ts';
import type { Series, View } from '../../../src-shared/views.ts';
import { sentences } from '../../../src-shared/wording.ts';
import { finiteList } from '../../views/cells.ts';
import { plot } from '../../views/choice.ts';
import { type FairOptions, MEASURE_LABELS } from './options.ts';
import type { FairValues } from './results.ts';

export interface FrontierCurve {
  readonly name: string;
  readonly parity: ArrayLike<number>;
  readonly mse: ArrayLike<number>;
}

/** Positions in the palette of colours that show on top of each other. */
const COLORS = [0, 7, 1, 2];

/** Curves that lie within this share of an axis cannot be told apart in a plot. */
const SAME = 0.005;

/** Three digits, with rounding error shown as the 0 that it is. */
export const short = (value: number): string => formatNumber(Math.abs(value) < 1e-12 ? 0 : value, 3);
export const penaltyText = (lambda: number): string => (Number.isFinite(lambda) ? short(lambda) : '∞');

/** Every step of the slider is computed with the fit, so moving it costs nothing.  */
export function frontierSlider(
  options: FairOptions,
  values: FairValues,
  ownName: string,
  rivals: readonly FrontierCurve[] = [],
): View {
  const { frontier } = values;
  const stops = frontier.budget.map((budget, k) => ({
    name: `r = ${budget}`,
    wanted: { unfairness: budget, lambda: 'auto' } as Record<string, unknown> | undefined,
    lambda: frontier.lambda[k],
    mse: frontier.mse[k],
    parity: frontier.parity[k],
  }));
  const given = options.lambda === 'auto';
  const own = {
    name: given ? `r = ${options.unfairness} (this fit)` : `λ = ${options.lambda} (this fit)`,
    wanted: undefined,
    lambda: values.lambda,
    mse: values.mse,
    parity: values.unfairness.parity,
  };
  const initial = given
    ? frontier.budget.filter((budget) => budget < options.unfairness).length
    : stops.filter(({ lambda }) => lambda > values.lambda).length;
  stops.splice(initial, Number(given && frontier.budget.includes(options.unfairness)), own);
  const heldOut = frontier.cvMse &&
    frontier.cvParity && { name: 'Held out', mse: frontier.cvMse, parity: frontier.cvParity };
  const fitted = {
    name: ownName,
    parity: stops.map(({ parity }) => parity),
    mse: stops.map(({ mse }) => mse),
  };
  const isFitted = ({ parity, mse }: FrontierCurve): boolean =>
    frontier.mse.every(
      (error, k) =>
        Math.abs(mse[k] - error) <= SAME * frontier.mse[0] &&
        Math.abs(parity[k] - frontier.parity[k]) <= SAME * Math.max(...frontier.parity),
    );
  const [alike, apart] = [true, false].map((is) => rivals.filter((rival) => isFitted(rival) === is));
  // Curves often coincide, so the broad one lies at the bottom and the broken ones on top.
  const lineOf = ({ name, parity, mse }: FrontierCurve, stroke: Series['stroke']): Series => ({
    name,
    mark: 'line',
    x: Array.from(parity),
    y: finiteList(mse),
    stroke,
  });
  const lines = [
    lineOf(fitted, 'broad'),
    ...(heldOut ? [lineOf(heldOut, 'solid')] : []),
    ...apart.map((rival, k) => lineOf(rival, k === 0 ? 'dashed' : 'dotted')),
  ].map((line, k) => ({ ...line, color: COLORS[k] }));
  const title = 'Error against unfairness';
  const choices = stops.map(({ name, wanted, lambda, mse, parity }) => ({
    name,
    options: wanted,
    plot: plot(
      {
        id: 'frontier-plot',
        title: `${title}: ${name}`,
        note: `At ${name} the error is ${short(mse)}, parity is ${short(parity)} and λ is ${penaltyText(lambda)}.`,
      },
      {
        x: { label: 'Parity: R² of the fit on the sensitive attributes', includeZero: true },
        y: { label: 'Mean squared error' },
        series: [...lines, { name: 'This budget', mark: 'points', x: [parity], y: [mse], color: 0 }],
        guides: [
          { axis: 'x', at: parity },
          { axis: 'y', at: mse },
        ],
        wide: true,
      },
    ),
  }));
  const note = sentences(
    'Lower and further left is better.',
    ...alike.map(({ name }) => `The curve “${name}” lies on the broad one, and is not drawn.`),
    'The other results stay at the fitted budget.',
  );
  return {
    kind: 'choice',
    id: 'frontier-plot',
    title,
    note,
    label: 'Budget',
    slider: true,
    initial,
    choices,
  };
}

export function budgetPlot({ definition }: FairOptions, { frontier }: FairValues): View {
  const line = (name: string, y?: ArrayLike<number>, stroke: Series['stroke'] = 'broad'): Series[] =>
    y ? [{ name, mark: 'line', stroke, x: frontier.budget, y: finiteList(y) }] : [];
  return plot(
    {
      id: 'budget',
      title: 'Reached against requested',
      note: 'Above the dashed line, a measure exceeds the budget.',
    },
    {
      x: { label: 'Budget r', percent: true },
      y: { label: 'Unfairness', includeZero: true, percent: true },
      series: [
        ...line(MEASURE_LABELS[definition], frontier[definition]),
        ...(definition === 'parity' ? [] : line('Parity', frontier.parity)),
        ...line('Parity, held out', frontier.cvParity, 'solid'),
        { name: 'Budget', mark: 'reference', x: [0, 1], y: [0, 1] },
      ],
    },
  );
}
