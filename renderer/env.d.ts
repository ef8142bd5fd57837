import type { DesktopBridge } from '../electron/engine/api/types';

declare global {
  interface Window {
    /** Only inside Electron. */
    desktop?: DesktopBridge;
  }
}
