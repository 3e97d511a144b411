import { existsSync, readFileSync } from 'node:fs';

const childList = (pid) => `/proc/${pid}/task/${pid}/children`;

export const CAN_LIST_PROCESSES = existsSync(childList(process.pid));

export function childrenOf(pid) {
  return readFileSync(childList(pid), 'utf8').split(' ').filter(Boolean).map(Number);
}

export function isAlive(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
