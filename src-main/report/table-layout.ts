/** Splits a table's columns into blocks no wider than `available`, each led by the columns that label the rows. */
export function columnBlocks(widths: readonly number[], labelColumns: number, available: number): number[][] {
  const labels = widths.slice(0, labelColumns).map((_, j) => j);
  const widthOf = (block: readonly number[]): number => block.reduce((total, j) => total + widths[j], 0);
  const blocks = [[...labels]];
  for (let j = labelColumns; j < widths.length; j++) {
    const last = blocks[blocks.length - 1];
    if (last.length > labelColumns && widthOf(last) + widths[j] > available) blocks.push([...labels, j]);
    else last.push(j);
  }
  return blocks;
}
