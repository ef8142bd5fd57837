import { median } from '../support/numbers';
import { filterSeries, type Series } from './series';

const HALF_WINDOW = 4;

/**
 * A Hampel filter: drops the samples that stand further from the median of their neighbours than both `tolerance` and
 * five times the neighbours' own scatter. A step or a ramp passes, since its median follows it.
 */
export function withoutSpikes(series: Series, tolerance: number): Series {
  const last = series.times.length - 1;
  return filterSeries(series, (row) =>
    series.columns.every((column) => {
      const before = Math.abs(column[row] - column[Math.max(0, row - HALF_WINDOW)]);
      const after = Math.abs(column[row] - column[Math.min(last, row + HALF_WINDOW)]);
      if (!(Math.max(before, after) > tolerance)) return true;
      const window = column.subarray(Math.max(0, row - HALF_WINDOW), row + HALF_WINDOW + 1);
      const centre = median(window);
      const scatter = 1.4826 * median(window.map((value) => Math.abs(value - centre)));
      return !(Math.abs(column[row] - centre) > Math.max(tolerance, 5 * scatter));
    }),
  );
}
