/**
 * The cheapest way to give each row a column of its own, by shortest augmenting paths. `costs` is row by row, and there
 * are no more rows than columns. The result is each row's column.
 */
export function cheapestAssignment(costs: readonly number[], rows: number, columns: number): number[] {
  const [rowPrices, columnPrices, distances] = [rows, columns, columns].map((length) =>
    new Array<number>(length).fill(0),
  );
  const rowOf = new Array<number>(columns).fill(-1);
  const cameFrom = new Array<number>(columns).fill(-1);
  const columnOf = new Array<number>(rows).fill(-1);
  const open = rowOf.map((_, column) => column);
  for (let start = 0; start < rows; start++) {
    distances.fill(Infinity);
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
        const distance = base + costs[row * columns + candidate] - columnPrices[candidate];
        if (distance < distances[candidate]) {
          distances[candidate] = distance;
          cameFrom[candidate] = row;
        }
        if (distances[candidate] < reached || (distances[candidate] === reached && rowOf[candidate] < 0)) {
          reached = distances[candidate];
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
