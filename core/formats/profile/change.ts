import type { Profile } from './profile';

export function withChange(profile: Profile, change: Profile): Profile {
  const streams = { ...profile.streams };
  for (const [name, setup] of Object.entries(change.streams ?? {})) streams[name] = { ...streams[name], ...setup };
  return { ...profile, ...change, streams };
}
