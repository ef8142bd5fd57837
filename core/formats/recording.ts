import type { NavigationLog } from '../navigation/log';
import type { Mounting } from '../sonar/frame';
import type { SideScanRig } from '../sonar/swath';
import type { Progress } from '../support/progress';
import type { ImportHost } from './import-host';
import type { ImageFilesIndex } from './mission/image-files';
import type { ScanTableIndex } from './mission/scan-table';
import type { WaterfallFilesIndex } from './mission/waterfall-files';
import type { PcdFilesIndex } from './pcd-files';
import type { BagPingIndex } from './rosbag/pings';
import type { XtfSwathIndex } from './xtf/swaths';

export interface GeoPosition {
  latitude: number;
  longitude: number;
}

export type StreamRole =
  'sonar' | 'lidar' | 'navigation' | 'velocity' | 'orientation' | 'gyro' | 'depth' | 'fixes' | 'unused';

export interface TimeSpan {
  startS: number;
  endS: number;
}

export interface StreamSummary extends TimeSpan {
  name: string;
  type: string;
  role: StreamRole;
  count: number;
  rateHz: number;
  gaps: TimeSpan[];
  /** Where its times step back, as they do when a clock is corrected. */
  setBacks?: TimeSpan[];
  /** Samples with a wild time, which are left out of the other figures. */
  strays: number;
}

/** Where the frames of one file lie, so that any of them can be read by range. */
export type FrameIndex =
  ScanTableIndex | ImageFilesIndex | BagPingIndex | PcdFilesIndex | XtfSwathIndex | WaterfallFilesIndex;

export interface SonarStream {
  name: string;
  maxRangeM: number;
  fieldOfView: number;
  mounting: Mounting;
  /** The rest of its pose on the vehicle, in the body's axes. */
  lean?: { upM: number; roll: number; pitch: number };
  /** The whole height of its beam, if that is known. */
  aperture?: number;
  /** Known from the model, which the papers' vehicle always mounts on its side. */
  usuallyVertical: boolean;
  /** If it may be on its side: its height above the horizontal sonar. */
  verticalUpM?: number;
  /** Only if it is a LiDAR, whose waterline slices stand for a sonar's frames. `upM` is its height, if that is known. */
  lidar?: { maxRangeM: number; upM?: number };
  /** Only if it is a side-scan, whose frames are swaths. Its `maxRangeM` is the usual one. */
  sideScan?: SideScanRig;
  /** Ascending. */
  times: Float64Array;
  /** For each time: which of `parts` holds the frame, and its number there. */
  frames: { part: number; index: number }[];
  parts: FrameIndex[];
}

/** What one pass over a recording finds: its navigation, and where its sonar frames are. Plain data, so it caches. */
export interface Recording {
  name: string;
  format: string;
  start?: GeoPosition;
  /** Every file that it draws on. */
  files: string[];
  streams: StreamSummary[];
  navigation: NavigationLog;
  sonars: SonarStream[];
  skipped: string[];
  warnings: string[];
}

export interface Importer {
  /** `head` is the first bytes of a file, and undefined for a folder. */
  recognises(path: string, head: Uint8Array | undefined, host: ImportHost): Promise<boolean>;
  index(path: string, host: ImportHost, progress: Progress): Promise<Recording>;
}
