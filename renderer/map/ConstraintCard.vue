<script setup lang="ts">
import { computed } from 'vue';
import { KIND_NAMES, WORLD } from '../../electron/engine/api/helpers';
import type { ConstraintView } from '../../electron/engine/api/types';
import { useProject } from '../stores/project';
import { useSelection } from '../stores/selection';
import { decimal, percent } from '../support/format';

const { constraint, keyframe } = defineProps<{ constraint: ConstraintView; keyframe: number }>();

const other = computed(() => (constraint.from === keyframe ? constraint.to : constraint.from));

const scores = computed(() => {
  const { overlap, ambiguity, residual, directions } = constraint.scores;
  if (!directions || overlap === undefined || ambiguity === undefined || residual === undefined) return '';
  return `Overlap ${percent(overlap)} · ambiguity ${percent(ambiguity)} · misfit ${decimal(residual, 1)} σ`;
});

function inspect(): void {
  useSelection().selectConstraint(constraint);
  useProject().workspace = 'loops';
}
</script>

<template>
  <button
    type="button"
    class="list-item card"
    :style="{ borderColor: `var(--kind-${constraint.accepted ? constraint.kind : 'rejected'})` }"
    title="Inspect it in the Loops workspace"
    @click="inspect"
  >
    <span class="row">
      <span class="grow">{{ KIND_NAMES[constraint.kind] }}{{ other === WORLD ? '' : ` with ${other + 1}` }}</span>
      <span class="small" :class="{ muted: !constraint.accepted }">{{
        constraint.accepted ? 'Accepted' : 'Rejected'
      }}</span>
    </span>
    <span class="muted small">{{ constraint.reason }}</span>
    <span v-if="scores" class="muted small">{{ scores }}</span>
  </button>
</template>

<style scoped>
.card {
  display: grid;
  gap: 1px;
  grid-template-columns: minmax(0, 1fr);
  padding: 5px 8px;
  border-left: 3px solid;
  background: var(--surface-raised);
}
</style>
