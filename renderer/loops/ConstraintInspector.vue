<script setup lang="ts">
import { Check, X } from '@lucide/vue';
import { computed } from 'vue';
import { KIND_NAMES, WORLD } from '../../electron/engine/api/helpers';
import type { ConstraintView, MapView } from '../../electron/engine/api/types';
import FactList from '../components/FactList.vue';
import KeyframeFan from '../components/sonar/KeyframeFan.vue';
import SnapshotPicture from '../components/sonar/SnapshotPicture.vue';
import { useLandmarks } from '../sidescan/landmarks';
import { useProject } from '../stores/project';
import { useReview } from '../stores/review';
import { useSelection } from '../stores/selection';
import { decimal, metres, percent } from '../support/format';
import { useShortcuts } from '../support/shortcuts';
import ConsistencyMatrix from './ConsistencyMatrix.vue';
import { useEvidence } from './evidence';
import FactorPictures from './FactorPictures.vue';

const { map, constraint } = defineProps<{ map: MapView; constraint: ConstraintView }>();
const selection = useSelection();
const evidence = useEvidence();
const project = useProject();
const review = useReview();
const isExcluded = computed(() => selection.ends.some((end) => map.keyframes[end].isExcluded));
const may = computed(() => {
  const { kind, accepted, scores, added } = constraint;
  const isOpen = kind !== 'odometry' && !isExcluded.value;
  return {
    accept:
      isOpen && !accepted && (scores.overlap !== undefined || constraint.timeS !== undefined || added !== undefined),
    reject: isOpen && accepted,
  };
});

const facts = computed(() => {
  const { overlap, ambiguity, residual, directions } = constraint.scores;
  const { sigmaM, shiftM, surprise } = evidence.doubts?.at(selection.constraintIndex) ?? {};
  const rows: [string, number | undefined, (value: number) => string, string][] = [
    ['Overlap', overlap, percent, 'The share of the scan that fits'],
    ['Ambiguity', ambiguity, percent, 'How well the best different alignment fits'],
    [
      'Misfit',
      directions === 0 ? undefined : residual,
      (value) => `${decimal(value, 1)} σ`,
      'Its distance from the solved track, in its own standard deviations',
    ],
    [
      'Against the rest',
      surprise,
      (value) => `${decimal(value, 1)} σ`,
      'Its distance from what all the other evidence says',
    ],
    ['Uncertainty', sigmaM, (value) => `± ${metres(value)}`, 'Estimated, in the direction that it fixes best'],
    [
      constraint.accepted ? 'Shift without it' : 'Shift with it',
      shiftM,
      metres,
      'The farthest that the track would move',
    ],
  ];
  return rows.flatMap(([name, value, format, about]) =>
    value === undefined ? [] : [[name, format(value), about] as const],
  );
});

/** Of the landmark that the constraint is about, up to its own. */
const sightings = computed(() => {
  const own = useLandmarks().all.find((landmark) => landmark.sightings.some(({ timeS }) => timeS === constraint.timeS));
  const likeliest = own?.options?.find(({ landmark }) => landmark !== undefined)?.landmark;
  const earlier = likeliest === undefined ? [] : useLandmarks().all[likeliest].sightings.slice(0, 1);
  return [...earlier, ...(own?.sightings ?? [])].filter(({ timeS }) => timeS <= (constraint.timeS ?? 0)).slice(-2);
});

function judge(accepted: boolean): void {
  if (accepted ? may.value.accept : may.value.reject) void review.judge([constraint], accepted);
}

useShortcuts({
  a: [
    'Accept it',
    () => {
      judge(true);
    },
  ],
  r: [
    'Reject it',
    () => {
      judge(false);
    },
  ],
});
</script>

<template>
  <section class="section stack" aria-label="Selected constraint">
    <div class="row">
      <h2 class="heading grow">{{ KIND_NAMES[constraint.kind] }}</h2>
      <span class="small verdict" :style="{ color: constraint.accepted ? undefined : 'var(--danger)' }">{{
        constraint.accepted ? 'Accepted' : 'Rejected'
      }}</span>
    </div>
    <p class="small">{{ constraint.reason }}</p>
    <div v-if="constraint.kind !== 'odometry'" class="row">
      <button type="button" class="button grow" title="Accept (A)" :disabled="!may.accept" @click="judge(true)">
        <Check aria-hidden="true" /> Accept
      </button>
      <button type="button" class="button grow" title="Reject (R)" :disabled="!may.reject" @click="judge(false)">
        <X aria-hidden="true" /> Reject
      </button>
    </div>
    <FactList :facts="facts" />
  </section>
  <section v-if="map.sonar.isSideScan" class="section stack" aria-label="Sonar">
    <SnapshotPicture
      v-for="{ timeS, point } in sightings"
      :key="timeS"
      :mark="{ timeS, points: [point], shape: 'point' }"
    />
  </section>
  <section v-else class="section stack" aria-label="Sonar">
    <KeyframeFan
      v-if="constraint.from !== WORLD"
      :map="project.mapAtFrom(constraint) ?? map"
      :partner="constraint.partner"
      :keyframe="constraint.from"
      colour="scan-earlier"
    />
    <KeyframeFan :map="map" :keyframe="constraint.to" :colour="constraint.from === WORLD ? undefined : 'scan-later'" />
    <template v-if="constraint.kind === 'overhead'">
      <FactorPictures v-if="evidence.factor" :factor="evidence.factor" />
      <p v-else class="small caution">{{ evidence.factorProblem }}</p>
    </template>
  </section>
  <ConsistencyMatrix v-if="constraint.kind === 'loop' || constraint.kind === 'link'" :map="map" />
</template>

<style scoped>
.verdict {
  font-weight: 600;
}
</style>
