import { relative, sep } from 'node:path';

/** A rolldown plugin, by which a module finds files from where it was, and not from `folder`. */
export const keepLocations = (folder) => ({
  name: 'keep-locations',
  transform(code, path) {
    const route = JSON.stringify(relative(folder, path).replaceAll(sep, '/'));
    return code.replaceAll('import.meta.url', `new URL(${route}, import.meta.url).href`);
  },
});
