// A bitshuffled chunk, in which lengths are big-endian:
//
//   | chunk bytes (8) | block bytes (4) | length (4) | LZ4 | length (4) | LZ4 | … | up to 7 samples as they are |
//
// Blocks decode independently, but only the chain of lengths says where each starts. So the chain is followed
// once and remembered, after which a window costs only its own blocks.
import { loadWasm } from '@faintline/kernels/wasm';
import type { InputFile } from '../../../input-file.ts';
import { damagedHdf5 } from '../dataset.ts';
import type { Chunk } from './chunk-index.ts';
import { Recent } from './recent.ts';

interface Kernel {
  inflateLz4(source: number, sourceBytes: number, target: number, targetBytes: number): number;
  unshuffle32(planes: number, samples: number, target: number): void;
}

interface Workspace {
  kernel: Kernel;
  at: Record<'packed' | 'planes' | 'samples', number>;
  packed: Buffer;
  samples: Float32Array;
}

/** Fills `into` with a chunk's consecutive samples, from its `first`. */
export type ReadRun = (first: number, into: Float32Array) => void;

export const USUAL_BLOCK_SAMPLES = 2048;
export const MOST_BLOCK_SAMPLES = 2 ** 15;
const HEADER_BYTES = 12;
/** Small enough to stay in the processor's cache, and larger than any block. */
const READ_BYTES = 2 ** 18;
const SLACK_BYTES = 512;
/** 16 MB of them. */
const MOST_BLOCK_STARTS = 2 ** 22;
const MOST_CHAINS = 2 ** 13;

let workspace: Workspace | undefined;

function makeWorkspace(): Workspace {
  const wasm = loadWasm<Kernel>('bitshuffle');
  const blockBytes = 4 * MOST_BLOCK_SAMPLES + SLACK_BYTES;
  const at = wasm.layOut({ packed: READ_BYTES + SLACK_BYTES, planes: blockBytes, samples: blockBytes });
  const packed = Buffer.from(wasm.memory.buffer, at.packed, READ_BYTES);
  return { kernel: wasm.exports, at, packed, samples: wasm.floats(at.samples, MOST_BLOCK_SAMPLES) };
}

/** Gives a function that opens one chunk at a time: opening the next spoils the last. */
export function bitshuffledChunks(
  file: InputFile,
  chunkSamples: number,
  blockSamples: number,
): (chunk: Chunk) => ReadRun {
  const packedSamples = chunkSamples - (chunkSamples % 8);
  const blocks = Math.ceil(packedSamples / blockSamples);
  const chains = new Recent<Uint32Array>(Math.min(MOST_CHAINS, MOST_BLOCK_STARTS / (blocks + 1)));

  return (chunk) => {
    const { kernel, at, packed, samples } = (workspace ??= makeWorkspace());
    const damaged = (): Error => damagedHdf5(file.path, `the chunk at byte ${chunk.address} does not decode`);
    /** Where each block starts in the chunk; 0 where that is not yet known. */
    const starts = chains.get(chunk.address, () => new Uint32Array(blocks + 1));
    let [loadedStart, loadedEnd, wantedEnd, decodedBlock] = [0, 0, chunk.bytes, -1];

    /** Brings part of the chunk into `packed`, and says where it is there. */
    function load(start: number, bytes: number): number {
      if (start + bytes > chunk.bytes || bytes > READ_BYTES) throw damaged();
      if (start < loadedStart || start + bytes > loadedEnd) {
        [loadedStart, loadedEnd] = [start, Math.max(start + bytes, Math.min(start + READ_BYTES, wantedEnd))];
        file.readInto(packed.subarray(0, loadedEnd - start), chunk.address + start);
      }
      return start - loadedStart;
    }

    function startOf(block: number): number {
      if (starts[0] === 0) {
        const header = load(0, HEADER_BYTES);
        const [chunkBytes, blockBytes] = [packed.readUInt32BE(header + 4), packed.readUInt32BE(header + 8)];
        if (chunkBytes !== 4 * chunkSamples || blockBytes !== 4 * blockSamples) throw damaged();
        starts[0] = HEADER_BYTES;
      }
      let known = block;
      while (starts[known] === 0) known--;
      for (; known < block; known++) {
        const next = starts[known] + 4 + packed.readUInt32BE(load(starts[known], 4));
        if (next > chunk.bytes) throw damaged();
        starts[known + 1] = next;
      }
      return starts[block];
    }

    function decode(block: number): void {
      if (block === decodedBlock) return;
      const count = Math.min(blockSamples, packedSamples - block * blockSamples);
      const start = startOf(block) + 4;
      const bytes = startOf(block + 1) - start;
      if (!kernel.inflateLz4(at.packed + load(start, bytes), bytes, at.planes, 4 * count)) throw damaged();
      kernel.unshuffle32(at.planes, count, at.samples);
      decodedBlock = block;
    }

    return (first, into) => {
      const end = first + into.length;
      wantedEnd = starts[Math.ceil(end / blockSamples)] || chunk.bytes;
      let sample = first;
      while (sample < Math.min(end, packedSamples)) {
        const offset = sample % blockSamples;
        const count = Math.min(blockSamples - offset, end - sample, packedSamples - sample);
        decode((sample - offset) / blockSamples);
        into.set(samples.subarray(offset, offset + count), sample - first);
        sample += count;
      }
      for (; sample < end; sample++) {
        into[sample - first] = packed.readFloatLE(load(startOf(blocks) + 4 * (sample - packedSamples), 4));
      }
    };
  };
}
