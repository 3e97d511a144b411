// How the model was chosen and checked: dimensions, penalties and tests of fit.
import type { TableView, View } from '../../../../src-shared/views.ts';
import { range } from '../../../linalg/vector.ts';
import { shapeText } from '../../common/cells.ts';
import type { Mode } from '../../definition/variables.ts';
import { plot } from '../../views/choice.ts';
import { dimensionGrid } from '../../views/grids.ts';
import { table } from '../../views/tables.ts';
import { profiles } from '../../views/variable-plots.ts';
import type { MatrixValues } from '../fit.ts';
import type { EnvelopeOptions } from '../options.ts';
import type { SelectionRow } from '../selection.ts';

export function sequentialBicPlot(modes: readonly Mode[], criteria: readonly Float64Array[]): View {
  return plot(
    {
      id: 'selection-plot',
      title: 'Choice of dimensions',
      note: 'Each mode takes the lowest point of its own curve.',
    },
    {
      x: { label: 'Dimension u', scale: 'integer' },
      y: { label: '1D BIC' },
      series: criteria.map((values, k) => ({
        name: modes[k].name,
        mark: 'line-points',
        x: range(1, values.length + 1),
        y: [...values],
      })),
    },
  );
}

export function criterionViews(
  modes: readonly Mode[],
  selection: readonly SelectionRow[],
  chosen: readonly number[],
  select: EnvelopeOptions['select'],
): { grid: View | null; listing: TableView } {
  const key = select === 'cv' ? 'cvError' : select === 'aic' ? 'aic' : 'bic';
  const criteria = selection.map((row) => row[key] ?? NaN);
  const offset = select === 'cv' ? 0 : Math.min(...criteria);
  const valueLabel = select === 'cv' ? 'Held-out squared error' : `${key.toUpperCase()} above the best`;
  const trials = selection.map(({ u }, i) => ({ u, value: criteria[i] - offset }));
  const figures = (name: Exclude<keyof SelectionRow, 'u'>): number[] | null =>
    selection[0][name] === undefined ? null : selection.map((row) => row[name] ?? NaN);
  const listing = table(
    {
      id: 'selection',
      title: 'Dimensions tried',
      note: 'Only the leading few were refitted from every start, so other likelihoods may be slightly low.',
      markedRow: selection.findIndex(({ u }) => String(u) === String(chosen)),
      detail: true,
    },
    [{ label: 'u', values: selection.map(({ u }) => shapeText(u)) }],
    [
      { label: 'Log-likelihood', values: figures('logLik'), format: 'fixed' },
      { label: 'AIC', values: figures('aic'), format: 'fixed' },
      { label: 'BIC', values: figures('bic'), format: 'fixed' },
      { label: 'Held-out squared error', values: figures('cvError') },
    ],
  );
  return {
    grid: dimensionGrid({ modes, trials, chosen, valueLabel, note: `${valueLabel}; lower is better.` }),
    listing,
  };
}

/** BIC and the number of slices kept, along the last scan of each penalty. */
export function pathPlots(modes: readonly Mode[], { path = [], lambda = [] }: MatrixValues): View[] {
  const last = path.at(-1)?.scan ?? 0;
  const varied = last > 1 ? [0, 1] : range(0, last);
  return varied.flatMap((k) => {
    const points = path.filter(({ scan }) => scan === (last > 1 ? last - 1 + k : 1));
    const x = points.map((point) => point.lambda[k]);
    const suffix = last > 1 ? `: ${modes[k].name}` : '';
    const frame = {
      x: { label: last > 1 ? `Penalty λ${'₁₂'[k]}` : 'Penalty λ', scale: 'log' as const },
      guides: [{ axis: 'x' as const, at: lambda[k], label: 'chosen' }],
    };
    return [
      plot(
        { id: `penalty-bic-${k + 1}`, title: `Choice of penalty${suffix}`, note: 'Lower is better.' },
        {
          ...frame,
          y: { label: 'BIC' },
          series: [{ name: 'BIC', mark: 'line-points', x, y: points.map(({ bic }) => bic) }],
        },
      ),
      plot(
        { id: `penalty-path-${k + 1}`, title: `Slices kept${suffix}` },
        {
          ...frame,
          y: { label: 'Slices that respond', scale: 'integer', includeZero: true },
          series: modes.map(({ name }, l) => ({
            name,
            mark: 'line-points',
            x,
            y: points.map(({ active }) => active[l]),
          })),
        },
      ),
    ];
  });
}

export function frequencyPlots(modes: readonly Mode[], { selectionFrequency = [] }: MatrixValues): View[] {
  return selectionFrequency.map((values, k) => {
    const { name, labels } = modes[k];
    const body = profiles(name, labels, 'Resamples that keep it', [{ name: 'Selected', values }]);
    return plot(
      { id: `selection-frequency-${k + 1}`, title: `Stability of the selection: ${name}` },
      {
        ...body,
        y: { ...body.y, percent: true },
        series: [{ ...body.series[0], mark: 'bars' }],
        wide: false,
      },
    );
  });
}

const TEST_NAMES = {
  covariance: 'The covariance is separable',
  coefficients: 'The mean has this structure',
  joint: 'Both',
} as const;

export function fitTestTables({ fitTests, models }: MatrixValues): TableView[] {
  if (!fitTests || !models) return [];
  const tests = Object.entries(TEST_NAMES).flatMap(([key, name]) => {
    const test = fitTests[key as keyof typeof TEST_NAMES];
    return test ? [{ name, ...test }] : [];
  });
  const ofTests = table(
    {
      id: 'fit-tests',
      title: 'Tests of fit',
      note: 'A small p speaks against the hypothesis. p comes from the corrected statistic, since the raw one rejects too often.',
    },
    [{ label: 'Hypothesis', values: tests.map(({ name }) => name) }],
    [
      { label: 'Raw χ²', values: tests.map(({ statistic }) => statistic), format: 'fixed' },
      { label: 'Corrected χ²', values: tests.map(({ corrected }) => corrected), format: 'fixed' },
      { label: 'df', values: tests.map(({ df }) => df), format: 'integer' },
      { label: 'p', values: tests.map(({ pValue }) => pValue), format: 'p' },
    ],
  );
  const ofModels = table(
    {
      id: 'models',
      title: 'Models compared',
      note: 'Those that these data can fit. Lower AIC and BIC are better.',
      markedRow: 0,
    },
    [{ label: 'Model', values: models.map(({ model }) => model) }],
    [
      { label: 'Parameters', values: models.map(({ paramCount }) => paramCount), format: 'integer' },
      { label: 'Log-likelihood', values: models.map(({ logLik }) => logLik), format: 'fixed' },
      { label: 'AIC', values: models.map(({ aic }) => aic), format: 'fixed' },
      { label: 'BIC', values: models.map(({ bic }) => bic), format: 'fixed' },
    ],
  );
  return tests.length > 0 ? [ofTests, ofModels] : [ofModels];
}
