import { CELL_HELPERS } from "../compiler/emitter.ts";

/** An ES module over the object that the engine keeps for `name`. The object is its default, or else the member `main` is. */
export function facade(name: string, keys: string[], main?: string): string {
  const quoted = JSON.stringify(name);
  const read = (key: string): string => `${CELL_HELPERS}.exportOf(${quoted}, ${JSON.stringify(key)})`;
  const named = keys
    .filter((key) => key !== "default")
    .map((key, index) => `var $${index} = ${read(key)}; export { $${index} as ${JSON.stringify(key)} };`);
  return [`export default ${main ? read(main) : `${CELL_HELPERS}.exportsOf(${quoted})`};`, ...named].join("\n");
}
