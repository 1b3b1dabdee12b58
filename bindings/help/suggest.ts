import { nearestName } from "../../common/nearest-name.ts";
import type { GlueMap } from "../glue/map.ts";
import { allTopics, findTopics, nameOf, topicsInside } from "./topics.ts";

/** Names that may have been meant by one that has no help: members that are called so, or else the nearest spelling. */
export function suggestTopics(map: GlueMap, name: string): string[] {
  const all = allTopics(map);
  const namesakes = all.filter((topic) => nameOf(topic) === name).map(({ path }) => path);
  if (namesakes.length > 0) return [...new Set(namesakes)];
  const inherited = findTopics(map, name.replace(/\.[^.]*$/, "")).flatMap((owner) => topicsInside(owner));
  const paths = [...inherited, ...all].map(({ path }) => path);
  const near = nearestName(name, paths);
  if (near) return [near];
  const member = nearestName(name, all.map(nameOf));
  return member && member !== name ? suggestTopics(map, member) : [];
}
