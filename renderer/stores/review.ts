import { defineStore } from 'pinia';
import { computed } from 'vue';
import type { AddedLoop, ConstraintView, EditLine, Review, Verdict } from '../../electron/engine/api/types';
import { useEdits } from './edits';
import { useProject } from './project';

const NO_REVIEW: Review = { verdicts: [], loops: [], exclusions: [] };

/** The operator's edits of the constraints. Each solves the track again. */
export const useReview = defineStore('review', () => {
  const project = useProject();
  const edits = useEdits();
  const review = computed(() => project.vehicle?.review ?? NO_REVIEW);

  function change(changes: Partial<Review>): Promise<void> {
    return edits.recordVehicle({ review: { ...review.value, ...changes } });
  }

  function judge(constraints: readonly ConstraintView[], accepted: boolean): Promise<void> {
    const timeOf = (keyframe: number): number => project.map?.keyframes[keyframe].timeS ?? 0;
    const given = constraints.flatMap(({ kind, from, to, timeS, added }): Verdict[] =>
      kind === 'odometry' || added !== undefined
        ? []
        : [{ kind, fromS: kind === 'loop' ? timeOf(from) : undefined, toS: timeS ?? timeOf(to), accepted }],
    );
    const replaced = new Set(given.map(({ kind, fromS, toS }) => [kind, fromS, toS].join()));
    return change({
      verdicts: [
        ...review.value.verdicts.filter(({ kind, fromS, toS }) => !replaced.has([kind, fromS, toS].join())),
        ...given,
      ],
      loops: review.value.loops.map((loop, at) =>
        constraints.some(({ added }) => added === at) ? { ...loop, accepted } : loop,
      ),
    });
  }

  return {
    review,
    judge,
    addLoops: (loops: readonly AddedLoop[]) => change({ loops: [...review.value.loops, ...loops] }),
    exclude: (a: number, b: number) =>
      change({ exclusions: [...review.value.exclusions, { startS: Math.min(a, b), endS: Math.max(a, b) }] }),
    withdraw: ({ list, index }: EditLine) => change({ [list]: review.value[list].toSpliced(index, 1) }),
  };
});
