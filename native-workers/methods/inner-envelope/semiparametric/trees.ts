// Least-squares regression trees, boosted or bagged.
import { column, type Matrix } from '../../../linalg/matrix.ts';
import { addScaledInPlace, descendingOrder, meanOf, range, zeroVector } from '../../../linalg/vector.ts';
import type { Random } from '../../../resample/random.ts';

/**
 * Three numbers for each node: the column (−1 for a leaf), the threshold or the leaf's value, and where the node for
 * values above the threshold starts. The other child follows its parent.
 */
type Tree = Float64Array;

/** The prediction is level + weight · Σ trees. */
export interface Ensemble {
  readonly level: number;
  readonly weight: number;
  readonly trees: readonly Tree[];
}

interface Growth {
  readonly depth: number;
  /** Nodes with no more rows than this are not split. */
  readonly smallNode: number;
  /** A leaf's value is sum / (count + damping). */
  readonly damping: number;
  columnsToTry(): readonly number[];
}

/** Each column's values, and the rows in ascending order of them. */
function sortedColumns(x: Matrix): { values: Float64Array; order: number[] }[] {
  return range(0, x.cols).map((j) => {
    const values = column(x, j);
    return { values, order: descendingOrder(values).reverse() };
  });
}

/** Row i counts `counts[i]` times. A node is a range of every column's order, which splits keep sorted. */
function growTree(
  columns: ReturnType<typeof sortedColumns>,
  y: Float64Array,
  counts: Float64Array,
  growth: Growth,
): Tree {
  const orders = columns.map(({ order }) => Int32Array.from(order.filter((i) => counts[i] > 0)));
  const above = new Int32Array(y.length);
  const nodes: number[] = [];

  function bestSplit(from: number, to: number, total: number, count: number) {
    let best = {
      gain: (total ** 2 / (count + growth.damping)) * (1 + 1e-12),
      feature: -1,
      threshold: 0,
      middle: 0,
    };
    for (const feature of growth.columnsToTry()) {
      const order = orders[feature];
      const { values } = columns[feature];
      for (let at = from, leftTotal = 0, leftCount = 0; at < to - 1; at++) {
        const [i, next] = [order[at], order[at + 1]];
        leftTotal += counts[i] * y[i];
        leftCount += counts[i];
        const gain =
          leftTotal ** 2 / (leftCount + growth.damping) +
          (total - leftTotal) ** 2 / (count - leftCount + growth.damping);
        if (gain <= best.gain || values[i] === values[next]) continue;
        const midway = (values[i] + values[next]) / 2;
        best = { gain, feature, threshold: midway < values[next] ? midway : values[i], middle: at + 1 };
      }
    }
    return best;
  }

  function grow(from: number, to: number, depth: number): void {
    let [total, count] = [0, 0];
    for (let at = from; at < to; at++) {
      total += counts[orders[0][at]] * y[orders[0][at]];
      count += counts[orders[0][at]];
    }
    const split = depth < growth.depth && count > growth.smallNode ? bestSplit(from, to, total, count) : null;
    if (!split || split.feature < 0) {
      nodes.push(-1, total / (count + growth.damping), 0);
      return;
    }
    const { values } = columns[split.feature];
    for (const order of orders) {
      let [kept, moved] = [from, 0];
      for (let at = from; at < to; at++) {
        if (values[order[at]] <= split.threshold) order[kept++] = order[at];
        else above[moved++] = order[at];
      }
      for (let k = 0; k < moved; k++) order[kept + k] = above[k];
    }
    const end = nodes.push(split.feature, split.threshold, 0);
    grow(from, split.middle, depth + 1);
    nodes[end - 1] = nodes.length;
    grow(split.middle, to, depth + 1);
  }

  grow(0, orders[0].length, 0);
  return Float64Array.from(nodes);
}

function treeAt(tree: Tree, { rows, cols, data }: Matrix): Float64Array {
  const values = zeroVector(rows);
  for (let i = 0; i < rows; i++) {
    let node = 0;
    while (tree[node] >= 0) node = data[i * cols + tree[node]] <= tree[node + 1] ? node + 3 : tree[node + 2];
    values[i] = tree[node + 1];
  }
  return values;
}

export function ensembleAt({ level, weight, trees }: Ensemble, x: Matrix): Float64Array {
  const total = zeroVector(x.rows).fill(level);
  for (const tree of trees) addScaledInPlace(total, weight, treeAt(tree, x));
  return total;
}

/** 100 trees of depth 6, at rate 0.3. */
export function boostedTrees(x: Matrix, y: Float64Array): Ensemble {
  const columns = sortedColumns(x);
  const all = range(0, x.cols);
  const counts = zeroVector(x.rows).fill(1);
  const [level, weight] = [meanOf(y), 0.3];
  const residuals = y.map((value) => value - level);
  const trees = range(0, 100).map(() => {
    const tree = growTree(columns, residuals, counts, {
      depth: 6,
      smallNode: 1,
      damping: 1,
      columnsToTry: () => all,
    });
    addScaledInPlace(residuals, -weight, treeAt(tree, x));
    return tree;
  });
  return { level, weight, trees };
}

/** 500 bagged trees, each split trying a third of the columns. */
export function randomForest(x: Matrix, y: Float64Array, random: Random): Ensemble {
  const columns = sortedColumns(x);
  const columnsToTry = (): number[] =>
    random.permutation(x.cols).slice(0, Math.max(1, Math.floor(x.cols / 3)));
  const trees = range(0, 500).map(() => {
    const counts = zeroVector(x.rows);
    for (let draw = 0; draw < x.rows; draw++) counts[random.integer(x.rows)]++;
    return growTree(columns, y, counts, { depth: 200, smallNode: 5, damping: 0, columnsToTry });
  });
  return { level: 0, weight: 1 / trees.length, trees };
}
