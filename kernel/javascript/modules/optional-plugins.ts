import type { GlueMap } from "../../../bindings/glue/map.ts";
import type { Backend } from "../../../bindings/quickjs/backend.ts";
import type { GuestModule } from "../../../bindings/quickjs/guest-module.ts";
import { warn } from "../../../stdlib/core/host.ts";
import type { CompiledPlugin } from "../../plugins/compiled-plugin.ts";
import { loadAsNamespace } from "../../plugins/load.ts";
import { CELL_HELPERS } from "../compiler/emitter.ts";
import type * as Guest from "../guest/index.ts";
import { facade } from "./facade.ts";

/** Starts to load the plugin that scripts import as `title`, and gives a module that waits for it. */
export function moduleOfPlugin(
  backend: Backend,
  guest: GuestModule<typeof Guest>,
  name: string,
  title: string,
  plugin: CompiledPlugin,
): string {
  let map: GlueMap;
  const loading = loadAsNamespace(title, plugin, backend.map, { warn }).then((loaded) => {
    map = loaded;
  });
  const bind = backend.boundary.newFunction("bind", () => backend.addNamespace(title, map));
  guest.call("noteComing", backend.toGuest(name), backend.toGuest(loading), bind);
  const { entries, defaultName } = plugin.description;
  const names = entries.map((entry) => entry.name);
  return `await ${CELL_HELPERS}.exportsOf(${JSON.stringify(name)});\n${facade(name, names, defaultName)}`;
}
