/** Kept between calls: there is one for every range bin, and allocating would take as long as solving. */
let work = workFor(64);

interface Work extends Record<'rowPrices' | 'columnPrices' | 'distances', Float64Array> {
  rowOf: Int32Array;
  cameFrom: Int32Array;
  open: Int32Array;
}

function workFor(columns: number): Work {
  const [rowPrices, columnPrices, distances] = [0, 1, 2].map(() => new Float64Array(columns));
  const [rowOf, cameFrom, open] = [0, 1, 2].map(() => new Int32Array(columns));
  return { rowPrices, columnPrices, distances, rowOf, cameFrom, open };
}

/**
 * The cheapest way to give each row a column of its own, by shortest augmenting paths. `costs` is row by row, and there
 * are no more rows than columns. The result is each row's column.
 */
export function cheapestAssignment(costs: ArrayLike<number>, rows: number, columns: number): number[] {
  if (work.open.length < columns) work = workFor(2 * columns);
  const { rowPrices, columnPrices, distances, rowOf, cameFrom, open } = work;
  const columnOf = new Array<number>(rows).fill(-1);
  for (let column = 0; column < columns; column++) {
    rowPrices[column] = columnPrices[column] = 0;
    rowOf[column] = -1;
    open[column] = column;
  }
  for (let start = 0; start < rows; start++) {
    for (let column = 0; column < columns; column++) distances[column] = Infinity;
    // Columns that the path has reached are moved behind the first `left`.
    let left = columns;
    let reached = 0;
    let column = -1;
    for (let row = start; row >= 0; row = rowOf[column]) {
      const base = reached - rowPrices[row];
      let nearest = 0;
      reached = Infinity;
      for (let at = 0; at < left; at++) {
        const candidate = open[at];
        const through = base + costs[row * columns + candidate] - columnPrices[candidate];
        let distance = distances[candidate];
        if (through < distance) {
          distances[candidate] = distance = through;
          cameFrom[candidate] = row;
        }
        if (distance <= reached && (distance < reached || rowOf[candidate] < 0)) {
          reached = distance;
          nearest = at;
        }
      }
      column = open[nearest];
      open[nearest] = open[--left];
      open[left] = column;
    }
    rowPrices[start] += reached;
    for (let at = left + 1; at < columns; at++) {
      rowPrices[rowOf[open[at]]] += reached - distances[open[at]];
      columnPrices[open[at]] -= reached - distances[open[at]];
    }
    while (column >= 0) {
      const row = cameFrom[column];
      const freed = columnOf[row];
      rowOf[column] = row;
      columnOf[row] = column;
      column = freed;
    }
  }
  return columnOf;
}
