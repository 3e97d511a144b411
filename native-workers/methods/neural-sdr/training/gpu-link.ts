// A GPU back end behind a link of bytes. One end is the fit; the other is Dawn in its own process, or a Web Worker.
import { messageOf } from '../../../../src-shared/errors.ts';
import type { GpuLink } from '../../../../src-shared/jobs.ts';
import { pack, unpack } from '../../../../src-shared/packed.ts';
import type { Backend } from './backend.ts';
import { GpuBackend } from './gpu-backend.ts';
import { ComputeDevice } from './gpu-device.ts';

export interface Adapter {
  readonly name: string;
  /** It runs on the CPU, as SwiftShader does. */
  readonly software: boolean;
}

type Call = { readonly method: 'open' } | { readonly method: keyof Backend; readonly parameters: unknown[] };
type Reply = { readonly value?: unknown; readonly error?: string };

function describe({ vendor, architecture, description, isFallbackAdapter }: GPUAdapterInfo): Adapter {
  const name = description || [vendor, architecture].filter(Boolean).join(' ') || 'unnamed adapter';
  return {
    name,
    software:
      isFallbackAdapter || /swiftshader|llvmpipe|lavapipe|basic render/i.test(`${name} ${architecture}`),
  };
}

/** The GPU's end. It serves one fit at a time. */
export function serveGpu(findGpu: () => Promise<GPU | undefined>): GpuLink {
  let backend: Backend | undefined;

  async function open(): Promise<Adapter> {
    const adapter = await (await findGpu())?.requestAdapter({ powerPreference: 'high-performance' });
    if (!adapter) throw new Error('WebGPU finds no adapter');
    const { maxStorageBufferBindingSize, maxBufferSize } = adapter.limits;
    const device = await adapter.requestDevice({
      requiredLimits: { maxStorageBufferBindingSize, maxBufferSize },
    });
    backend = new GpuBackend(new ComputeDevice(device));
    return describe(adapter.info);
  }

  async function answer(call: Call): Promise<unknown> {
    if (call.method === 'open') return open();
    if (!backend) throw new Error('the device is not open');
    return Reflect.apply(backend[call.method], backend, call.parameters);
  }

  return (request) =>
    answer(unpack(request) as Call).then(
      (value) => pack({ value }),
      (error: unknown) => pack({ error: messageOf(error) }),
    );
}

/** The GPU cannot be reached, or has stopped working. */
export class GpuFailure extends Error {
  override readonly name = 'GpuFailure';
}

/** The fit's end. Whatever goes wrong on the link or behind it is a GpuFailure. */
export async function connectGpu(link: GpuLink): Promise<{ adapter: Adapter; backend: Backend }> {
  async function send<Value>(call: Call): Promise<Value> {
    const reply = await link(pack(call)).then(
      (bytes) => unpack(bytes) as Reply,
      (error: unknown): Reply => ({ error: messageOf(error) }),
    );
    if (reply.error !== undefined) throw new GpuFailure(reply.error);
    return reply.value as Value;
  }

  const remote =
    (method: keyof Backend) =>
    <Value>(...parameters: unknown[]): Promise<Value> =>
      send({ method, parameters });
  return {
    adapter: await send({ method: 'open' }),
    backend: {
      allocate: remote('allocate'),
      write: remote('write'),
      begin: remote('begin'),
      train: remote('train'),
      read: remote('read'),
      close: remote('close'),
    },
  };
}
