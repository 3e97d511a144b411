// The package's export for scripts. Its types are written out here, so that its declaration file stands alone.
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Scratch } from '../files.ts';
import { ROOT } from '../installation.ts';

export interface Input {
  /** Relative to the working directory. */
  file: string;
  /** Names, or ranges such as "a..b"; all columns when absent. */
  columns?: string[];
  /** Import settings, such as `sheet` or `decimal`. */
  [setting: string]: unknown;
}

export interface Spec {
  method: string;
  inputs: Record<string, Input>;
  predict?: Record<string, Input>;
  options?: Record<string, unknown>;
  seed?: number;
}

export interface Result {
  method: string;
  /** Every option as resolved. */
  options: Record<string, unknown>;
  seed: number;
  data: { rowsUsed: number; rowsLeftOut: number; variables: Record<string, string[]> };
  /** The keys on the method's page. Arrays are nested row by row. */
  values: Record<string, unknown>;
  predictions?: unknown;
  warnings: string[];
  seconds: number;
}

export interface Settings {
  /** Worker processes; by default one per core, at most 8. The result does not depend on it. */
  workers?: number;
  /** Cancels the fit. */
  signal?: AbortSignal;
}

function withFullPaths(key: string, value: unknown): unknown {
  return key === 'file' && typeof value === 'string' ? resolve(value) : value;
}

/** Fits one analysis. It rejects with a message that names the file, column or option at fault. */
export async function fit(spec: Spec, { workers, signal }: Settings = {}): Promise<Result> {
  const scratch = new Scratch();
  try {
    const path = scratch.newPath();
    writeFileSync(path, JSON.stringify(spec, withFullPaths));
    // Through the launcher, so that the script's own Node may be older than the one that Subspace needs.
    const command = [
      join(ROOT, 'bin', 'subspace.mjs'),
      'fit',
      path,
      '--json',
      ...(workers ? ['--workers', String(workers)] : []),
    ];
    return await new Promise((done, failed) => {
      execFile(process.execPath, command, { maxBuffer: Infinity, signal }, (error, output, complaint) => {
        if (!error) return done(JSON.parse(output) as Result);
        const message = complaint.replace(/^subspace: /, '').replaceAll(path, 'the spec');
        failed(complaint ? new Error(message.trim()) : error);
      });
    });
  } finally {
    scratch.remove();
  }
}
