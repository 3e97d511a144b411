import { SvelteMap } from 'svelte/reactivity';
import { projects } from '../client/api.ts';
import { messages } from '../state/messages.svelte.ts';

const TILE_ROWS = 256;
const TILE_COLUMNS = 32;
const MOST_TILES = 64;

/** A dataset's cells, fetched as binary tiles when they come into view. */
export class Tiles {
  readonly #param: { project: string; dataset: string };
  readonly #rows: number;
  /** Column after column; null while it is on its way. */
  readonly #tiles = new SvelteMap<string, Float64Array | null>();

  constructor(project: string, dataset: string, rows: number) {
    this.#param = { project, dataset };
    this.#rows = rows;
  }

  /** undefined until the cell's tile has arrived. */
  value(row: number, column: number): number | undefined {
    const [firstRow, firstColumn] = [row - (row % TILE_ROWS), column - (column % TILE_COLUMNS)];
    const height = Math.min(TILE_ROWS, this.#rows - firstRow);
    return this.#tiles.get(`${firstRow} ${firstColumn}`)?.[(column - firstColumn) * height + row - firstRow];
  }

  request(rows: readonly number[], columns: readonly number[]): void {
    for (const row of rows) {
      for (const column of columns)
        void this.#load(row - (row % TILE_ROWS), column - (column % TILE_COLUMNS));
    }
  }

  async #load(firstRow: number, firstColumn: number): Promise<void> {
    const key = `${firstRow} ${firstColumn}`;
    if (this.#tiles.has(key)) return;
    const [oldest] = this.#tiles.keys();
    if (this.#tiles.size >= MOST_TILES) this.#tiles.delete(oldest);
    this.#tiles.set(key, null);
    const query = {
      firstRow: `${firstRow}`,
      rows: `${TILE_ROWS}`,
      firstColumn: `${firstColumn}`,
      columns: `${TILE_COLUMNS}`,
    };
    await messages.attempt(async () => {
      const reply = await projects.datasets[':dataset'].cells.$get({ param: this.#param, query });
      this.#tiles.set(key, new Float64Array(await reply.arrayBuffer()));
    });
  }
}
