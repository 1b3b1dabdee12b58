import type { GlueMap } from "../glue/map.ts";
import { allTopics, findTopics, nameOf, topicsInside } from "./topics.ts";

/** Names that may have been meant by one that has no help: members that are called so, or else the nearest spelling. */
export function suggestTopics(map: GlueMap, name: string): string[] {
  const all = allTopics(map);
  const namesakes = all.filter((topic) => nameOf(topic) === name).map(({ path }) => path);
  if (namesakes.length > 0) return [...new Set(namesakes)];
  const inherited = findTopics(map, name.replace(/\.[^.]*$/, "")).flatMap((owner) => topicsInside(owner));
  const paths = [...inherited, ...all].map(({ path }) => path);
  const near = nearest(name, paths);
  if (near) return [near];
  const member = nearest(name, all.map(nameOf));
  return member && member !== name ? suggestTopics(map, member) : [];
}

function nearest(name: string, names: string[]): string | undefined {
  const d = (a: string, b: string): number => {
    let row = Array.from({ length: b.length + 1 }, (_, i) => i);
    for (let i = 0; i < a.length; i++) {
      const next = [i + 1];
      for (let j = 0; j < b.length; j++)
        next.push(Math.min(row[j] + Number(a[i] !== b[j]), row[j + 1] + 1, next[j] + 1));
      row = next;
    }
    return row[b.length];
  };
  const scored = names.map((one) => ({ one, cost: d(name.toLowerCase(), one.toLowerCase()) }));
  return scored.filter(({ cost }) => cost <= 2).sort((a, b) => a.cost - b.cost)[0]?.one;
}
