import { decodeImage, encodeImage } from '../../../ts/image/file.js';
import { resolveMachine } from '../../../ts/machine/resolve.js';
import { mutateText } from '../mutate.js';
import { listAndRun } from './use.js';

/** A comment in the source names its machine. */
export function assemblyTarget({ sources, words, imageOf }) {
  const presets = sources.map(([preset]) => preset);
  return {
    sample({ pick }) {
      const [preset, source] = pick(sources);
      return `/* ${preset} */\n${source}`;
    },
    mutate: (input, random) => mutateText(input, random, words),
    async read(input, folder) {
      const preset = presets.find((name) => input.includes(name)) ?? presets[0];
      const machine = resolveMachine({ machine: preset, set: { 'memory.size': '16M' } });
      const file = encodeImage(imageOf(input, machine));
      let image;
      try {
        image = decodeImage(file);
      } catch (error) {
        throw new Error(`the linker made a bad image: ${error.message}`, { cause: error });
      }
      return listAndRun(image, folder, { machine });
    },
  };
}
