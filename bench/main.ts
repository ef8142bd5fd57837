// npm run bench [-- real | hard | cfar]
import { existsSync } from 'node:fs';
import { benchCfar } from './cfar';
import { benchHardCases } from './hard-cases';
import { benchRealData } from './real-data';

const wanted = (part: string): boolean => process.argv.length < 3 || process.argv.includes(part);
const data = process.env.LEADLINE_DATA ?? '../shared/data';

if (wanted('real')) {
  if (existsSync(data)) await benchRealData(data);
  else console.log('The real recordings are not here; set LEADLINE_DATA to their folder.');
}
if (wanted('cfar')) benchCfar();
if (wanted('hard')) benchHardCases();
