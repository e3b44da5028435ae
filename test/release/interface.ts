// The names that users' programs and scripts can rely on, as a built checkout has them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Command } from 'commander';

function exportsOf(module, declarations) {
  const members = Object.entries(module).flatMap(([name, value]) =>
    Object.getOwnPropertyNames(value?.prototype ?? {})
      .filter((member) => member !== 'constructor')
      .map((member) => `${name}.${member}`),
  );
  const names = [...declarations.matchAll(/\{([^}]*)\} from/g)].flatMap(([, list]) =>
    list.match(/\w+(?=\s*(,|$))/g),
  );
  return [...new Set([...Object.keys(module), ...names]), ...members];
}

/** A private method is in a class's prototype, and is no promise. */
function withoutPrivate(names, root) {
  const declared = readdirSync(join(root, 'dist'), { recursive: true })
    .filter((path) => /^(kernel|hardware.netlist|spu.kernel)\b.*\.d\.ts$/.test(path))
    .map((path) => readFileSync(join(root, 'dist', path), 'utf8'))
    .join();
  return names.filter((name) => !declared.includes(`private ${name.split('.')[1]};`));
}

const flagsOf = (command, path) => [
  [path, command.options.flatMap(({ short, long }) => [short ?? [], long ?? []].flat())],
  ...command.commands.flatMap((inner) => flagsOf(inner, `${path} ${inner.name()}`)),
];

/** Lists of names, each under a heading. */
export async function interfaceOf(root) {
  const load = (path) => import(pathToFileURL(join(root, path)).href);
  const read = (path) => readFileSync(join(root, path), 'utf8');
  const lists = [];
  for (const [name, entry] of Object.entries(JSON.parse(read('package.json')).exports)) {
    if (!entry.types) continue;
    const names = exportsOf(await load(entry.default), read(entry.types));
    lists.push([`exports of ${name.replace('.', 'pelsim')}`, withoutPrivate(names, root)]);
  }
  const { commandList } = await load('dist/cli/command-list.js');
  for (const [name, [, loadCommand]] of Object.entries(commandList)) {
    const command = new Command(name);
    (await loadCommand()).define(command, {});
    lists.push(...flagsOf(command, `pelsim ${name}`));
  }
  const { families, allPresets } = await load('dist/machine/families.js');
  for (const { name, parameters, stallCauses, eventNames } of families) {
    lists.push([`${name} settings`, parameters.map(({ key }) => key)]);
    lists.push([`${name} counters`, Object.keys({ ...stallCauses, ...eventNames })]);
  }
  const headers = readdirSync(join(root, 'guest', 'include'), { recursive: true });
  return {
    ...Object.fromEntries(lists),
    presets: Object.keys(allPresets),
    applications: readdirSync(join(root, 'guest', 'apps')).filter((name) => name !== 'common'),
    headers: headers.filter((path) => path.endsWith('.h') && !/generated|host/.test(path)),
  };
}
