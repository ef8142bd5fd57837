import type { Profile, StreamSetup } from './profile';

export function withChange(profile: Profile, change: Profile): Profile {
  const streams = { ...profile.streams };
  for (const [name, setup] of Object.entries(change.streams ?? {})) {
    const before = streams[name] as StreamSetup | undefined;
    streams[name] = {
      ...before,
      ...setup,
      ...(setup.mounting && { mounting: { ...before?.mounting, ...setup.mounting } }),
    };
  }
  const columns = change.columns && { columns: { ...profile.columns, ...change.columns } };
  return { ...profile, ...change, ...columns, streams };
}
