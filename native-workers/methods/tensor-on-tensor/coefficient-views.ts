// The coefficient array and its components.
import type { DraftViews } from '../../definition/define-method.ts';
import type { Mode, Variables } from '../../definition/variables.ts';
import { scaleColumns } from '../../linalg/elementwise.ts';
import { column, transpose } from '../../linalg/matrix.ts';
import { gather, range } from '../../linalg/vector.ts';
import { arrayView, largestCell, sharedBounds } from '../../views/arrays.ts';
import { countingLabels, numbered } from '../../views/cells.ts';
import { plotForEach } from '../../views/choice.ts';
import { profiles } from '../../views/variable-plots.ts';
import { coefficientsOf, khatriRao } from './cp.ts';
import { cellsOf, restrictCells, windowOf } from './window.ts';
import type { TensorFit } from './wording.ts';

export function modesOf({ inputs: { x, y } }: TensorFit): Mode[] {
  const named = ({ modes }: Variables, role: string, noun: string): Mode[] =>
    modes.map(({ name, labels }) => ({ name: name === 'Variable' ? noun : `${name} of ${role}`, labels }));
  return [...named(x, 'x', 'Predictor'), ...named(y, 'y', 'Response')];
}

export function coefficientMaps(fit: TensorFit): DraftViews {
  const {
    model,
    options,
    values: { xFactors, yFactors, posterior },
  } = fit;
  const window = windowOf(model, xFactors && yFactors && { x: xFactors, y: yFactors });
  const cells = cellsOf(window, model);
  const scales = gather(model.yScales, cells[1]);
  const { data } = scaleColumns(coefficientsOf(restrictCells(model.cp, cells)), scales);
  const modes = modesOf(fit).map(({ name, labels }, k) => ({
    name,
    labels: window[k].map((at) => labels[at]),
  }));
  const sliced = data.length < model.xMeans.length * model.yMeans.length;
  const where = modes
    .filter(({ labels }) => labels.length === 1)
    .map(({ name, labels }) => `${name} ${labels[0]}`);
  const cut = sliced ? ` The array is so large that only its slice at ${where.join(', ')} is here.` : '';
  const layout = {
    modes,
    firstShown: model.xShape.length,
    valueLabel: 'Coefficient',
    focus: largestCell(data),
    bounds: sharedBounds(data),
  };
  const credible =
    posterior &&
    data.map((value, cell) => (posterior.lower.data[cell] * posterior.upper.data[cell] > 0 ? value : NaN));
  return [
    arrayView(
      {
        id: 'coefficient-map',
        title: 'Coefficients',
        note: `The change in a cell of y for one unit of a cell of x.${cut}`,
      },
      data,
      layout,
    ),
    credible?.some(Number.isFinite) &&
      arrayView(
        {
          id: 'credible',
          title: 'Coefficients clear of zero',
          note: `Cells whose ${Number((100 * options.level).toPrecision(6))}% credible interval holds 0 are blank. This is not adjusted for the number of cells.`,
        },
        credible,
        layout,
      ),
  ];
}

/** The patterns in x and in y, which are null unless those are images, and then the loadings. */
export function componentViews(fit: TensorFit): DraftViews {
  const { xFactors = [], yFactors = [], weights = [], posterior } = fit.values;
  if (weights.length === 0) return [];
  const modes = modesOf(fit);
  const factors = [...xFactors, ...yFactors];
  const names = numbered('Component', weights.length);
  const long = range(0, modes.length).filter((k) => factors[k].rows > 1);
  const note = `Each is of unit length.${posterior ? ' Intervals are credible ones, after matching the draws by order and sign.' : ''}`;
  const curves = long.map((k) => {
    const { name, labels } = modes[k];
    return plotForEach(
      { id: `loadings-${k + 1}`, title: `Loadings: ${name}`, note },
      'Component',
      names,
      (r) => {
        const values = column(factors[k], r);
        // Margins only ask for marks that can carry intervals, whose ends are then set.
        const body = profiles(name, labels, 'Loading', [
          { name: names[r], values, margins: posterior && values },
        ]);
        const [lower, upper] = [posterior?.factorLower, posterior?.factorUpper].map(
          (ends) => ends && [...column(ends[k], r)],
        );
        return { ...body, series: [{ ...body.series[0], lower, upper }], wide: false };
      },
    );
  });
  const roleOf = (k: number): string => (k < xFactors.length ? 'x' : 'y');
  const images = ['x', 'y'].map((role) => {
    const own = long.filter((k) => roleOf(k) === role).slice(0, 2);
    if (own.length < 2) return null;
    const heading = {
      id: `patterns-${role}`,
      title: `Patterns in the ${role === 'x' ? 'predictors' : 'responses'}`,
      note: `${role === 'x' ? 'What each component reads' : 'What each component moves'}: the outer product of its loadings along two modes.`,
    };
    return arrayView(heading, transpose(khatriRao(own.map((k) => factors[k]))).data, {
      modes: [{ name: 'Component', labels: countingLabels(names.length) }, ...own.map((k) => modes[k])],
      valueLabel: 'Loading',
      firstShown: 1,
      focus: 0,
    });
  });
  return [...images, ...curves];
}
