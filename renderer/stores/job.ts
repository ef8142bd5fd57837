import { defineStore } from 'pinia';
import { ref } from 'vue';
import type { JobStatus } from '../../electron/engine/api/types';
import { api, EngineError, jobStatuses } from '../api/client';
import { useNotices } from './notices';

export const useJob = defineStore('job', () => {
  const notices = useNotices();
  /** Only while one is running. */
  const status = ref<JobStatus>();

  /** Starts a job, or with no `start` joins the engine's own, and says whether it succeeded. Failures are shown. */
  async function run(start?: () => Promise<unknown>): Promise<boolean> {
    if (status.value) {
      notices.fail(new EngineError('Another job is still running. Wait for it, or cancel it.'));
      return false;
    }
    notices.clear();
    try {
      if (start) status.value = { state: 'running', stage: 'Starting', fraction: 0 };
      await start?.();
      for await (const next of jobStatuses()) {
        if (next.state === 'failed') throw new EngineError(next.error);
        if (next.state === 'cancelled' && status.value) notices.tell('Cancelled. Nothing was changed.');
        if (next.state !== 'running') return next.state === 'done';
        status.value = next;
      }
    } catch (error) {
      notices.fail(error);
    } finally {
      status.value = undefined;
    }
    return false;
  }

  async function cancel(): Promise<void> {
    await api.job.$delete();
  }

  return { status, run, cancel };
});
