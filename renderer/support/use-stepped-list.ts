import { useVirtualList, type UseVirtualListReturn } from '@vueuse/core';
import { type ComputedRef, watch } from 'vue';
import { useShortcuts } from './shortcuts';

interface Stepping<Row> {
  /** What a row is, for the shortcut sheet. */
  noun: string;
  rowPx: number;
  chosen: ComputedRef<number>;
  choose: (row: Row) => void;
}

/** A long list of which only the rows in view are drawn. J and K step through it, and the chosen row is kept in view. */
export function useSteppedList<Row extends { key: string }>(
  rows: ComputedRef<Row[]>,
  { noun, rowPx, chosen, choose }: Stepping<Row>,
): UseVirtualListReturn<Row> & { step: (direction: number) => void } {
  const virtual = useVirtualList(rows, { itemHeight: rowPx });

  function step(direction: number): void {
    if (chosen.value + direction in rows.value) choose(rows.value[chosen.value + direction]);
  }

  // Not when the rows are only sorted anew, as they are after each verdict.
  watch(
    () => chosen.value >= 0 && rows.value[chosen.value].key,
    () => {
      const at = chosen.value;
      const { scrollTop = 0, clientHeight = 0 } = virtual.containerProps.ref.value ?? {};
      if (at >= 0 && (at * rowPx < scrollTop || (at + 1) * rowPx > scrollTop + clientHeight))
        virtual.scrollTo(Math.max(0, at - 2));
    },
  );
  useShortcuts({ j: [`Next ${noun}`, step.bind(undefined, 1)], k: [`Previous ${noun}`, step.bind(undefined, -1)] });
  return { ...virtual, step };
}
