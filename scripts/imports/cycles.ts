// dependency-cruiser's own rules neither bound the size of a cycle nor see one between a folder and its parent.

export type Edge = readonly [from: string, to: string];

/** The groups whose members all reach each other. */
export function cyclesOf(edges: readonly Edge[]): string[][] {
  const targets = new Map<string, string[]>();
  for (const [from, to] of edges) targets.set(from, [...(targets.get(from) ?? []), to]);
  const reached = new Map([...targets.keys()].map((node) => [node, reachedFrom(node, targets)]));
  return [...reached].flatMap(([node, others]) => {
    const group = [...others].filter((other) => reached.get(other)?.has(node)).sort();
    return group.length > 1 && group[0] === node ? [group] : [];
  });
}

function reachedFrom(start: string, targets: ReadonlyMap<string, string[]>): Set<string> {
  const reached = new Set([start]);
  for (const node of reached) for (const target of targets.get(node) ?? []) reached.add(target);
  return reached;
}

/** An import as one between the two folders where the paths part. `a/*` stands for the files directly in `a`. */
export function betweenFolders([from, to]: Edge): Edge {
  const [source, target] = [from, to].map((path) => path.replace(/[^/]+$/, "*").split("/"));
  const depth = source.findIndex((name, index) => name !== target[index]) + 1 || source.length;
  return [source.slice(0, depth).join("/"), target.slice(0, depth).join("/")];
}
